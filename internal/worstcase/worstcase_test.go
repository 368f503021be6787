package worstcase

import (
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
)

// exact is a model without noise.
type exact struct{ *archivetest.Model }

func (exact) Sample(uint64, int, bool) {}

// bowl has its best worst case, 1, at x = 0.
func bowl(x, y []float64) float64 { return (x[0] - y[0]) * (x[0] - y[0]) }

func problem(budget int) Problem {
	x, y := []float64{0.7}, []float64{0}
	return Problem{
		Model: exact{&archivetest.Model{Func: bowl, Budget: budget}}, Outputs: 1, Xs: archivetest.Cube(1),
		Ys: archivetest.Cube(1), Start: Evaluation{x, y, []float64{bowl(x, y)}},
		Target: math.Inf(-1), Notify: func(Answer) {},
	}
}

// withLimit returns a search with one constraint, and a way to enter a design that has met one case.
func withLimit() (*search, func(value, limit float64, how scrutiny) *contender) {
	p := problem(1000)
	p.Outputs, p.Target = 2, 5
	s := newSearch(p, 1)
	return s, func(value, limit float64, how scrutiny) *contender {
		x := []float64{value / 100}
		s.Add(x, []float64{0}, []float64{value, limit})
		c := s.enter(s.Design(x))
		c.scrutiny = how
		return c
	}
}

func TestTheAnswerIsTheBestDesignThatIsKnownToBeFeasible(t *testing.T) {
	s, enter := withLimit()
	violating := enter(1, 0.5, checked)
	if screenedOnly := enter(2, -1, screened); s.leader() != screenedOnly || s.answer() != violating {
		t.Error("a design that was only screened counts as feasible, or does not lead")
	}
	if feasible := enter(4, -1, surveyed); s.answer() != feasible {
		t.Error("a violating design is preferred")
	}
	if trusted := enter(6, -1, checked); s.answer() != trusted {
		t.Error("a design that has not been checked is preferred")
	}
}

func TestOnlyAFeasibleDesignMeetsTheTarget(t *testing.T) {
	s, enter := withLimit()
	if s.meetsTarget(enter(1, 0.5, checked)) || s.meetsTarget(enter(6, -1, checked)) ||
		!s.meetsTarget(enter(4, -1, checked)) {
		t.Error("the target is judged wrongly")
	}
}

// Ten values that alternate around 1 are too few for a climb, and have the standard error 1/3.
func TestUnderNoiseTheTargetNeedsTwoStandardErrors(t *testing.T) {
	for target, want := range map[float64]bool{1.6: false, 1.7: true} {
		p := problem(10)
		sign := 1.0
		p.Model = exact{&archivetest.Model{Budget: 10, Func: func([]float64, []float64) float64 {
			sign = -sign
			return 1 + sign
		}}}
		p.Target = target
		s := newSearch(p, 1)
		s.Add(p.Start.X, p.Start.Y, p.Start.Values)
		s.all[0].scrutiny = checked
		if a := s.estimate(s.all[0], 10); a.Reached != want {
			t.Errorf("%v ± %v has reached %v: %t", a.Worst[0].Value, a.StdErr, target, a.Reached)
		}
	}
}

func TestTheScheduleKeepsItsBudgetAndEnoughForACheck(t *testing.T) {
	for _, budget := range []int{20, 300, 5000} {
		p := problem(budget)
		a := Solve(p)
		if p.Model.Used() > budget || a.Checked != (budget >= 300) || a.Checked && math.Abs(a.Worst[0].Value-1) > 1e-4 {
			t.Errorf("%d of %d evaluations give %+v", p.Model.Used(), budget, a)
		}
	}
}
