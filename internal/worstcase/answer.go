package worstcase

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
	"github.com/dsminmax/dsminmax/internal/worstcase/schedule"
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
	// Faced counts the cases that it was tried in, and Gap is the farthest that any other lies from them.
	Faced int
	Gap   float64
	// Reached, Stalled and Exhausted are reasons to have ended before the budget did.
	Reached, Stalled, Exhausted bool
	// Flat is whether all values of the objective were equal.
	Flat bool
	// FailedFrom and FailedTo are the corners of a region of y in which evaluations of
	// designs near this one fail, or nil.
	FailedFrom, FailedTo []float64
	// FailureDecides says that the design may have won only by failing there. It is then not Checked.
	FailureDecides bool
}

// sketch is the part of an answer that is cheap to give.
func (s *search) sketch(c *contender.Contender) Answer {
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
func (s *search) certified(c *contender.Contender) bool {
	earlier := c.Inherited && s.problem.IncumbentChecked
	everyCase := s.adversary.EveryCase || s.adversary.EveryCaseNeed() == 0 || earlier
	// Under noise a failure may be chance, and the answer is backed off from its limits instead.
	unrefuted := s.problem.Noisy || s.hasFacedFailures(c.Design)
	return c.Scrutiny == contender.Checked && everyCase && unrefuted
}

func (s *search) describe(c *contender.Contender, how ending) Answer {
	a := s.sketch(c)
	a.Reached = s.reached()
	a.Stalled = how.stalled
	a.Exhausted = how.exhausted
	a.Flat = s.archive.Flat()
	a.Faced, a.Gap = c.Faced, s.widestGap(c.Design)
	if !a.Checked {
		a.Need = schedule.CheckCost(s.checker.Need())
		if !s.adversary.EveryCase {
			a.Need += s.everyCaseBudget()
		}
		a.Need *= s.problem.Model.Price()
	}
	a.FailedFrom, a.FailedTo = s.archive.FailedRegion(c.Design, s.problem.Xs, s.problem.Ys)
	if a.FailedFrom != nil && c.Faced > 0 &&
		s.archive.FailureDecides(c.Design, a.FailedFrom, a.FailedTo, s.problem.Ys) {
		a.FailureDecides, a.Checked = true, false
	}
	return a
}
