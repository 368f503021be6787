package contender

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Pool is all contenders. Their standings come from the archive, so whatever any
// search finds out about a design counts against it.
type Pool struct {
	archive *archive.Archive
	scale   *archive.Scale
	all     []*Contender // the start is first, and stays
}

// mostContenders is the number of local minima that are remembered.
const mostContenders = 40

// NewPool returns a pool with one contender, the start.
func NewPool(a *archive.Archive, scale *archive.Scale, start *archive.Design) *Pool {
	p := &Pool{archive: a, scale: scale}
	p.Enter(start)
	return p
}

// All returns the contenders, in the order in which they entered.
func (p *Pool) All() []*Contender { return p.all }

// Start is the contender that entered first.
func (p *Pool) Start() *Contender { return p.all[0] }

// Enter returns the contender for a design, which it adds if need be. In a full pool, the worst makes room.
func (p *Pool) Enter(d *archive.Design) *Contender {
	if i := slices.IndexFunc(p.all, func(c *Contender) bool { return c.Design == d }); i >= 0 {
		return p.all[i]
	}
	if len(p.all) == mostContenders {
		answer := p.Answer()
		others := slices.DeleteFunc(slices.Clone(p.all[1:]), func(c *Contender) bool { return c == answer })
		p.Leave(slices.MaxFunc(others, compare))
	}
	c := &Contender{Design: d, Polish: descent.Polish{Tolerance: archive.Coarse * p.scale.Spreads[0]}}
	p.all = append(p.all, c)
	return c
}

// EnterSurveyed is Enter for a design at which a search has found some peaks.
func (p *Pool) EnterSurveyed(d *archive.Design, peaks []adversary.Peak) *Contender {
	c := p.Enter(d)
	c.Peaks = peaks
	c.MarkSurveyed()
	return c
}

// Leave removes a contender, unless it is the start.
func (p *Pool) Leave(c *Contender) {
	if c != p.Start() {
		p.all = slices.DeleteFunc(p.all, func(other *Contender) bool { return other == c })
	}
}

// KeepOnly removes all but one contender and the start.
func (p *Pool) KeepOnly(kept *Contender) {
	start := p.Start()
	p.all = slices.DeleteFunc(p.all, func(c *Contender) bool { return c != kept && c != start })
}

// compare orders by standing. Among equals, the one that has been searched harder is first.
func compare(a, b *Contender) int {
	return cmp.Or(a.Standing().Compare(b.Standing()), cmp.Compare(b.Scrutiny, a.Scrutiny))
}

// Leader is the contender that is best as far as is known. A harder search may show it to be worse.
func (p *Pool) Leader() *Contender { return slices.MinFunc(p.all, compare) }

// Answer is the best contender among those that have been searched hardest. Only a design
// that is known to be unsafe, or to violate a constraint, gives way to one that has been searched less.
func (p *Pool) Answer() *Contender {
	return slices.MinFunc(p.all, func(a, b *Contender) int {
		return cmp.Or(cmp.Compare(p.Class(a), p.Class(b)), cmp.Compare(b.Trust(), a.Trust()),
			a.Standing().Compare(b.Standing()))
	})
}

// Class is that of a contender's standing, with no credit for what has not been looked for.
func (p *Pool) Class(c *Contender) archive.Class {
	class := c.Standing().Class
	if p.archive.Danger(c.Design) != nil {
		return archive.Unsafe
	}
	if class == archive.Feasible && c.Scrutiny == Screened && p.archive.Outputs() > 1 {
		return archive.Violating
	}
	return class
}

// StartCompetes reports whether the start may yet prove better than the leader, and so may need a check of its own.
func (p *Pool) StartCompetes() bool {
	const near = 0.5 // of its value
	start, leader := p.Start(), p.Leader()
	return start != leader && start.Scrutiny == Surveyed && p.Answer().Scrutiny < Checked &&
		start.Standing().Class == archive.Feasible && start.Value()-leader.Value() < near*math.Abs(start.Value())
}

// HasMinimumAt reports whether a descent that stands at x, with some value, has come to a minimum that is known.
func (p *Pool) HasMinimumAt(xs *localsearch.Box, x []float64, value float64) bool {
	const near = 0.01
	return slices.ContainsFunc(p.all, func(c *Contender) bool {
		return c.Settled && value >= c.Value() && c.Violation() == 0 && xs.Distance(x, c.X) < near
	})
}
