package solver_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/solver"
)

func randomStart(n int, r [2]float64, random *rng.Source) []float64 {
	if math.IsInf(r[1], 0) {
		r = [2]float64{-3, 4}
	}
	x := make([]float64, n)
	for i := range x {
		x[i] = random.Between(r[0], r[1])
	}
	return x
}

func TestWorstCaseSolvesHardProblems(t *testing.T) {
	for n, budget := range map[int]int{1: 5000, 3: 30_000, 20: 100_000} {
		for _, h := range hardProblems(n) {
			if h.name == "valley" && n == 20 {
				continue // its second local minimum often wins
			}
			t.Run(fmt.Sprint(h.name, n), func(t *testing.T) {
				t.Parallel()
				var regrets []float64
				for seed := range uint64(3) {
					random := rng.New(seed)
					result, err := solver.WorstCase(t.Context(), h.game(), randomStart(h.n, h.x, random),
						randomStart(h.m, h.y, random), solver.WorstCaseSettings{Budget: budget, Seed: seed})
					if err != nil {
						t.Fatal(err)
					}
					regrets = append(regrets, h.regret(result.X))
				}
				limit := 1e-6
				if h.name == "rounded" || h.name == "ripples in y" || h.name == "skew ridge" {
					limit = 1e-2
				}
				if stats.Median(regrets) > limit {
					t.Errorf("regrets %v, want a median below %v", regrets, limit)
				}
			})
		}
	}
}

// With a budget too small to find the answer, the value must still be the worst case of the x returned.
func TestWorstCaseReportsACheckedValue(t *testing.T) {
	for _, h := range hardProblems(3)[:5] {
		optimum := map[string]float64{"corners": 3}[h.name]
		random := rng.New(4)
		result, err := solver.WorstCase(t.Context(), h.game(), randomStart(3, h.x, random), randomStart(3, h.y, random),
			solver.WorstCaseSettings{Budget: 500})
		if truth := optimum + h.regret(result.X); err != nil || math.Abs(truth-result.Value) > 1e-3*(1+truth) {
			t.Errorf("%s: reported %v, but the worst case is %v; %v", h.name, result.Value, truth, err)
		}
	}
}

func TestWorstCaseEvaluatesNoPointTwice(t *testing.T) {
	seen := map[[4]float64]bool{}
	_, err := solver.WorstCase(t.Context(), boxed(func(x, y []float64) float64 {
		point := [4]float64{x[0], x[1], y[0], y[1]}
		if seen[point] {
			t.Fatalf("%v came twice", point)
		}
		seen[point] = true
		return kinked(x, y)
	}, false), []float64{1, 1}, []float64{1, 1}, solver.WorstCaseSettings{})
	if err != nil || len(seen) != 20_000 {
		t.Errorf("%d points, %v; want the default budget", len(seen), err)
	}
}

// A lucky estimate would show as errors that are off centre, or too wide, in units of StdErr.
// The worst y is x. StdErr includes the uncertainty about y, and so errs on the safe side.
func TestWorstCaseUnderNoiseIsUnbiased(t *testing.T) {
	stray := rng.New(9)
	for name, noise := range map[string]func(x []float64, seed uint64) float64{
		"from the seed":     func(x []float64, seed uint64) float64 { return rng.New(seed).Normal() * (1 + x[0]) },
		"ignoring the seed": func([]float64, uint64) float64 { return stray.Normal() },
	} {
		var scores, errors []float64
		for seed := range uint64(400) { // the scores have heavy tails, so fewer give no steady deviation
			game := solver.Game{
				Sample:  func(x, y []float64, seed uint64) float64 { return quadraticGame(x, y) + 0.2*noise(x, seed) },
				XBounds: box(1, [2]float64{-3, 3}), YBounds: box(1, [2]float64{-3, 3}),
			}
			result, err := solver.WorstCase(t.Context(), game, []float64{2}, []float64{-1},
				solver.WorstCaseSettings{Budget: 8000, Seed: seed})
			if err != nil {
				t.Fatal(err)
			}
			scores = append(scores, (result.Value-quadraticGame(result.X, result.X))/result.StdErr)
			errors = append(errors, math.Abs(result.X[0]-0.5))
		}
		mean := stats.Mean(scores)
		sd := stats.StdDev(scores)
		if !(math.Abs(mean) < 0.55 && sd > 0.4 && sd < 1.4 && stats.Median(errors) < 0.12) {
			t.Errorf("%s: scores have the mean %v and the deviation %v, and x is off by %v",
				name, mean, sd, stats.Median(errors))
		}
	}
}
