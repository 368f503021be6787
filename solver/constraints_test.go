package solver_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// disc keeps x within the unit disc, as every tangent demands, and pulls it toward (2, 1). The best value is
// (√5 - 1)² + 1.
func disc(x, y, constraints []float64) float64 {
	constraints[0] = x[0]*math.Cos(y[0]) + x[1]*math.Sin(y[0]) - 1
	return sq(x[0]-2) + sq(x[1]-1) + 1 - sq(y[0]-1)
}

func TestConstraintsHoldForEveryCase(t *testing.T) {
	for name, c := range map[string]struct {
		f     func(x, y, constraints []float64) float64
		count int
		best  float64
	}{
		"disc": {disc, 1, sq(math.Sqrt(5)-1) + 1},
		// A beam of least area, whose stress 6·load/(width·depth²) is at most 100, and whose depth is at most
		// twice its width.
		"beam": {func(x, y, constraints []float64) float64 {
			constraints[0] = 6*(20+10*y[0])/(sq(x[1]+2.5)*(x[0]+2.1)) - 100
			constraints[1] = x[1] + 2.5 - 2*(x[0]+2.1)
			return (x[0] + 2.1) * (x[1] + 2.5)
		}, 2, 2 * math.Pow(0.75, 2.0/3)},
		"on x alone": {func(x, y, constraints []float64) float64 {
			constraints[0] = 1e6 * (sq(x[0]) + sq(x[1]) - 2)
			return 5 - x[0] - x[1] - sq(y[0]-x[0])
		}, 1, 3},
	} {
		for seed := range uint64(10) {
			game := solver.Game{
				ConstrainedFunc: c.f, Constraints: c.count, XBounds: box(2, [2]float64{-2, 2}),
				YBounds: box(1, [2]float64{0, 3}),
			}
			result, err := solver.WorstCase(t.Context(), game, within(game.XBounds, rng.New(seed)), []float64{1.5},
				solver.WorstCaseSettings{Budget: 2000, Seed: seed})
			violation := math.Inf(-1)
			values := make([]float64, c.count)
			for k := range 3001 {
				c.f(result.X, []float64{float64(k) / 1000}, values)
				violation = max(violation, slices.Max(values))
			}
			if err != nil || !result.Feasible || !result.Checked || violation > 1e-6 ||
				math.Abs(result.Value-c.best) > 1e-3*c.best || len(result.Constraints) != c.count {
				t.Errorf("%s, seed %d: the value %v, want %v; violation %v, feasible %t; %v",
					name, seed, result.Value, c.best, violation, result.Feasible, err)
			}
		}
	}
}

func TestWithNoFeasibleDesignTheLeastViolationWins(t *testing.T) {
	game := solver.Game{Constraints: 1, XBounds: box(1, [2]float64{-2, 2}), YBounds: box(1, [2]float64{0, 1})}
	game.ConstrainedFunc = func(x, y, constraints []float64) float64 {
		constraints[0] = sq(x[0]-y[0]) + 1
		return x[0]
	}
	result, err := solver.WorstCase(t.Context(), game, []float64{-1}, []float64{0.5},
		solver.WorstCaseSettings{Budget: 1000})
	if err != nil || result.Feasible || math.Abs(result.X[0]-0.5) > 1e-3 ||
		math.Abs(result.Constraints[0].Value-1.25) > 1e-3 {
		t.Errorf("%+v, %v; want x = 0.5 with the violation 1.25", result, err)
	}
}

func TestConstraintsUnderNoise(t *testing.T) {
	game := solver.Game{Constraints: 1, XBounds: box(2, [2]float64{-2, 2}), YBounds: box(1, [2]float64{0, 3})}
	game.ConstrainedSample = func(x, y []float64, seed uint64, constraints []float64) float64 {
		return disc(x, y, constraints) + 0.05*rng.New(seed).Normal()
	}
	result, err := solver.WorstCase(t.Context(), game, []float64{0, 0}, []float64{1.5},
		solver.WorstCaseSettings{Budget: 10_000})
	best := sq(math.Sqrt(5)-1) + 1
	if err != nil || !result.Feasible || math.Abs(result.Value-best) > 0.02 || !(result.StdErr < 0.01) {
		t.Errorf("%+v, %v; want %v", result, err, best)
	}
}

// The best design has 23 teeth, the gain 0.001 and the width 0.46, against the adversary's 3 or 7.
func TestIntegersAndLogarithms(t *testing.T) {
	for seed := range uint64(8) {
		points := map[string]bool{}
		game := solver.Game{
			XBounds: solver.Bounds{Lower: []float64{12, 1e-6, 0}, Upper: []float64{40, 1e3, 1}},
			YBounds: box(1, [2]float64{3, 7}),
			Func: func(x, y []float64) float64 {
				point := fmt.Sprint(x, y)
				if points[point] || x[0] != math.Round(x[0]) || y[0] != math.Round(y[0]) || x[1] < 1e-6 || x[1] > 1e3 {
					t.Fatalf("%s has come twice, or is not allowed", point)
				}
				points[point] = true
				return sq(x[0]-22.8)/10 + sq(math.Log10(x[1])+3) + 30*sq(x[2]-x[0]/50) + sq(y[0]-5)
			},
		}
		result, err := solver.WorstCase(t.Context(), game, []float64{35, 10, 0.9}, []float64{5},
			solver.WorstCaseSettings{
				Budget: 1500, Seed: seed, XKinds: []solver.Kind{solver.Integer, solver.Logarithmic, solver.Real},
				YKinds: []solver.Kind{solver.Integer},
			})
		if err != nil || result.X[0] != 23 || math.Abs(result.X[1]/1e-3-1) > 0.01 ||
			math.Abs(result.Value-4.004) > 1e-4 || !result.Checked {
			t.Errorf("seed %d: %v with %v; %v", seed, result.X, result.Value, err)
		}
	}
}

func TestASmallWholeProblemIsSolvedAndEnds(t *testing.T) {
	whole := []solver.Kind{solver.Integer}
	game := solver.Game{Func: func(x, y []float64) float64 {
		return math.Mod(7*x[0]+3*y[0]*x[0], 11) - x[0]/100
	}, XBounds: box(1, [2]float64{1, 9}), YBounds: box(1, [2]float64{0, 2})}
	result, err := solver.WorstCase(t.Context(), game, []float64{1}, []float64{0},
		solver.WorstCaseSettings{Budget: 500, XKinds: whole, YKinds: whole})
	best := math.Inf(1)
	for x := 1.0; x <= 9; x++ {
		best = min(best, max(game.Func([]float64{x}, []float64{0}), game.Func([]float64{x}, []float64{1}),
			game.Func([]float64{x}, []float64{2})))
	}
	if err != nil || result.Value != best || result.Status != solver.Converged || result.Evaluations > 27 ||
		!result.Checked {
		t.Errorf("%+v, %v; want %v", result, err, best)
	}
}

// The smallest circle around the cases is that through the two at (±1, 0). The budget cannot search a range of y
// in each of them.
func TestAListOfCases(t *testing.T) {
	random := rng.New(1)
	cases := make([][]float64, 200)
	for i := range cases {
		cases[i] = []float64{random.Between(-0.6, 0.6), random.Between(-0.6, 0.6)}
	}
	cases[71], cases[150] = []float64{1, 0}, []float64{-1, 0}
	for _, y0 := range [][]float64{nil, {0.9}} {
		faced := map[string]map[[2]float64]bool{}
		game := solver.Game{XBounds: box(2, [2]float64{-3, 3}), Func: func(x, y []float64) float64 {
			row := [2]float64(y[len(y0):])
			name := fmt.Sprint(x)
			if faced[name] == nil {
				faced[name] = map[[2]float64]bool{}
			}
			faced[name][row] = true
			return sq(x[0]-row[0]) + sq(x[1]-row[1]) - total(len(y0), func(i int) float64 { return sq(y[i] - 0.3) })
		}}
		if y0 != nil {
			game.YBounds = box(1, [2]float64{0, 1})
		}
		result, err := solver.WorstCase(t.Context(), game, []float64{2, 2}, y0,
			solver.WorstCaseSettings{Budget: 3000, Cases: cases})
		if err != nil || math.Abs(result.Value-1) > 1e-4 || result.Checked != (y0 == nil) ||
			len(faced[fmt.Sprint(result.X)]) != 200 ||
			result.Case != 71 && result.Case != 150 || !slices.Equal(result.Y[len(y0):], cases[result.Case]) ||
			len(faced) < 100 {
			t.Errorf("from %v, %d designs give %+v, %v", y0, len(faced), result, err)
		}
	}
}

func TestBadKindsCasesAndConstraintsNameTheCause(t *testing.T) {
	plain := boxed(kinked, false)
	for want, s := range map[string]solver.WorstCaseSettings{
		"there are 1 kinds":       {XKinds: []solver.Kind{solver.Real}},
		"whole numbers":           {XKinds: []solver.Kind{solver.Integer, solver.Real}},
		"positive, finite bounds": {YKinds: []solver.Kind{solver.Real, solver.Logarithmic}},
		"Cases[1]":                {Cases: [][]float64{{1}, {1, 2}}},
		"Stall is -1":             {Stall: -1}, "Batch is 5000": {Batch: 5000},
	} {
		_, err := solver.WorstCase(t.Context(), plain, []float64{0.5, 1}, []float64{1, 1}, s)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, err := solver.WorstCase(t.Context(), solver.Game{ConstrainedFunc: disc}, []float64{0, 0}, []float64{0},
		solver.WorstCaseSettings{})
	if err == nil || !strings.Contains(err.Error(), "Constraints is 0") {
		t.Errorf("constraints without their number give %v", err)
	}
	_, err = solver.MinMax(t.Context(), solver.Game{ConstrainedFunc: disc, Constraints: 1}, []float64{0, 0},
		[]float64{0}, solver.GameSettings{})
	if err == nil || !strings.Contains(err.Error(), "use WorstCase") {
		t.Errorf("MinMax with constraints gives %v", err)
	}
}
