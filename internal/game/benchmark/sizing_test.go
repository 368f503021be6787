package benchmark

import (
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
)

// The designs are those that SciPy's SLSQP finds at the published loads.
func TestSizingOptimaAreThoseOfSLSQP(t *testing.T) {
	designs := map[string][]float64{
		"vessel": {0.7781686414, 0.3846491626, 40.31961872, 200},
		"stepped-beam": {
			3.057728307, 61.15456615, 2.813266498, 56.26532995, 2.523586299,
			50.47172597, 2.204555692, 44.09111383, 1.749757012, 34.99514024,
		},
		"spring":      {0.05168906084, 0.3567177339, 11.2889661},
		"hollow-beam": {6.016015894, 5.309173866, 4.494329578, 3.50147497, 2.152665317},
		"truss":       {0.7886751269, 0.4082483123},
	}
	for _, p := range Sizings() {
		limits := make([]float64, p.limits)
		if weight := p.f(designs[p.Name], 1, 1, limits); math.Abs(weight/p.optimum-1) > 1e-5 ||
			slices.Max(limits) > 1e-2 {
			t.Errorf("%s weighs %v, want %v, with the limits %v", p.Name, weight, p.optimum, limits)
		}
	}
}

func TestSizingEndsNearTheOptimumAndFeasible(t *testing.T) {
	for _, p := range Sizings() {
		var excesses []float64
		for seed := range uint64(7) {
			o, err := p.Solve(t.Context(), 1000+seed)
			if err != nil || !o.Feasible || !o.Certified || o.Excess < -1e-5 {
				t.Errorf("%s, seed %d: %+v, %v", p.Name, seed, o, err)
			}
			excesses = append(excesses, o.Excess)
		}
		t.Logf("%s: %.2g", p.Name, excesses)
		if stats.Median(excesses) > 0.01 {
			t.Errorf("%s has the excesses %v", p.Name, excesses)
		}
	}
}
