package solver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// certificate is a game with one constraint, and a way to find a design's true worst value of it.
type certificate struct {
	game     solver.Game
	settings solver.WorstCaseSettings
	truth    func(x []float64) float64
	best     float64
}

// onePeak has 40 cases, of which one has a narrow peak that is higher than the broad ones of the others.
func onePeak(random *rng.Source) certificate {
	var cases [][]float64
	for range 40 {
		cases = append(cases, []float64{random.Float64(), random.Between(0.5, 1.3), 0.2})
	}
	cases[random.IntN(40)] = []float64{random.Float64(), 2, 0.012}
	return certificate{
		game: solver.Game{
			Constraints: 1, XBounds: box(1, [2]float64{0, 4}), YBounds: box(1, [2]float64{0, 1}),
			ConstrainedFunc: func(x, y, constraints []float64) float64 {
				constraints[0] = y[2]/(1+sq((y[0]-y[1])/y[3])) - x[0]
				return x[0]
			},
		},
		settings: solver.WorstCaseSettings{Budget: 5000, Cases: cases},
		truth:    func(x []float64) float64 { return 2 - x[0] }, best: 2,
	}
}

// penalisedPeak has that constraint as a smooth penalty in the value.
func penalisedPeak(random *rng.Source) certificate {
	c := onePeak(random)
	constrained := c.game.ConstrainedFunc
	c.game.Constraints, c.game.ConstrainedFunc = 0, nil
	c.game.Func = func(x, y []float64) float64 {
		limit := []float64{0}
		value := constrained(x, y, limit)
		return value + math.Exp(limit[0])
	}
	c.truth, c.best = func(x []float64) float64 { return 1.9 - x[0] }, 3
	return c
}

// stackUp adds 14 tolerances. The worst corner is only a little worse than the opposite one.
func stackUp(random *rng.Source) certificate {
	weights, worst := make([]float64, 14), 0.1
	for i := range weights {
		weights[i] = random.Between(-2, 2)
		worst += math.Abs(weights[i])
	}
	return certificate{
		game: solver.Game{
			Constraints: 1, XBounds: box(1, [2]float64{0, 40}), YBounds: box(len(weights), [2]float64{-1, 1}),
			ConstrainedFunc: func(x, y, constraints []float64) float64 {
				constraints[0] = math.Abs(total(len(y), func(i int) float64 { return weights[i] * y[i] })-0.1) - x[0]
				return x[0]
			},
		},
		settings: solver.WorstCaseSettings{Budget: 1500},
		truth:    func(x []float64) float64 { return worst - x[0] }, best: worst,
	}
}

// noisyLimit has an exact value and a noisy constraint. The noise follows the seed, or else ignores it.
func noisyLimit(seeded bool) func(*rng.Source) certificate {
	return func(stray *rng.Source) certificate {
		return certificate{
			game: solver.Game{
				Constraints: 1, XBounds: box(1, [2]float64{0, 8}), YBounds: box(1, [2]float64{0, 2}),
				ConstrainedSample: func(x, y []float64, seed uint64, constraints []float64) float64 {
					noise := stray.Normal()
					if seeded {
						noise = rng.New(seed).Normal()
					}
					constraints[0] = x[0] + y[0] - 6 + 0.25*noise
					return -x[0]
				},
			},
			settings: solver.WorstCaseSettings{Budget: 5000},
			truth:    func(x []float64) float64 { return x[0] - 4 }, best: -4,
		}
	}
}

func TestNoCertificateIsFalse(t *testing.T) {
	for name, build := range map[string]func(*rng.Source) certificate{
		"one peak": onePeak, "one peak in the value": penalisedPeak,
		"stack-up": stackUp, "seeded noise": noisyLimit(true), "stray noise": noisyLimit(false),
	} {
		right := 0
		for seed := range uint64(12) {
			random := rng.New(seed)
			c := build(random)
			c.settings.Seed = seed
			r, err := solver.WorstCase(t.Context(), c.game,
				within(c.game.XBounds, random), within(c.game.YBounds, random),
				c.settings)
			if err != nil || r.Checked && r.Feasible && c.truth(r.X) > 1e-6 {
				t.Errorf("%s, seed %d: %v is certified, and violates by %v; %v", name, seed, r.X, c.truth(r.X), err)
			}
			if r.Checked && r.Feasible && r.Value-c.best < 0.05*math.Abs(c.best) {
				right++
			} else {
				t.Logf("%s, seed %d: %v, want %v; checked %t, feasible %t",
					name, seed, r.Value, c.best, r.Checked, r.Feasible)
			}
		}
		if right < 11 {
			t.Errorf("%s: %d of 12 answers are right", name, right)
		}
	}
}

func TestCasesThatTheBudgetCannotSearchAreNotChecked(t *testing.T) {
	c := onePeak(rng.New(1))
	c.settings.Budget = 1000
	r, err := solver.WorstCase(t.Context(), c.game, []float64{3}, []float64{0.5}, c.settings)
	if err != nil || r.Checked {
		t.Fatalf("%+v, %v", r, err)
	}
	c.settings.Budget += r.CheckNeeds
	if r, _ := solver.WorstCase(t.Context(), c.game, []float64{3}, []float64{0.5}, c.settings); !r.Checked {
		t.Errorf("the budget that it has asked for gives %+v", r)
	}
}

func TestAToleranceMakesAnEqualityPossible(t *testing.T) {
	game := solver.Game{Constraints: 2, XBounds: box(2, [2]float64{-3, 3}), YBounds: box(1, [2]float64{0, 1})}
	game.ConstrainedFunc = func(x, y, constraints []float64) float64 {
		constraints[0] = sq(x[0]) + sq(x[1]) - 4
		constraints[1] = -constraints[0]
		return 3*x[0] + 4*x[1] + y[0]
	}
	for seed := range uint64(6) {
		r, err := solver.WorstCase(t.Context(), game, within(game.XBounds, rng.New(seed)), []float64{0},
			solver.WorstCaseSettings{Budget: 1000, Seed: seed, Tolerance: 1e-6})
		if miss := sq(r.X[0]) + sq(r.X[1]) - 4; err != nil || !r.Feasible || !r.Checked || math.Abs(r.Value+9) > 1e-4 ||
			math.Abs(miss) > 1e-6 || math.Abs(r.Constraints[0].Value-miss) > 1e-12 {
			t.Errorf("seed %d: %+v, %v", seed, r, err)
		}
	}
}

// mix draws a problem with any of cases, whole numbers and a range of y. It returns the outputs of a design's
// true worst case too, from a grid.
func mix(random *rng.Source) (solver.Game, solver.WorstCaseSettings, func(x []float64) (value, violation float64)) {
	pull, phase, constraints := random.Between(-1, 2), random.Between(0, 6), random.IntN(3)
	outputs := func(x, y, limits []float64) float64 {
		load := 1 + 0.3*math.Sin(5*y[0]+phase) + y[len(y)-1]/4
		for k := range limits {
			limits[k] = load - x[k] - 0.4*x[1-k]
		}
		return 1 + sq(x[0]-pull) + sq(x[1]-load/2)
	}
	game := solver.Game{XBounds: box(2, [2]float64{-3, 5}), YBounds: box(1, [2]float64{0, 1}), Constraints: constraints}
	if constraints > 0 {
		game.ConstrainedFunc = outputs
	} else {
		game.Func = func(x, y []float64) float64 { return outputs(x, y, nil) }
	}
	s := solver.WorstCaseSettings{Budget: 400 + random.IntN(1600), Seed: random.Uint64()}
	s.XKinds = []solver.Kind{solver.Kind(random.IntN(2)), solver.Real}
	rows := [][]float64{nil}
	for range 4 * random.IntN(2) {
		s.Cases = append(s.Cases, []float64{random.Float64()})
		rows = s.Cases
	}
	return game, s, func(x []float64) (value, violation float64) {
		limits := make([]float64, constraints)
		for _, row := range rows {
			for k := range 2001 {
				value = max(value, outputs(x, append([]float64{float64(k) / 2000}, row...), limits))
				violation = max(violation, slices.Max(append([]float64{0}, limits...)))
			}
		}
		return value, violation
	}
}

// The start is feasible, so no answer may be infeasible or worse.
func TestPromisesHoldOverMixesOfCasesConstraintsAndWholeNumbers(t *testing.T) {
	start := []float64{2, 2}
	for seed := range uint64(60) {
		game, s, truth := mix(rng.New(seed))
		r, err := solver.WorstCase(t.Context(), game, start, []float64{0.5}, s)
		value, violation := truth(r.X)
		first, _ := truth(start)
		affordable := s.Cases == nil || s.Budget >= 700
		if err != nil || !r.Feasible || affordable && !r.Checked || value > first ||
			r.Checked && (violation > 1e-6 || math.Abs(r.Value-value) > 0.01*value) {
			t.Errorf("seed %d, budget %d: %+v has the true value %v and the violation %v; %v",
				seed, s.Budget, r, value, violation, err)
		}
	}
}
