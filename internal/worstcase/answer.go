package worstcase

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// Answer is a design, with the worst that has been seen of it.
type Answer struct {
	X []float64
	// Worst has a case for each output. If the design is unsafe, the objective's is
	// +Inf, and FiniteValue is its worst finite value, or NaN.
	Worst       []archive.Case
	FiniteValue float64
	StdErr      float64
	// Feasible is whether every constraint has held. Under noise it must do so by two standard errors.
	Feasible bool
	// Checked is whether its value can be trusted. If not, Need is the further evaluations that would see to that.
	Checked bool
	Need    int
	// Reached, Stalled and Exhausted are reasons to have ended before the budget did.
	Reached, Stalled, Exhausted bool
	// Flat is whether all values of the objective were equal.
	Flat bool
	// FailedFrom and FailedTo are the corners of a region of y in which evaluations of
	// designs near this one fail, or nil.
	FailedFrom, FailedTo []float64
}

// sketch is the part of an answer that is cheap to give.
func (s *search) sketch(c *contender) Answer {
	a := Answer{X: c.X, Worst: slices.Clone(c.Worst), Checked: s.certified(c)}
	a.Feasible = c.Standing().Class == archive.Feasible
	if c.Infinite != nil {
		a.FiniteValue = c.Value()
		if math.IsInf(a.FiniteValue, 0) {
			a.FiniteValue = math.NaN()
		}
		a.Worst[0] = archive.Case{Y: c.Infinite, Value: math.Inf(1)}
	}
	for output, worst := range a.Worst {
		if worst.Y == nil {
			a.Worst[output] = archive.Case{Y: s.problem.Start.Y, Value: math.NaN()}
		}
	}
	return a
}

// certified reports whether a contender has been checked all over y, in every case of a list.
func (s *search) certified(c *contender) bool {
	earlier := c.inherited && s.problem.IncumbentChecked
	return c.scrutiny == checked && (s.EveryCase || s.v.EveryCaseNeed() == 0 || earlier)
}

func (s *search) describe(c *contender) Answer {
	a := s.sketch(c)
	a.Reached = s.reached()
	a.Stalled = s.stalled
	a.Exhausted = s.exhausted
	a.Flat = s.Flat()
	if !a.Checked {
		a.Need = s.checkCost()
		if !s.EveryCase {
			a.Need += s.everyCaseBudget()
		}
		a.Need *= s.problem.Model.Price()
	}
	a.FailedFrom, a.FailedTo = s.failedRegion(c.Design)
	return a
}

// failedRegion returns the box around the cases that have failed for designs near d.
// Failures that are scattered among successes cover no region.
func (s *search) failedRegion(d *archive.Design) (from, to []float64) {
	const (
		near     = 0.02 // in x
		fewest   = 3
		together = 0.6 // the share of failures whose nearest other case has failed too
		sampled  = 300 // the most cases to compare with each other
	)
	var cases []*archive.Entry
	for _, e := range s.Entries() {
		if e.Design == d {
			cases = append(cases, e)
		}
	}
	for _, e := range slices.Backward(s.Entries()) {
		if len(cases) < sampled/6 && e.Design != d && s.Xs.Distance(e.Design.X, d.X) < near {
			cases = append(cases, e)
		}
	}
	// Climbs crowd the edge of the region with cases on both sides. One case for each small cell evens that out.
	const cell = 0.01
	var even []*archive.Entry
	for _, e := range cases {
		if len(even) < sampled && !slices.ContainsFunc(even, func(o *archive.Entry) bool {
			return s.Ys.Distance(o.Y, e.Y) < cell
		}) {
			even = append(even, e)
		}
	}
	failures, paired := 0, 0
	for _, e := range even {
		if e.Failed() {
			failures++
			if s.nearest(e, even).Failed() {
				paired++
			}
		}
	}
	// Where the design itself fails, nothing says that its constraints hold, however few such cases are.
	hidden := s.Outputs() > 1 &&
		slices.ContainsFunc(cases, func(e *archive.Entry) bool { return e.Design == d && e.Failed() })
	if s.Ys.Listed() == 0 && !hidden && (failures < fewest || float64(paired) < together*float64(failures)) {
		return nil, nil
	}
	for _, e := range cases {
		if !e.Failed() {
			continue
		}
		if from == nil {
			from, to = slices.Clone(e.Y), slices.Clone(e.Y)
		}
		for i, v := range e.Y {
			from[i], to[i] = min(from[i], v), max(to[i], v)
		}
	}
	return from, to
}

// nearest returns the other entry whose case is nearest to e's, or e if there is none.
func (s *search) nearest(e *archive.Entry, entries []*archive.Entry) *archive.Entry {
	best, least := e, math.Inf(1)
	for _, other := range entries {
		if distance := s.Ys.Distance(e.Y, other.Y); other != e && distance < least {
			best, least = other, distance
		}
	}
	return best
}
