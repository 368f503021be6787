package worstcase

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
)

// size opens a search with constraints. It solves the problem for a few cases, looks for worse
// ones at that solution, and repeats with those added. This is the exchange method of Blankenship and Falk.
func (s *search) size() {
	const rounds = 4 // corners are all found by then; a worst case that moves is left to descent.Exchange
	start := s.enter(s.leader().Design)
	if s.Barred(start.Design) {
		return
	}
	defer s.allowSearch()
	s.Allow(s.upTo, 0) // it ends with a check, and so may use the reserve
	q := descent.NewSQP(s.Context, start.Design)
	s.v.Probe(q.Centre)
	q.Face(q.Centre.Worst, math.Inf(-1))
	for range rounds {
		c := s.solveCases(q)
		if s.Barred(c.Design) || s.Halted() {
			return
		}
		s.v.Probe(c.Design)
		if q.Face(c.Worst, 0) {
			continue
		}
		c.scrutiny = max(c.scrutiny, surveyed)
		s.inspect(c, s.need())
		s.noteProgress()
		if !q.Face(c.Worst, 0) {
			return
		}
	}
}

// solveCases takes steps until they gain nothing, or only a check is left of the budget. It enters
// the last design that is feasible in the cases, or the last of all.
func (s *search) solveCases(q *descent.SQP) *contender {
	keep := s.v.LeastNeed()
	if s.Left() < 2*keep { // the answer will not be checked anyway, or has been
		keep = 0
	}
	var feasible *archive.Design
	for going := true; going && s.Left() > keep+(s.Xs.Dim()+1)*len(q.Cases()); {
		going = q.Step()
		if q.Feasible() {
			feasible = q.Centre
		}
	}
	if feasible != nil {
		q.Centre = feasible
	}
	c := s.enter(q.Centre)
	c.peaks, c.near = s.peaksInArchive(c.Design), true
	return c
}

// repair follows a last check that has shown a violation. It enters a design nearby that meets the new cases too.
func (s *search) repair(c *contender) {
	q := descent.NewSQP(s.Context, c.Design)
	q.Face(c.Worst, math.Inf(-1))
	for going := true; going; {
		going = q.Step() && !q.Feasible()
	}
	if repaired := s.enter(q.Centre); repaired != c && q.Feasible() {
		repaired.peaks = slices.Clone(c.peaks)
		repaired.scrutiny = max(repaired.scrutiny, surveyed)
	}
}

// recallFeasible enters a design from the archive if no contender is feasible. It takes the one that
// has met the constraints in the most cases, and tries it in those that have defeated the leader.
func (s *search) recallFeasible() {
	for s.Outputs() > 1 && s.rank(s.answer()) != archive.Feasible && !s.Halted() {
		var best *archive.Design
		for _, e := range s.Entries() {
			if d := e.Design; d.Standing().Class == archive.Feasible && (best == nil || d.Faced > best.Faced) {
				best = d
			}
		}
		if best == nil || s.Danger(best) != nil {
			return
		}
		s.faceWorstCases(best)
		if best.Standing().Class == archive.Feasible && !s.Halted() {
			c := s.enter(best)
			c.peaks, c.scrutiny = s.peaksInArchive(best), max(c.scrutiny, surveyed)
		}
	}
}

// faceWorstCases tries a design in the cases in which contenders have violated a constraint, or have
// come nearest to that in a check, until it violates one itself.
func (s *search) faceWorstCases(d *archive.Design) {
	for _, c := range s.all {
		for _, worst := range c.Worst[1:] {
			if worst.Y != nil && d.Violation() == 0 && (c.scrutiny == checked || c == s.leader() ||
				worst.Value > 0 && c.scrutiny == surveyed && worst.Value == c.Violation()) {
				s.At(d, worst.Y)
			}
		}
	}
}
