package worstcase

import (
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
)

// bowl has its best worst case, 1, at x = 0.
func bowl(x, y []float64) float64 { return (x[0] - y[0]) * (x[0] - y[0]) }

func problem(budget int) Problem {
	x, y := []float64{0.7}, []float64{0}
	return Problem{
		Model: &archivetest.Model{Func: bowl, Budget: budget}, Outputs: 1, Xs: archivetest.Cube(1),
		Ys: archivetest.Cube(1), Start: Evaluation{x, y, []float64{bowl(x, y)}},
		Target: math.Inf(-1), Notify: func(Answer) {},
	}
}

func TestOnlyAFeasibleDesignMeetsTheTarget(t *testing.T) {
	p := problem(1000)
	p.Outputs, p.Target = 2, 5
	s := newSearch(p, 1, archive.Unlimited)
	meets := func(value, limit float64) bool {
		x := []float64{value / 100}
		s.archive.Add(x, []float64{0}, []float64{value, limit})
		return s.meetsTarget(s.pool.Enter(s.archive.Design(x)))
	}
	if meets(1, 0.5) || meets(6, -1) || !meets(4, -1) {
		t.Error("the target is judged wrongly")
	}
}

// Ten values that alternate around 1 are too few for a climb, and have the standard error 1/3.
func TestUnderNoiseTheTargetNeedsTwoStandardErrors(t *testing.T) {
	for target, want := range map[float64]bool{1.6: false, 1.7: true} {
		p := problem(10)
		sign := 1.0
		p.Model = &archivetest.Model{Budget: 10, Func: func([]float64, []float64) float64 {
			sign = -sign
			return 1 + sign
		}}
		p.Target = target
		s := resume(p, 1)
		s.pool.Start().Scrutiny = contender.Checked
		if a := s.estimate(s.pool.Start(), ending{}, 10); a.Reached != want {
			t.Errorf("%v ± %v has reached %v: %t", a.Worst[0].Value, a.StdErr, target, a.Reached)
		}
	}
}

func TestASearchKeepsItsBudgetAndEnoughForACheck(t *testing.T) {
	for _, budget := range []int{20, 300, 5000} {
		p := problem(budget)
		a := Solve(p)
		if p.Model.Used() > budget || a.Checked != (budget >= 300) || a.Checked && math.Abs(a.Worst[0].Value-1) > 1e-4 {
			t.Errorf("%d of %d evaluations give %+v", p.Model.Used(), budget, a)
		}
	}
}

func TestASearchEndsAtItsTargetOrAStall(t *testing.T) {
	const budget = 100_000
	toTarget, toStall := problem(budget), problem(budget)
	toTarget.Target = 1.01
	toStall.Stall = 500
	if a := Solve(toTarget); !a.Reached || a.Stalled || !a.Checked || toTarget.Model.Used() > budget/10 {
		t.Errorf("with a target, %d evaluations give %+v", toTarget.Model.Used(), a)
	}
	if a := Solve(toStall); a.Reached || !a.Stalled || !a.Checked || toStall.Model.Used() > budget/10 {
		t.Errorf("with a stall, %d evaluations give %+v", toStall.Model.Used(), a)
	}
}

func TestAnEarlierAnswerGivesWayOnlyToADesignThatHasFacedAsManyCases(t *testing.T) {
	const faced = 400
	for budget, stays := range map[int]bool{faced / 2: true, 10 * faced: false} {
		p := problem(budget)
		p.Incumbent, p.IncumbentChecked = []float64{0.5}, true
		for i := range faced {
			y := []float64{2*float64(i)/faced - 1}
			p.Earlier = append(p.Earlier, Evaluation{p.Incumbent, y, []float64{bowl(p.Incumbent, y)}})
		}
		if a := Solve(p); (a.X[0] == 0.5) != stays || !a.Checked {
			t.Errorf("%d evaluations give %+v", budget, a)
		}
	}
}

func TestUnderNoiseTheTargetNeedsAFeasibleDesign(t *testing.T) {
	for limit, want := range map[float64]bool{1: false, -1: true} {
		p := problem(0)
		p.Model = &archivetest.Model{Budget: 20, Func: bowl, Limit: func(_, _ []float64) float64 { return limit }}
		p.Outputs, p.Target = 2, 5
		p.Start.Values = append(p.Start.Values, -1)
		s := resume(p, 1)
		s.pool.Start().Scrutiny = contender.Checked
		if a := s.estimate(s.pool.Start(), ending{}, 20); a.Reached != want {
			t.Errorf("with the constraint at %v, it gives %+v", limit, a)
		}
	}
}

func TestAnAnswerIsCheckedOnlyIfTheBudgetCoversEveryCaseOfAList(t *testing.T) {
	for budget, want := range map[int]bool{600: false, 6000: true} {
		p := problem(budget)
		p.Ys.AddList(20)
		p.Start.Y = []float64{0, 0}
		if a := Solve(p); a.Checked != want || !want && a.Need <= budget {
			t.Errorf("%d evaluations give %+v", budget, a)
		}
	}
}
