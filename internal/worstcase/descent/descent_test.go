package descent

import (
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
)

// newAdversary is for a function of two variables in x and one in y.
func newAdversary(f func(x, y []float64) float64, seed uint64) (*adversary.Adversary, *archivetest.Model) {
	model := archivetest.Unlimited(f)
	shared := &adversary.Context{
		Archive: archive.New(model, 1), Xs: archivetest.Cube(2), Ys: archivetest.Cube(1), Spreads: []float64{1},
	}
	return adversary.New(shared, []float64{0}, seed), model
}

// lineMiss is the error of a line as a fit of y². The best is the constant ½, which is off by ½ at -1, 0 and 1.
func lineMiss(x, y []float64) float64 { return math.Abs(x[0] + x[1]*y[0] - y[0]*y[0]) }

func trueMiss(x []float64) float64 {
	top := []float64{x[1] / 2}
	return max(lineMiss(x, []float64{-1}), lineMiss(x, top), lineMiss(x, []float64{1}))
}

func TestAnExchangeSolvesAKinkInFewEvaluations(t *testing.T) {
	for seed := range uint64(5) {
		v, model := newAdversary(lineMiss, seed)
		model.Budget = 400
		e := NewExchange(v, v.Design([]float64{-0.7, 0.8}), v.Known(), Ample)
		e.Begin()
		for over := false; !over && !v.Halted(); {
			over = e.Step(1e-10)
		}
		if regret := trueMiss(e.Centre.X) - 0.5; regret > 1e-6 {
			t.Errorf("seed %d: the regret is %g after %d evaluations", seed, regret, model.Used())
		}
	}
}

func TestAPolishDescendsOnTheWorstCase(t *testing.T) {
	saddle := func(x, y []float64) float64 {
		return portable.Square(x[0]-0.3) + portable.Square(x[1]) - portable.Square(y[0]-x[1]-0.2)
	}
	v, _ := newAdversary(saddle, 1)
	const tolerance = 1e-9
	end, _ := Polish{Tolerance: tolerance}.Descend(v, Value(v, []float64{-0.5, 0.6}, math.Inf(1), tolerance), nil)
	if math.Hypot(end.At[0]-0.3, end.At[1]) > 1e-3 {
		t.Errorf("it ends at %v, want (0.3, 0)", end.At)
	}
}

// The larger y is, the nearer x must be to one point. A five-hundredth of the box is safe.
func TestSafetyIsFoundByFollowingTheFiniteValues(t *testing.T) {
	f := func(x, y []float64) float64 {
		return 1 / max(0.05+(1-y[0])-math.Hypot(x[0]-0.6, x[1]+0.4), 0)
	}
	v, model := newAdversary(f, 1)
	model.Budget = 1000
	v.At(v.Design([]float64{0, 0}), []float64{0}, []float64{1})
	for !v.Halted() {
		if f(SeekSafety(v).X, []float64{1}) < math.Inf(1) {
			return
		}
	}
	t.Error("no safe design was found")
}

// Both sites start at one end, where the worst case does not depend on the farther one.
func TestASpreadPutsAnIdleVariableToUse(t *testing.T) {
	nearest := func(x, y []float64) float64 { return min(math.Abs(x[0]-y[0]), math.Abs(x[1]-y[0])) }
	apart := 0
	for seed := range uint64(20) {
		v, _ := newAdversary(nearest, seed)
		start := []float64{-1, -0.9}
		e := NewExchange(v, v.Design(start), v.Known(), Modest)
		e.Begin()
		e.Step(1e-6)
		if !NeedsSpread(v) {
			t.Fatal("the idle site was not noticed")
		}
		if x := Spread(v, start); x[0]*x[1] < 0 {
			apart++
		}
	}
	if apart < 17 {
		t.Errorf("only %d of 20 spreads put a site in each half", apart)
	}
}
