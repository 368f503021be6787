package solver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/solver"
)

var unitSquare = box(2, [2]float64{0, 1})

func TestACheckOfOneDesignSpendsItsBudgetAndSaysHowFinely(t *testing.T) {
	game := solver.Game{XBounds: box(1, [2]float64{2, 2}), YBounds: unitSquare, Constraints: 1}
	game.ConstrainedFunc = func(x, y, constraints []float64) float64 {
		constraints[0] = x[0]*math.Exp(-sq((y[0]-0.37)/0.006)-sq((y[1]-0.62)/0.15)) - 1
		return y[1]
	}
	for seed := range uint64(10) {
		r, err := solver.WorstCase(t.Context(), game, []float64{2}, []float64{0.5, 0.5},
			solver.WorstCaseSettings{Budget: 3000, Seed: seed})
		// So many squares cannot cover the unit one unless their side is at least 1/√3000.
		if err != nil || r.Feasible || math.Abs(r.Constraints[0].Value-1) > 1e-3 || r.Coverage.Tried < 2900 ||
			r.Coverage.Gap < 0.5/math.Sqrt(3000) || r.Coverage.Gap > 0.03 {
			t.Errorf("seed %d: %+v, %v", seed, r, err)
		}
	}
}

func TestAnAnswerHasFacedThePatchOnWhichOtherDesignsFailed(t *testing.T) {
	onPatch := func(y []float64) bool { return math.Abs(y[0]-0.71) < 0.06 && math.Abs(y[1]-0.28) < 0.05 }
	found := 0
	for seed := range uint64(20) {
		seen := false
		game := solver.Game{XBounds: box(2, [2]float64{0.1, 4}), YBounds: unitSquare, Constraints: 1}
		game.ConstrainedFunc = func(x, y, constraints []float64) float64 {
			constraints[0] = 1 + 0.3*y[0] - x[0]*math.Sqrt(x[1])
			if onPatch(y) {
				constraints[0] += 1.5
				seen = seen || constraints[0] > 0
			}
			return x[0] + 2*x[1] + 0.2*y[0]
		}
		start := []float64{3, 3}
		r, err := solver.WorstCase(t.Context(), game, start, []float64{0.5, 0.5},
			solver.WorstCaseSettings{Budget: 1000, Seed: seed})
		if err != nil || !r.Feasible || seen && r.X[0]*math.Sqrt(r.X[1]) < 2.69 {
			t.Errorf("seed %d: %+v, %v", seed, r, err)
		}
		if seen && !slices.Equal(r.X, start) {
			found++
		}
	}
	if found < 12 {
		t.Errorf("only %d runs have met the patch and improved the start", found)
	}
}
