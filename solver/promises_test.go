package solver_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// The tests of this file hold every method to the promises of the package's comment.

type method func(
	ctx context.Context, g solver.Game, x0, y0 []float64, s solver.WorstCaseSettings,
) (solver.Result, error)

func eachMethod(t *testing.T, test func(*testing.T, method)) {
	search := solver.Search{
		Directions: solver.RotatedCoordinates, Forcing: 1, Iterations: 20, Sampling: solver.Sampling{Batch: 2},
	}
	t.Run("WorstCase", func(t *testing.T) { test(t, solver.WorstCase) })
	t.Run("MinMax", func(t *testing.T) {
		test(t,
			func(
				ctx context.Context, g solver.Game, x0, y0 []float64, s solver.WorstCaseSettings,
			) (solver.Result, error) {
				return solver.MinMax(ctx, g, x0, y0, solver.GameSettings{
					Min: search, Max: search, Budget: s.Budget, Seed: s.Seed, Workers: s.Workers, Callback: s.Callback,
				})
			})
	})
	t.Run("Minimize", func(t *testing.T) {
		test(t,
			func(
				ctx context.Context, g solver.Game, x0, y0 []float64, s solver.WorstCaseSettings,
			) (solver.Result, error) {
				p, alone := solver.Problem{Bounds: g.XBounds}, search
				alone.Iterations = 0
				if g.Func != nil {
					p.Func = func(x []float64) float64 { return g.Func(x, y0) }
				} else if g.Sample != nil {
					p.Sample = func(x []float64, seed uint64) float64 { return g.Sample(x, y0, seed) }
				}
				result, err := solver.Minimize(ctx, p, x0, solver.Settings{
					Search: alone, Budget: s.Budget, Seed: s.Seed, Workers: s.Workers, Callback: s.Callback,
				})
				result.Y = y0
				return result, err
			})
	})
}

func boxed(f func(x, y []float64) float64, noisy bool) solver.Game {
	g := solver.Game{Func: f, XBounds: box(2, [2]float64{-1, 2}), YBounds: box(2, [2]float64{0, 3})}
	if noisy {
		g.Func = nil
		g.Sample = func(x, y []float64, seed uint64) float64 { return f(x, y) + rng.New(seed).Normal()*(1+x[0]) }
	}
	return g
}

func kinked(x, y []float64) float64 { return quadraticGame(x, y) + math.Abs(x[1]+3) + x[1]*y[1] }

func TestBudgetBoundsAndSlices(t *testing.T) {
	eachMethod(t, func(t *testing.T, solve method) {
		for budget := 2; budget < 3000; budget += 1 + budget/3 {
			for _, noisy := range []bool{false, true} {
				var calls atomic.Int64
				game := boxed(func(x, y []float64) float64 {
					calls.Add(1)
					if !(slices.Min(x) >= -1 && slices.Max(x) <= 2 && slices.Min(y) >= 0 && slices.Max(y) <= 3) {
						t.Errorf("evaluated x = %v, y = %v", x, y)
					}
					return kinked(x, y)
				}, noisy)
				x0, y0 := []float64{2, 0.5}, []float64{0, 3}
				result, err := solve(t.Context(), game, x0, y0,
					solver.WorstCaseSettings{Budget: budget, Workers: 1 + budget%3})
				if err != nil || int(calls.Load()) != result.Evaluations || result.Evaluations > budget ||
					math.IsNaN(result.Value) || math.IsInf(result.Value, 0) {
					t.Fatalf("budget %d, noisy %t: %d calls, %+v, %v", budget, noisy, calls.Load(), result, err)
				}
				if !noisy && result.Value != kinked(result.X, result.Y) {
					t.Fatalf("budget %d: %+v does not hold the value of its point", budget, result)
				}
				clear(result.X)
				if !slices.Equal(x0, []float64{2, 0.5}) || !slices.Equal(y0, []float64{0, 3}) {
					t.Fatal("the start was changed, or is shared with the result")
				}
			}
		}
	})
}

func TestResultDependsOnTheSeedAlone(t *testing.T) {
	eachMethod(t, func(t *testing.T, solve method) {
		for _, noisy := range []bool{false, true} {
			run := func(seed uint64, workers int) solver.Result {
				result, _ := solve(t.Context(), boxed(kinked, noisy), []float64{2, 2}, []float64{1, 1},
					solver.WorstCaseSettings{Budget: 700, Seed: seed, Workers: workers})
				return result
			}
			one := run(1, 1)
			// Two seeds may meet at the answer.
			same := func(seed uint64) bool { return reflect.DeepEqual(one, run(seed, 1)) }
			if !reflect.DeepEqual(one, run(1, 5)) || same(2) && same(3) && same(4) {
				t.Errorf("noisy %t: %+v, with 5 workers %+v, with another seed %+v", noisy, one, run(1, 5), run(2, 1))
			}
		}
	})
}

func TestFailedPointsLoseForBothPlayers(t *testing.T) {
	eachMethod(t, func(t *testing.T, solve method) {
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			if bad > 0 && strings.HasSuffix(t.Name(), "WorstCase") {
				continue // it is no failure there; see hazards_test.go
			}
			game := boxed(func(x, y []float64) float64 {
				if x[0] < 0.5 || y[0] > 2 {
					return bad
				}
				return x[0] + y[0]
			}, false)
			result, err := solve(t.Context(), game, []float64{2, 2}, []float64{1.999, 1},
				solver.WorstCaseSettings{Budget: 20_000})
			if err != nil || math.Abs(result.Value-2.5) > 0.01 {
				t.Errorf("%v: %+v, %v; want 2.5, at the edge of the failures", bad, result, err)
			}
			_, err = solve(t.Context(), game, []float64{0, 0}, []float64{1, 1}, solver.WorstCaseSettings{})
			if !errors.Is(err, solver.ErrStart) {
				t.Errorf("%v at the start gives %v", bad, err)
			}
		}
	})
}

func TestDegenerateProblemsEnd(t *testing.T) {
	eachMethod(t, func(t *testing.T, solve method) {
		point := box(2, [2]float64{1, 1})
		for name, game := range map[string]solver.Game{
			"constant":  boxed(func(_, _ []float64) float64 { return 7 }, false),
			"one point": {Func: kinked, XBounds: point, YBounds: point},
			"no answer": {Func: func(x, y []float64) float64 { return x[0] + y[0] }},
			"huge":      boxed(func(x, y []float64) float64 { return 1e307 * kinked(x, y) }, false),
			"only the start": boxed(func(x, y []float64) float64 {
				return 1 / math.Floor(1-math.Abs(x[0]-1)-math.Abs(y[0]-1))
			}, false),
		} {
			result, err := solve(t.Context(), game, []float64{1, 1}, []float64{1, 1},
				solver.WorstCaseSettings{Budget: 5000})
			if err != nil || result.Status == 0 || result.Value != game.Func(result.X, result.Y) ||
				math.IsInf(result.Value, 0) {
				t.Errorf("%s: %+v, %v", name, result, err)
			}
		}
	})
}

func TestStoppingKeepsTheBestSoFar(t *testing.T) {
	eachMethod(t, func(t *testing.T, solve method) {
		for _, noisy := range []bool{false, true} {
			settings := solver.WorstCaseSettings{Callback: func(s solver.State) bool { return s.Iterations == 2 }}
			result, err := solve(t.Context(), boxed(kinked, noisy), []float64{2, 2}, []float64{1, 1}, settings)
			if err != nil || result.Status != solver.Stopped || result.Iterations != 2 {
				t.Errorf("callback: %+v, %v", result, err)
			}
			for _, last := range []int{3, 30, 70} {
				ctx, cancel := context.WithCancel(t.Context())
				calls := 0
				result, err = solve(ctx, boxed(func(x, y []float64) float64 {
					calls++
					if calls == last {
						cancel()
					}
					return kinked(x, y)
				}, noisy), []float64{2, 2}, []float64{1, 1}, solver.WorstCaseSettings{})
				cancel()
				if !errors.Is(err, context.Canceled) || result.Status != solver.Canceled || calls != last ||
					len(result.X) != 2 || math.IsNaN(result.Value-result.Value) {
					t.Errorf("context: %d calls, %+v, %v", calls, result, err)
				}
			}
		}
	})
}

func TestBadInputNamesItsCause(t *testing.T) {
	eachMethod(t, func(t *testing.T, solve method) {
		for want, c := range map[string]struct {
			game     solver.Game
			x0       []float64
			settings solver.WorstCaseSettings
		}{
			"exactly one of":  {x0: []float64{1}},
			"x0 is empty":     {game: solver.Game{Func: kinked}},
			"outside its":     {game: boxed(kinked, false), x0: []float64{0, 2.1}},
			"its bounds have": {game: boxed(kinked, false), x0: []float64{0, 0, 0}},
			"x0[1] is NaN":    {game: boxed(kinked, false), x0: []float64{0, math.NaN()}},
			"must not exceed": {
				game: solver.Game{Func: kinked, XBounds: box(2, [2]float64{1, 0})}, x0: []float64{0, 0},
			},
			"Budget is -1":  {boxed(kinked, false), []float64{0, 0}, solver.WorstCaseSettings{Budget: -1}},
			"Workers is -2": {boxed(kinked, false), []float64{0, 0}, solver.WorstCaseSettings{Workers: -2}},
		} {
			_, err := solve(t.Context(), c.game, c.x0, []float64{1, 1}, c.settings)
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	})
	for want, search := range map[string]solver.Search{
		"Gamma is 1": {Gamma: 1}, "Forcing is -1": {Forcing: -1}, "Step is 3": {Step: 3, MaxStep: 2},
		"MinStep is NaN":      {MinStep: math.NaN()},
		"Directions is 9":     {Directions: 9},
		"Blocks[0].Len":       {Directions: solver.RandomSigns, Blocks: []solver.Block{{Len: 2}}},
		"Sampling.Confidence": {Sampling: solver.Sampling{Confidence: 1}},
		"StepCap(0)":          {StepCap: func(int) float64 { return 0 }},
	} {
		_, err := solver.Minimize(t.Context(), solver.Problem{Func: bowl}, []float64{0},
			solver.Settings{Search: search})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
