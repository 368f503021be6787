package worstcase

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// scrutiny is how hard a design's worst case has been searched for.
type scrutiny int

const (
	screened scrutiny = iota // in a few known cases
	surveyed                 // with climbs and some fresh samples
	checked                  // enough for its value to be trusted
)

// contender is a design that may become the answer, with what a descent from it needs.
type contender struct {
	*archive.Design
	peaks    []adversary.Peak
	scrutiny scrutiny
	// exchange is set while it has more to gain, or might after a check.
	exchange *descent.Exchange
	settled  bool // whether an exchange has nothing more to gain
	polish   descent.Polish
	// neighbours counts the steps of one in a whole variable that have been tried from it.
	neighbours int
	inherited  bool // whether it is the answer of an earlier run
	renewed    bool // whether a second exchange has started from it
	near       bool // whether it is taken to be near a minimum already
}

// trust is its scrutiny. An earlier answer gives way only to a design that has been checked.
func (c *contender) trust() scrutiny {
	if c.inherited {
		return checked
	}
	return c.scrutiny
}

func (c *contender) iterate() localsearch.Iterate {
	return localsearch.Iterate{At: c.X, Value: c.Value(), Against: c.Worst[0].Y}
}

// field is all contenders. Their standings come from the archive, so whatever any
// search finds out about a design counts against it.
type field struct {
	*adversary.Context
	all []*contender
}

// mostContenders is the number of local minima that are remembered.
const mostContenders = 40

// enter returns the contender for a design, which it adds if need be.
func (f *field) enter(d *archive.Design) *contender {
	if i := slices.IndexFunc(f.all, func(c *contender) bool { return c.Design == d }); i >= 0 {
		return f.all[i]
	}
	if len(f.all) == mostContenders { // the start is first, and stays
		answer, rest := f.answer(), f.all[1:]
		f.leave(slices.MaxFunc(slices.DeleteFunc(slices.Clone(rest), func(c *contender) bool {
			return c == answer
		}), f.compare))
	}
	c := &contender{Design: d, polish: descent.Polish{Tolerance: adversary.Coarse * f.Spreads[0]}}
	f.all = append(f.all, c)
	return c
}

// leave removes a contender, unless it is the start.
func (f *field) leave(c *contender) {
	if c != f.all[0] {
		f.all = slices.DeleteFunc(f.all, func(other *contender) bool { return other == c })
	}
}

// compare orders by standing. Among equals, the one that has been searched harder is first.
func (f *field) compare(a, b *contender) int {
	return cmp.Or(a.Standing().Compare(b.Standing()), cmp.Compare(b.scrutiny, a.scrutiny))
}

// leader is the contender that is best as far as is known. A harder search may show it to be worse.
func (f *field) leader() *contender { return slices.MinFunc(f.all, f.compare) }

// answer is the best contender among those that have been searched hardest. Only a design
// that is known to be unsafe, or to violate a constraint, gives way to one that has been searched less.
func (f *field) answer() *contender {
	return slices.MinFunc(f.all, func(a, b *contender) int {
		return cmp.Or(cmp.Compare(f.rank(a), f.rank(b)), cmp.Compare(b.trust(), a.trust()),
			a.Standing().Compare(b.Standing()))
	})
}

func (f *field) rank(c *contender) archive.Class {
	class := c.Standing().Class
	if f.Danger(c.Design) != nil {
		return archive.Unsafe
	}
	if class == archive.Feasible && c.scrutiny == screened && f.Outputs() > 1 { // a screening cannot show that
		return archive.Violating
	}
	return class
}

// known reports whether a descent has come to a minimum that is known already.
func (f *field) known(at localsearch.Iterate) bool {
	const near = 0.01
	return slices.ContainsFunc(f.all, func(c *contender) bool {
		return c.settled && at.Value >= c.Value() && c.Violation() == 0 && f.Xs.Distance(at.At, c.X) < near
	})
}

// finished reports whether a contender's tolerance has reached what the values can resolve.
func (f *field) finished(c *contender) bool {
	const ofValue, ofSpread = 1e-14, 1e-20
	if f.Outputs() > 1 { // a polish knows no constraints
		return c.renewed
	}
	return c.polish.Tolerance < adversary.Coarse*max(f.Noise, ofValue*math.Abs(c.Value()), ofSpread*f.Spreads[0])
}
