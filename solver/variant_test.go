package solver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/solver"
)

// play runs a variant on xy from (1, 1), and returns every point that was evaluated.
func play(t *testing.T, s solver.GameSettings) (r solver.Result, points [][2]float64) {
	r, err := solver.MinMax(t.Context(), solver.Game{Func: func(x, y []float64) float64 {
		points = append(points, [2]float64{x[0], y[0]})
		return x[0] * y[0]
	}}, []float64{1}, []float64{1}, s)
	if err != nil {
		t.Fatal(err)
	}
	return r, points
}

// With c = 1, y's first step is 0.6 of the way to the top of y - (y - 1)², and under momentum a spring adds
// ¼(y - 1)². Only an optimistic x then polls against a y that has gone as far again.
func TestEachVariantTakesItsOwnFirstSteps(t *testing.T) {
	search := solver.Search{Forcing: 1}
	for variant, want := range map[solver.Variant][2]float64{
		solver.Momentum: {1.24, 1.24}, solver.Optimistic: {1.3, 1.6},
	} {
		r, points := play(t, solver.GameSettings{Variant: variant, Epochs: 1, Min: search, Max: search})
		polled := points[slices.IndexFunc(points, func(p [2]float64) bool { return p[0] != 1 })]
		if math.Abs(r.Y[0]-want[0]) > 1e-12 || math.Abs(polled[1]-want[1]) > 1e-12 {
			t.Errorf("variant %d: y is %v and x polls against %v, want %v", variant, r.Y, polled[1], want)
		}
	}
}

func TestAVariantKeepsAGivenForcingAndPaysForItsProbes(t *testing.T) {
	for _, variant := range []solver.Variant{solver.Momentum, solver.Optimistic} {
		for side, s := range []solver.GameSettings{
			{Min: solver.Search{Forcing: 1e9}}, {Max: solver.Search{Forcing: 1e9}},
		} {
			s.Variant, s.Epochs = variant, 3
			r, points := play(t, s)
			if held := []float64{r.X[0], r.Y[0]}[side]; math.Abs(held-1) > 1e-6 || r.Evaluations != len(points) {
				t.Errorf("variant %d: a huge c lets its player go to %v, or %d values count as %d",
					variant, held, len(points), r.Evaluations)
			}
		}
	}
}
