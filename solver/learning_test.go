package solver_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/solver"
)

// valley has curvatures from 1 to 10⁶, along directions that no axis follows.
func valley(x []float64) float64 {
	mean := total(len(x), func(i int) float64 { return x[i] - 1 }) / float64(len(x))
	return total(len(x), func(i int) float64 {
		return math.Pow(1e6, float64(i)/float64(len(x)-1)) * sq(x[i]-1-2*mean)
	})
}

func TestTheMetricAndTheSearchStepEachHelp(t *testing.T) {
	reached := func(f func([]float64) float64, n, budget int, metric, searchStep bool) float64 {
		search := solver.Search{
			Forcing: 1e-9, Directions: solver.RandomSphere, Pairs: 8, Metric: metric, SearchStep: searchStep,
		}
		result, err := solver.Minimize(t.Context(), solver.Problem{Func: f}, make([]float64, n),
			solver.Settings{Search: search, Budget: budget, Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		return f(result.X)
	}
	if plain, learned := reached(valley, 8, 20_000, false, false),
		reached(valley, 8, 20_000, true, false); plain < 0.01 || learned > 1e-9 {
		t.Errorf("in a valley the paper's poll reaches %g, and the metric %g", plain, learned)
	}
	if plain, combined := reached(bowl, 30, 3000, false, false),
		reached(bowl, 30, 3000, false, true); combined > plain/10 {
		t.Errorf("in a bowl the paper's poll reaches %g, and the search step %g", plain, combined)
	}
}

func TestALearningSearchMovesOnlyOnSufficientDecrease(t *testing.T) {
	const forcing = 50
	last := solver.State{X: make([]float64, 8)}
	step, moves := 1.0, 0
	search := solver.Search{
		Step: step, Forcing: forcing, Directions: solver.RandomSphere, Metric: true, SearchStep: true,
	}
	watch := func(s solver.State) bool {
		if !slices.Equal(s.X, last.X) {
			moves++
			if gain := valley(last.X) - valley(s.X); gain <= forcing*step*step {
				t.Errorf("a gain of %g is accepted at the step size %g", gain, step)
			}
		}
		last.X = slices.Clone(s.X)
		step = s.Step
		return false
	}
	_, err := solver.Minimize(t.Context(), solver.Problem{Func: valley}, make([]float64, 8),
		solver.Settings{Search: search, Budget: 3000, Callback: watch})
	if err != nil || moves < 30 {
		t.Errorf("%d moves; %v", moves, err)
	}
}

func TestUntunedMinMaxSolvesAGameWithManyVariables(t *testing.T) {
	const n = 100
	f := func(x, y []float64) float64 {
		return total(n, func(i int) float64 { return sq(x[i]-1) + (x[i]-1)*y[i] - sq(y[i]) })
	}
	result, err := solver.MinMax(t.Context(), solver.Game{Func: f}, make([]float64, n), make([]float64, n),
		solver.GameSettings{Budget: 30_000})
	if distance := total(n, func(i int) float64 { return sq(result.X[i] - 1) }); err != nil || distance > 1e-4 {
		t.Errorf("x is %g from the saddle, squared; %v", distance, err)
	}
}

// mirror knows the point only through what a Tracker is told.
type mirror struct {
	x, y     []float64
	inX, inY []solver.Span
	copied   int
}

func (m *mirror) Moved(x, y []solver.Span) { m.inX, m.inY = x, y }

func (m *mirror) follow(own, point []float64, spans []solver.Span) {
	for _, span := range spans {
		m.copied += copy(own[span.Start:span.End], point[span.Start:span.End])
	}
}

func TestATrackerIsToldOfEveryMove(t *testing.T) {
	const n = 40
	blocks := []solver.Block{{Len: n / 2, Parts: 5}, {Start: n / 2, Len: n / 2, Parts: 10}}
	for name, search := range map[string]solver.Search{
		"axes":          {Forcing: 1e-3, Iterations: 3},
		"blocks":        {Forcing: 1e-3, Iterations: 3, Directions: solver.RandomSphere, Pairs: 6, Blocks: blocks},
		"first success": {Forcing: 1e-3, Iterations: 3, FirstSuccess: true},
		"metric": {
			Forcing: 1e-3, Iterations: 3, Directions: solver.RandomSphere, Blocks: blocks, Metric: true,
			SearchStep: true,
		},
	} {
		m := &mirror{x: make([]float64, n), y: make([]float64, n)}
		stale, calls := 0, 0
		game := solver.Game{Tracker: m, Func: func(x, y []float64) float64 {
			m.follow(m.x, x, m.inX)
			m.follow(m.y, y, m.inY)
			calls++
			if !slices.Equal(m.x, x) || !slices.Equal(m.y, y) {
				stale++
			}
			return bowl(x) - bowl(y)
		}}
		settings := solver.GameSettings{Min: search, Max: search, Budget: 5000}
		start := slices.Repeat([]float64{-3}, n)
		_, err := solver.MinMax(t.Context(), game, start, start, settings)
		if err != nil || stale > 0 || m.copied > calls*n/2 {
			t.Errorf("%s: %d of %d points are stale, and %d variables were named; %v",
				name, stale, calls, m.copied, err)
		}
		settings.Workers = 2
		_, err = solver.MinMax(t.Context(), game, start, start, settings)
		if err == nil || !strings.Contains(err.Error(), "one worker") {
			t.Errorf("%s: with two workers, got %v", name, err)
		}
	}
}

// On f(x) = -x a step of σ gains σ, which is more than cσ² just if σ < 1/c.
func TestALearningPollAsksForADecreaseThatGrowsWithTheStep(t *testing.T) {
	for step, want := range map[float64]bool{0.3: true, 0.6: false} {
		search := solver.Search{Step: step, Forcing: 2, Metric: true, Iterations: 1}
		result, err := solver.Minimize(t.Context(), solver.Problem{Func: func(x []float64) float64 { return -x[0] }},
			[]float64{0}, solver.Settings{Search: search})
		if err != nil || result.Moved != want {
			t.Errorf("at σ = %v the poll succeeds: %t; %v", step, result.Moved, err)
		}
	}
}

// The first block starts at its minimum and is polled far more often, so its step size collapses first.
func TestASearchWaitsForEveryBlock(t *testing.T) {
	search := solver.Search{
		Forcing: 1e-6, MaxStep: 1, MinStep: 1e-3, SearchStep: true, Directions: solver.RandomSphere,
		Blocks: []solver.Block{{Len: 1, Weight: 20}, {Start: 1, Len: 1}},
	}
	f := func(x []float64) float64 { return sq(x[0]) + sq(x[1]-30) }
	result, err := solver.Minimize(t.Context(), solver.Problem{Func: f},
		[]float64{0, 0}, solver.Settings{Search: search})
	if err != nil || math.Abs(result.X[1]-30) > 0.01 {
		t.Errorf("the search ends at %v; %v", result.X, err)
	}
}
