package contender

import (
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
)

func at(v float64) []float64 { return []float64{v} }

// withLimit returns a pool with one constraint, and a way to enter a design that has met one case.
func withLimit() (*Pool, func(value, limit float64, how Scrutiny) *Contender) {
	a := (&archivetest.Model{Limit: tilted}).Archive()
	pool := NewPool(a, archivetest.UnitScale(a), a.Design(at(-1)))
	return pool, func(value, limit float64, how Scrutiny) *Contender {
		a.Add(at(value), at(0), []float64{value, limit})
		c := pool.Enter(a.Design(at(value)))
		c.Scrutiny = how
		return c
	}
}

func TestTheAnswerIsTheBestDesignThatIsKnownToBeFeasible(t *testing.T) {
	pool, enter := withLimit()
	violating := enter(1, 0.5, Checked)
	if screened := enter(2, -1, Screened); pool.Leader() != screened || pool.Answer() != violating {
		t.Error("a design that was only screened counts as feasible, or does not lead")
	}
	surveyed := enter(4, -1, Surveyed)
	if pool.Answer() != surveyed {
		t.Error("a violating design is preferred")
	}
	if checked := enter(6, -1, Checked); pool.Answer() != checked {
		t.Error("a design that has not been checked is preferred")
	}
	surveyed.Inherited = true
	if pool.Answer() != surveyed {
		t.Error("an earlier answer gives way to a worse design")
	}
}

func TestAFullPoolKeepsTheStartAndTheAnswer(t *testing.T) {
	pool, enter := withLimit()
	start, answer := pool.Start(), enter(1000, -1, Checked)
	best := enter(0, -1, Surveyed)
	for i := range 2 * mostContenders {
		enter(float64(100-i), -1, Surveyed)
	}
	pool.Leave(start)
	if len(pool.All()) != mostContenders || pool.Start() != start || pool.Answer() != answer || pool.Leader() != best {
		t.Errorf("of %d contenders, the answer has the value %v", len(pool.All()), pool.Answer().Value())
	}
}

func TestAMinimumIsKnownOnlyToADescentThatIsNearAndNoBetter(t *testing.T) {
	pool, enter := withLimit()
	c := enter(0.5, -1, Surveyed)
	has := func(x, value float64) bool { return pool.HasMinimumAt(archivetest.Cube(1), at(x), value) }
	unsettled := has(0.501, 0.6)
	c.Settled = true
	if unsettled || !has(0.501, 0.6) || has(0.501, 0.4) || has(0.8, 0.6) {
		t.Error("a minimum is recognised wrongly")
	}
}

// tilted has the worst case |x|.
func tilted(x, y []float64) float64 { return x[0] * y[0] }

func newChecker(model *archivetest.Model) (*Checker, *Contender) {
	a := model.Archive()
	scale := archivetest.UnitScale(a)
	pool := NewPool(a, scale, a.Design(at(0.5)))
	return NewChecker(pool, adversary.New(a, scale, 1, archivetest.Cube(1), at(0), rng.New(1))), pool.Start()
}

func TestACheckCountsOnlyOnceItHasClearedTheBar(t *testing.T) {
	const bar = 300
	for budget, want := range map[int]bool{10: false, bar - 1: false, 2 * bar: true} {
		checker, c := newChecker(&archivetest.Model{Func: tilted, Budget: budget})
		checker.Bar = bar
		complete := checker.Check(c, 100)
		if complete != want || (c.Scrutiny == Checked) != want || want && (c.Faced < bar || c.Value() != 0.5) {
			t.Errorf("with %d: complete is %t after %d cases, at the value %v", budget, complete, c.Faced, c.Value())
		}
	}
}

func TestASurveyThatIsCutShortRaisesNoScrutiny(t *testing.T) {
	for budget, want := range map[int]Scrutiny{3: Screened, 100: Surveyed} {
		checker, c := newChecker(&archivetest.Model{Func: tilted, Budget: budget})
		checker.Survey(c, 10)
		if c.Scrutiny != want {
			t.Errorf("with %d, the scrutiny is %d", budget, c.Scrutiny)
		}
	}
}

func TestACaseThatHasDefeatedOneDesignIsTriedOnTheNext(t *testing.T) {
	model := archivetest.Unlimited(tilted)
	model.Limit = func(_, y []float64) float64 { return 0.01 - math.Abs(y[0]-0.3) }
	checker, first := newChecker(model)
	checker.archive.At(first.Design, at(0.3))
	first.MarkSurveyed()
	next := checker.pool.Enter(checker.archive.Design(at(0)))
	checker.Screen(next)
	if next.Violation() != 0.01 {
		t.Errorf("the violation is %v, want 0.01", next.Violation())
	}
}

func TestOnlyARiseThatIsClearOfTheNoiseReopensAPolish(t *testing.T) {
	for _, test := range []struct{ rise, noise, want float64 }{
		{1e-2, 0, 1e-4}, {1e-8, 0, 1e-9}, {1e-2, 1e-2, 1e-9}, {50, 0, archive.Coarse},
	} {
		_, enter := withLimit()
		c := enter(100, -1, Checked)
		c.Polish.Tolerance = 1e-9
		before := c.Standing()
		before.Amount -= test.rise
		c.ReopenPolish(before, &archive.Scale{Spreads: at(1), Noise: test.noise})
		if got := c.Polish.Tolerance; math.Abs(got/test.want-1) > 1e-6 {
			t.Errorf("%+v: the tolerance is %v", test, got)
		}
	}
}
