package worstcase

import (
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
)

// resume returns a search whose archive has the start, and what earlier runs have paid for. Their answer
// joins the pool, and no other design counts as checked until it has faced as many cases.
func resume(p Problem, seed uint64) *search {
	s := newSearch(p, seed, archive.Unlimited)
	s.archive.Add(p.Start.X, p.Start.Y, p.Start.Values)
	if len(p.Earlier) == 0 {
		return s
	}
	for _, e := range p.Earlier {
		s.archive.Add(e.X, e.Y, e.Values)
	}
	s.archive.FindPenalty()
	s.scale.Spreads = s.archive.Spreads()
	d := s.incumbent()
	c := s.pool.EnterSurveyed(d, s.adversary.Recall(d))
	c.Inherited = true
	if s.problem.IncumbentChecked {
		c.Scrutiny = contender.Checked
	}
	s.adversary.Remember(c.Peaks...)
	s.checker.Bar = d.Faced
	return s
}

// incumbent returns the earlier answer. If none is given, it is the best of the designs that have faced the most cases.
func (s *search) incumbent() *archive.Design {
	if x := s.problem.Incumbent; x != nil && s.archive.Design(x).Faced > 0 {
		return s.archive.Design(x)
	}
	s.problem.IncumbentChecked = false
	most := 0
	for _, e := range s.archive.Entries() {
		if s.archive.Danger(e.Design) == nil {
			most = max(most, e.Design.Faced)
		}
	}
	best := s.pool.Start().Design
	for _, e := range s.archive.Entries() {
		d := e.Design
		if 2*d.Faced > most && (2*best.Faced <= most || d.Standing().Compare(best.Standing()) < 0) {
			best = d
		}
	}
	return best
}
