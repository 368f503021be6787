package solver_test

import (
	"context"
	"math"
	"math/cmplx"
	"testing"
	"testing/synctest"
	"time"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/solver"
)

func TestAnInfiniteCaseIsTheWorst(t *testing.T) {
	game := solver.Game{XBounds: box(1, [2]float64{0, 3}), YBounds: box(1, [2]float64{1, 2}),
		Func: func(x, y []float64) float64 {
			if y[0] > x[0] {
				return math.Inf(1)
			}
			return x[0]
		}}
	for seed := range uint64(10) {
		for _, x0 := range []float64{0.5, 1.5, 3} {
			for budget, within := range map[int]float64{100: 0.35, 5000: 1e-6} {
				result, err := solver.WorstCase(t.Context(), game, []float64{x0}, []float64{1.2},
					solver.WorstCaseSettings{Budget: budget, Seed: seed})
				if err != nil || result.Unsafe || result.Checked != (budget > 100) || result.X[0] < 2 ||
					result.X[0] > 2+within || result.Value != result.X[0] {
					t.Errorf("from %v with %d evaluations: %+v, %v; want 2", x0, budget, result, err)
				}
			}
		}
	}
}

// The safe designs are those with x₁ + x₂ ≥ 1.5, and the best of them is (0.75, 0.75).
func TestASlantedEdgeOfSafetyIsFollowed(t *testing.T) {
	game := solver.Game{XBounds: box(2, [2]float64{-2, 2}), YBounds: box(2, [2]float64{0, 1}),
		Func: func(x, y []float64) float64 {
			if x[0]+x[1] < y[0]+y[1]/2 {
				return math.Inf(1)
			}
			return sq(x[0]) + sq(x[1]) - sq(y[0]-0.3)
		}}
	result, err := solver.WorstCase(t.Context(), game, []float64{0, 0}, []float64{0.5, 0.5}, solver.WorstCaseSettings{})
	if err != nil || result.Unsafe || result.X[0]+result.X[1] < 1.5 || math.Abs(result.Value-1.125) > 0.01 {
		t.Errorf("%+v, %v; want 1.125", result, err)
	}
}

func TestWithNoSafeDesignTheFiniteValuesRank(t *testing.T) {
	game := solver.Game{XBounds: box(1, [2]float64{0, 3}), YBounds: box(1, [2]float64{1, 2}),
		Func: func(x, y []float64) float64 {
			if y[0] > 1.8 {
				return math.Inf(1)
			}
			return sq(x[0]-1) - sq(y[0]-1.4) + 5
		}}
	for budget, within := range map[int]float64{130: 0.2, 5000: 1e-3} {
		for _, y0 := range []float64{1.2, 1.9} {
			result, err := solver.WorstCase(t.Context(), game, []float64{2.5}, []float64{y0},
				solver.WorstCaseSettings{Budget: budget})
			if err != nil || !result.Unsafe || !math.IsInf(result.Value, 1) || result.Y[0] <= 1.8 ||
				math.Abs(result.X[0]-1) > within || !(math.Abs(result.FiniteValue-5) < within) {
				t.Errorf("%d evaluations: %+v, %v; want x = 1, unsafe, with the finite value 5", budget, result, err)
			}
		}
	}
}

// damper is the worked example: a worst case with two narrow peaks. Its best is 8.73, and that of its centre 15.4.
func damper() (g solver.Game, worst func(x []float64) float64) {
	f := func(x, y []float64) float64 {
		square := complex(sq(y[0]), 0)
		spring := complex(sq(x[0]), 2*x[1]*x[0]*y[0])
		return 1 / cmplx.Abs(complex(y[1], 0)-square-0.05*square*spring/(spring-square))
	}
	g = solver.Game{
		Func: f, XBounds: solver.Bounds{Lower: []float64{0.5, 0.01}, Upper: []float64{1.5, 0.5}},
		YBounds: solver.Bounds{Lower: []float64{0.5, 0.9}, Upper: []float64{1.5, 1.1}},
	}
	return g, func(x []float64) (most float64) {
		for i := range 2001 * 5 {
			most = max(most, f(x, []float64{0.5 + float64(i/5)/2000, 0.9 + float64(i%5)/20}))
		}
		return most
	}
}

func TestSmallBudgetsGainSteadily(t *testing.T) {
	for _, n := range []int{2, 10} {
		var shares []float64
		for _, each := range []int{20, 50, 200} {
			var left []float64
			worse := 0
			for _, h := range hardProblems(n) {
				for seed := range uint64(1 + n/2) { // a surrogate makes the small problems the slow ones
					random := rng.New(seed)
					x0 := randomStart(h.n, h.x, random)
					result, err := solver.WorstCase(t.Context(), h.game(), x0, randomStart(h.m, h.y, random),
						solver.WorstCaseSettings{Budget: each * (h.n + h.m), Seed: seed})
					if err != nil || !result.Checked && result.CheckNeeds == 0 {
						t.Fatalf("%s: %+v, %v", h.name, result, err)
					}
					left = append(left, h.regret(result.X)/h.regret(x0))
					if left[len(left)-1] > 1.001 {
						worse++
					}
				}
			}
			shares = append(shares, stats.Median(left))
			if worse > 1 {
				t.Errorf("%d variables, %d evaluations for each: %d of %d answers are worse than their start",
					n, each, worse, len(left))
			}
		}
		if shares[0] > 0.25 || shares[1] > shares[0]/3 || shares[2] > shares[1]/3 {
			t.Errorf("%d variables: the median share of the regret that is left is %v", n, shares)
		}
	}
}

func TestAHundredEvaluationsImproveTheDamperAndTellTheTruth(t *testing.T) {
	game, worst := damper()
	var truths, told []float64
	for seed := range uint64(20) {
		result, _ := solver.WorstCase(t.Context(), game, []float64{1, 0.255}, []float64{1, 1},
			solver.WorstCaseSettings{Budget: 100, Seed: seed})
		truths = append(truths, worst(result.X))
		told = append(told, result.Value/worst(result.X))
	}
	// So small a budget allows no check, and one run in ten may be fooled.
	if stats.Median(truths) > 9 || stats.Quantile(truths, 0.9) > 11 || stats.Quantile(told, 0.1) < 0.9 {
		t.Errorf("the true worst cases are %.1f, of which the shares %.2f were reported", truths, told)
	}
}

// The start's worst case is 15.4, and the best design's 8.73.
func TestARunThatIsInterruptedHasMadeProgress(t *testing.T) {
	for after, want := range map[int]float64{100: 11, 800: 9.5} {
		var truths []float64
		for seed := range uint64(9) {
			game, worst := damper()
			ctx, cancel := context.WithCancel(t.Context())
			f, calls := game.Func, 0
			game.Func = func(x, y []float64) float64 {
				calls++
				if calls == after {
					cancel()
				}
				return f(x, y)
			}
			result, _ := solver.WorstCase(ctx, game, []float64{1, 0.255}, []float64{1, 1},
				solver.WorstCaseSettings{Seed: seed})
			truths = append(truths, worst(result.X))
			cancel()
		}
		if stats.Median(truths) > want {
			t.Errorf("after %d evaluations the true worst cases are %.2f", after, truths)
		}
	}
}

func TestTheErrorBarCoversTheTrueWorstCase(t *testing.T) {
	game, worst := damper()
	const seeds = 300 // with 60, a true coverage of 93% would fail by chance about once in thirty
	f, covered, truths := game.Func, 0, []float64{}
	for seed := range uint64(seeds) {
		stray := rng.New(seed)
		game.Func = nil
		game.Sample = func(x, y []float64, _ uint64) float64 { return f(x, y) + 0.1*stray.Normal() }
		result, _ := solver.WorstCase(t.Context(), game, []float64{1, 0.255}, []float64{1, 1},
			solver.WorstCaseSettings{Budget: 10_000, Seed: seed})
		truths = append(truths, worst(result.X))
		if math.Abs(result.Value-worst(result.X)) <= 2*result.StdErr && result.StdErr < 0.1 {
			covered++
		}
	}
	if covered < seeds*52/60 || stats.Median(truths) > 8.9 || stats.Most(truths) > 10 {
		t.Errorf("two standard errors cover %d of %d answers, whose median is %v and worst %v",
			covered, seeds, stats.Median(truths), stats.Most(truths))
	}
}

func TestATargetEndsTheSearch(t *testing.T) {
	game, worst := damper()
	f := game.Func
	for _, noisy := range []bool{false, true} {
		if noisy {
			game.Func = nil
			game.Sample = func(x, y []float64, seed uint64) float64 { return f(x, y) + 0.1*rng.New(seed).Normal() }
		}
		for target, want := range map[float64]solver.Status{10: solver.TargetReached, 8: solver.BudgetSpent} {
			result, err := solver.WorstCase(t.Context(), game, []float64{1, 0.255}, []float64{1, 1},
				solver.WorstCaseSettings{Budget: 20_000, Target: &target})
			if err != nil || result.Status != want || worst(result.X) > 10 ||
				(result.Evaluations < 10_000) != (target == 10) {
				t.Errorf("noisy %t, target %v: %+v, %v", noisy, target, result, err)
			}
		}
	}
}

// The clock here is synctest's, which moves only while the objective sleeps.
func TestADeadlineIsMetWithACheckedAnswer(t *testing.T) {
	for _, noisy := range []bool{false, true} {
		for minutes, want := range map[time.Duration]float64{2: 13, 60: 8.9} {
			synctest.Test(t, func(t *testing.T) {
				game, worst := damper()
				f := game.Func
				game.Func = func(x, y []float64) float64 { time.Sleep(time.Second); return f(x, y) }
				if slow := game.Func; noisy {
					game.Func = nil
					game.Sample = func(x, y []float64, seed uint64) float64 {
						return slow(x, y) + 0.1*rng.New(seed).Normal()
					}
				}
				ctx, cancel := context.WithTimeout(t.Context(), minutes*time.Minute)
				defer cancel()
				result, err := solver.WorstCase(ctx, game, []float64{1, 0.255}, []float64{1, 1},
					solver.WorstCaseSettings{Budget: 1e9})
				if err != nil || ctx.Err() != nil || result.Status != solver.TimeLimit ||
					!result.Checked && minutes > 2 || result.Evaluations < 50*int(minutes) ||
					worst(result.X) > want && (!noisy || minutes > 2) || math.IsNaN(result.StdErr) {
					t.Errorf("noisy %t, %d minutes: the worst case is %v; %+v, %v",
						noisy, minutes, worst(result.X), result, err)
				}
			})
		}
	}
}
