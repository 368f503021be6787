package solver_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

func pinball(u float64) float64 { return max(0.1*u, -0.9*u) }

// kinkedInNoise has its equilibrium at x = 1 and y = 0, where one side is nine times as steep as the other.
func kinkedInNoise(seed uint64, failing float64) (solver.Game, func(x float64) float64) {
	random := rng.New(seed)
	game := solver.Game{XBounds: box(1, [2]float64{-5, 5}), YBounds: box(1, [2]float64{-5, 5})}
	game.Sample = func(x, y []float64, _ uint64) float64 {
		if random.Float64() < failing && x[0] != 0 {
			return math.NaN()
		}
		return pinball(x[0]-1) + (x[0]-1)*y[0]/10 - y[0]*y[0]/2 + 0.1*random.Normal()
	}
	return game, func(x float64) float64 { return pinball(x-1) + sq(x-1)/200 }
}

func TestTheRegretAtAKinkKeepsFallingEvenIfValuesFail(t *testing.T) {
	for _, failing := range []float64{0, 0.1} {
		last := 0.05
		for _, budget := range []int{3000, 30_000, 300_000} {
			regret := 0.0
			for seed := range uint64(4) {
				game, worst := kinkedInNoise(seed, failing)
				r, _ := solver.MinMax(t.Context(), game, []float64{0}, []float64{0},
					solver.GameSettings{Budget: budget})
				regret += worst(r.X[0]) / 4
			}
			if !(regret < 0.8*last) {
				t.Errorf("with %v failing, the regret goes from %v to %v at %d values", failing, last, regret, budget)
			}
			last = regret
		}
	}
}

func TestTwoStandardErrorsCoverTheWorstCase(t *testing.T) {
	covered, widest := 0, 0.0
	for seed := range uint64(100) {
		game, worst := kinkedInNoise(seed, 0)
		r, _ := solver.MinMax(t.Context(), game, []float64{0}, []float64{0}, solver.GameSettings{Budget: 10_000})
		if math.Abs(r.Value-worst(r.X[0])) <= 2*r.StdErr {
			covered++
		}
		widest = max(widest, r.StdErr)
	}
	if covered < 90 || widest > 0.1 {
		t.Errorf("%d of 100 runs are covered, with errors up to %v", covered, widest)
	}
}

func TestARadiusThatFailsIsNarrowed(t *testing.T) {
	random := rng.New(1)
	problem := solver.Problem{Sample: func(x []float64, _ uint64) float64 {
		if math.Abs(x[0]) > 0.05 {
			return math.NaN()
		}
		return sq(100*x[0]-2) + 0.1*random.Normal()
	}}
	r, err := solver.Minimize(t.Context(), problem, []float64{0}, solver.Settings{Budget: 10_000})
	if err != nil || math.Abs(r.X[0]-0.02) > 1e-3 {
		t.Errorf("got %v, %v", r.X, err)
	}
}

func TestVariablesOfAnyScaleMove(t *testing.T) {
	game := solver.Game{XBounds: solver.Bounds{Lower: []float64{0, 0}, Upper: []float64{1000, 0.01}}}
	game.YBounds = box(2, [2]float64{0, 1})
	for _, variant := range []solver.Variant{0, solver.Momentum, solver.Optimistic} {
		game.Func = func(x, y []float64) float64 {
			u, v := x[0]/1000-0.3, x[1]/0.01-0.2
			if variant == 0 {
				return sq(u) + sq(v) + u*(y[0]-0.6) - sq(y[0]-0.6) - sq(y[1]-0.3)
			}
			return u*(y[0]-0.6) + v*(y[1]-0.3)
		}
		r, err := solver.MinMax(t.Context(), game, []float64{500, 0.005}, []float64{0.5, 0.5},
			solver.GameSettings{Variant: variant, Budget: 10_000})
		if err != nil || math.Abs(r.X[0]/300-1) > 1e-3 || math.Abs(r.X[1]/0.002-1) > 1e-3 {
			t.Errorf("variant %d ends at %v; %v", variant, r.X, err)
		}
	}
}

// This poll tests no step for decrease, so the largest step size is all that holds it back.
func TestUnderNoiseNoStepIsLongerThanTheLargest(t *testing.T) {
	const largest = 0.1
	random := rng.New(1)
	slope := solver.Problem{Sample: func(x []float64, _ uint64) float64 {
		return x[0] + x[1] + x[2] + x[3] + 1e-3*random.Normal()
	}}
	last, longest := make([]float64, 4), 0.0
	settings := solver.Settings{Budget: 2000, Callback: func(s solver.State) bool {
		longest = max(longest, floats.Distance(s.X, last, 2))
		copy(last, s.X)
		return false
	}}
	settings.Search = solver.Search{Step: largest, MaxStep: largest}
	if _, err := solver.Minimize(t.Context(), slope, make([]float64, 4), settings); err != nil {
		t.Fatal(err)
	}
	if longest > 1.001*largest || longest < largest/10 {
		t.Errorf("the longest step is %v", longest)
	}
}
