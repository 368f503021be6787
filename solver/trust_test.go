package solver_test

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// The tests of this file hold WorstCase to its promises about the answer.

// design is a problem with one or two variables in y, whose true worst case a grid can find.
type design struct {
	name string
	solver.Game
}

func lowpass(x, y []float64) float64 {
	t, wanted := 0.9*y[0], 1.0
	if t > 0.3 {
		t, wanted = t+0.1, 0
	}
	return math.Abs(total(len(x), func(k int) float64 { return x[k] * math.Cos(float64(k)*math.Pi*t) }) - wanted)
}

// loop is the cost of a PI controller, and is finite for a few thousandths of the designs in [0, 20]².
func loop(x, y []float64) float64 {
	gain, lag := y[0], y[1]
	a4 := lag * lag
	a3 := lag*lag + 2*lag
	a2 := 2*lag + 1
	a1 := 1 + gain*x[0]
	a0 := gain * x[1]
	if margin := a3*a2*a1 - a4*a1*a1 - a3*a3*a0; margin > 0 && a0 > 0 {
		return 1/a0 + a3*a2*a1/margin
	}
	return math.Inf(1)
}

func designs() []design {
	unit := [2]float64{0, 1}
	absorber, _ := damper()
	nearest := func(x, y []float64) float64 {
		return math.Sqrt(min(sq(x[0]-y[0])+sq(x[1]-y[1]), sq(x[2]-y[0])+sq(x[3]-y[1]), sq(x[4]-y[0])+sq(x[5]-y[1])))
	}
	waves := func(x, y []float64) float64 {
		return 3 + sq(x[0]-x[2]) + math.Sin(9*y[0]+4*x[0])*math.Cos(7*y[1]-3*x[1]) + x[2]*y[0]
	}
	return []design{
		{"lowpass", solver.Game{Func: lowpass, XBounds: box(6, [2]float64{-1, 1}), YBounds: box(1, unit)}},
		{
			"chebyshev",
			solver.Game{Func: chebyshev, XBounds: box(4, [2]float64{-2, 2}), YBounds: box(1, [2]float64{-1, 1})},
		},
		{"damper", absorber},
		{"cover", solver.Game{Func: nearest, XBounds: box(6, unit), YBounds: box(2, unit)}},
		{"waves", solver.Game{Func: waves, XBounds: box(3, unit), YBounds: box(2, unit)}},
		{
			"loop",
			solver.Game{
				Func: loop, XBounds: box(2, [2]float64{0, 20}),
				YBounds: solver.Bounds{Lower: []float64{0.5, 0.3}, Upper: []float64{3, 2}},
			},
		},
	}
}

// truth is the worst case of x on a fine grid.
func (d design) truth(x []float64) float64 {
	cells := []int{4000, 0}
	if len(d.YBounds.Lower) == 2 {
		cells = []int{250, 60}
	}
	most := math.Inf(-1)
	y := slices.Clone(d.YBounds.Lower)
	for k := range (cells[0] + 1) * (cells[1] + 1) {
		for i, place := range []int{k % (cells[0] + 1), k / (cells[0] + 1)}[:len(y)] {
			y[i] = d.YBounds.Lower[i] + (d.YBounds.Upper[i]-d.YBounds.Lower[i])*float64(place)/float64(cells[i])
		}
		most = max(most, d.Func(x, y))
	}
	return most
}

func within(b solver.Bounds, random *rng.Source) (point []float64) {
	for i, lower := range b.Lower {
		point = append(point, random.Between(lower, b.Upper[i]))
	}
	return point
}

// solve runs WorstCase from a random start, and returns the history with its evaluations added.
func (d design) solve(t *testing.T, s solver.WorstCaseSettings) (solver.Result, solver.History) {
	t.Helper()
	game := d.Game
	history := solver.History{Evaluations: slices.Clone(s.Earlier.Evaluations)}
	game.Func = func(x, y []float64) float64 {
		value := d.Func(x, y)
		history.Evaluations = append(history.Evaluations,
			solver.Evaluation{X: slices.Clone(x), Y: slices.Clone(y), Value: value})
		return value
	}
	random := rng.New(s.Seed)
	result, err := solver.WorstCase(t.Context(), game, within(d.XBounds, random), within(d.YBounds, random), s)
	if err != nil {
		t.Fatal(err)
	}
	history.Answer, history.Checked = result.X, result.Checked
	return result, history
}

// seen returns the worst value of a design in a history, and the number of its cases.
func seen(h solver.History, x []float64) (worst float64, cases int) {
	worst = math.Inf(-1)
	for _, e := range h.Evaluations {
		if slices.Equal(e.X, x) {
			worst = max(worst, e.Value)
			cases++
		}
	}
	return worst, cases
}

func TestTheValueIsTheWorstSeenAndACheckedOneIsNearTheTruth(t *testing.T) {
	runs, wrong := 0, 0
	for _, d := range designs() {
		for budget, seeds := range map[int]int{20: 3, 60: 2, 300: 6, 1600: 8, 4000: 4} {
			for seed := range uint64(seeds) {
				result, history := d.solve(t, solver.WorstCaseSettings{
					Budget: budget, Seed: seed, Batch: 8 * int(seed%2),
				})
				where := fmt.Sprintf("%s, budget %d, seed %d", d.name, budget, seed)
				if worst, _ := seen(history, result.X); result.Value != worst || d.Func(result.X, result.Y) != worst {
					t.Errorf("%s: it reports %v, and has seen %v", where, result.Value, worst)
				}
				if !result.Unsafe && (result.Checked != (budget >= 300) || result.Checked == (result.CheckNeeds > 0)) {
					t.Errorf("%s: checked is %t, and a check needs %d", where, result.Checked, result.CheckNeeds)
				}
				if !result.Checked {
					continue
				}
				runs++
				if truth := d.truth(result.X); result.Value < 0.95*truth {
					t.Logf("%s: it reports %v, and the truth is %v", where, result.Value, truth)
					wrong++
				}
			}
		}
	}
	if 100*wrong > 3*runs {
		t.Errorf("%d of %d checked values are over 5%% too low", wrong, runs)
	}
}

func TestMoreBudgetKeepsWhatWasLearned(t *testing.T) {
	for _, d := range designs() {
		for seed := range uint64(3) {
			before, history := d.solve(t, solver.WorstCaseSettings{Budget: 1600, Seed: seed})
			for _, budget := range []int{1600, 1630, 1900, 3000} {
				_, faced := seen(history, before.X)
				var after solver.Result
				after, history = d.solve(t, solver.WorstCaseSettings{Budget: budget, Seed: seed, Earlier: history})
				worst, cases := seen(history, after.X)
				earlier, _ := seen(history, before.X)
				if after.Value != worst || after.Value > earlier || cases < faced || !after.Checked ||
					d.truth(after.X) > 1.05*d.truth(before.X) {
					t.Errorf("%s, seed %d, budget %d: %v in %d cases gives way to %v in %d",
						d.name, seed, budget, earlier, faced, after.Value, cases)
				}
				points := map[string]bool{}
				for _, e := range history.Evaluations {
					points[fmt.Sprint(e.X, e.Y)] = true
				}
				if len(points) != len(history.Evaluations) || after.Evaluations != len(points) || len(points) > budget {
					t.Errorf("%s: %d evaluations of %d points count as %d",
						d.name, len(history.Evaluations), len(points), after.Evaluations)
				}
				before = after
			}
		}
	}
}

func TestAStartThatIsBestIsNotGivenUpForWorse(t *testing.T) {
	for _, d := range designs() {
		best, _ := d.solve(t, solver.WorstCaseSettings{Budget: 8000})
		for _, budget := range []int{300, 2000} {
			for seed := range uint64(2) {
				result, err := solver.WorstCase(t.Context(), d.Game, best.X, d.YBounds.Lower,
					solver.WorstCaseSettings{Budget: budget, Seed: seed})
				if err != nil || d.truth(result.X) > 1.02*d.truth(best.X) {
					t.Errorf("%s, budget %d: from %v to %v; %v",
						d.name, budget, d.truth(best.X), d.truth(result.X), err)
				}
			}
		}
	}
}

// The second game is safe within 0.03 of (0.7, 0.6), or in three thousandths of the box.
func TestASmallSafeRegionIsFound(t *testing.T) {
	unit := [2]float64{0, 1}
	island := design{"island",
		solver.Game{XBounds: box(2, unit), YBounds: box(1, unit), Func: func(x, y []float64) float64 {
			if margin := 0.03 + 0.5*(1-y[0]) - math.Hypot(x[0]-0.7, x[1]-0.6); margin > 0 {
				return 1 / margin
			}
			return math.Inf(1)
		}}}
	for _, d := range []design{designs()[5], island} {
		for seed := range uint64(15) {
			result, _ := d.solve(t, solver.WorstCaseSettings{Budget: 1000, Seed: seed})
			if result.Unsafe || math.IsInf(d.truth(result.X), 1) {
				t.Errorf("%s, seed %d: no safe design, but %v", d.name, seed, result.X)
			}
		}
	}
}

func TestARegionOfFailuresAndEqualValuesAreReported(t *testing.T) {
	unit := [2]float64{0, 1}
	solve := func(seed uint64, f func(x, y []float64) float64) solver.Result {
		game := solver.Game{Func: f, XBounds: box(1, unit), YBounds: box(1, unit)}
		result, _ := solver.WorstCase(t.Context(), game, []float64{0.5}, []float64{0.5},
			solver.WorstCaseSettings{Budget: 2000, Seed: seed})
		return result
	}
	for seed := range uint64(5) {
		holed := solve(seed, func(x, y []float64) float64 { return sq(x[0]-y[0]) + 0*math.Sqrt(0.7-y[0]) })
		if r := holed.Failed; r == nil || r.Lower[0] < 0.7 || r.Lower[0] > 0.73 || r.Upper[0] != 1 || holed.Flat {
			t.Errorf("failures above 0.7 give the region %+v", r)
		}
		elsewhere := solve(seed, func(x, y []float64) float64 { return sq(x[0]-y[0]) + 0*math.Sqrt(0.7-x[0]) })
		if elsewhere.Failed != nil || elsewhere.Failures == 0 {
			t.Errorf("failures far from the answer give the region %+v", elsewhere.Failed)
		}
		if !solve(seed, func(_, _ []float64) float64 { return 0 }).Flat {
			t.Error("a constant is not reported")
		}
	}
}

// The clock here is synctest's, which moves only while the objective sleeps.
func TestBatchesKeepEightWorkersBusy(t *testing.T) {
	for _, d := range []design{designs()[2], designs()[5]} {
		var answers []string
		for workers, speed := range map[int]float64{1: 1, 8: 6} {
			synctest.Test(t, func(t *testing.T) {
				game := d.Game
				began := time.Now()
				mu := sync.Mutex{}
				game.Func = func(x, y []float64) float64 {
					time.Sleep(time.Second)
					mu.Lock()
					defer mu.Unlock()
					return d.Func(x, y)
				}
				result, _ := solver.WorstCase(t.Context(), game, d.XBounds.Upper, d.YBounds.Lower,
					solver.WorstCaseSettings{Budget: 1000, Workers: workers, Batch: 8})
				if got := float64(result.Evaluations) / time.Since(began).Seconds(); got < speed || !result.Checked {
					t.Errorf("%s: %d workers make %.1f evaluations at a time; checked is %t",
						d.name, workers, got, result.Checked)
				}
				answers = append(answers, fmt.Sprint(result.X, result.Value))
			})
		}
		if answers[0] != answers[1] {
			t.Errorf("the workers change the answer: %q", answers)
		}
	}
}

func TestAStallEndsWithACheckedAnswer(t *testing.T) {
	result, _ := designs()[2].solve(t, solver.WorstCaseSettings{Budget: 100_000, Stall: 500})
	if result.Status != solver.Stalled || !result.Checked || result.Evaluations > 10_000 || result.Value > 8.74 {
		t.Errorf("%+v", result)
	}
}
