package solver_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/solver"
)

// transfers moves an amount from one variable to the next, so the sum of all stays as it is.
type transfers struct {
	drawn   []solver.Direction
	from    []float64
	step    float64
	visited int
}

func (t *transfers) Draw(x []float64, step float64, _ uint64) []solver.Direction {
	t.drawn, t.from, t.step = nil, slices.Clone(x), step
	for i := range x {
		parts := []solver.Part{{Start: i, Values: []float64{1}}, {Start: (i + 1) % len(x), Values: []float64{-1}}}
		t.drawn = append(t.drawn, solver.Direction{Parts: parts, Scale: 1}, solver.Direction{Parts: parts, Scale: -1})
	}
	return t.drawn
}

func (t *transfers) Visit(i int) { t.visited = i }

func ExamplePollSet() {
	cost := func(x []float64) float64 { return x[0]*x[0] + 2*x[1]*x[1] + 2*x[2]*x[2] }
	problem := solver.Problem{Func: cost, Polls: &transfers{}}
	r, _ := solver.Minimize(context.Background(), problem, []float64{0, 0, 1}, solver.Settings{})
	fmt.Printf("%.3f\n", r.X)
	// Output: [0.500 0.250 0.250]
}

func TestAPollSetIsToldEachTrialPoint(t *testing.T) {
	var answers [][]float64
	for _, workers := range []int{1, 4} {
		xs, ys := &transfers{visited: solver.NoTrial}, &transfers{visited: solver.NoTrial}
		trials := 0
		check := func(polls *transfers, point []float64) {
			if polls.visited == solver.NoTrial {
				return
			}
			trials++
			want, d := slices.Clone(polls.from), polls.drawn[polls.visited]
			for _, part := range d.Parts {
				want[part.Start] += float64(polls.step * d.Scale * part.Values[0])
			}
			if !slices.Equal(point, want) {
				t.Fatalf("direction %d leads to %v, but the objective is asked for %v", polls.visited, want, point)
			}
		}
		game := solver.Game{XPolls: xs, YPolls: ys, Func: func(x, y []float64) float64 {
			check(xs, x)
			check(ys, y)
			return x[0]*x[0] + x[1]*x[1] + x[2]*x[2] + x[0]*y[0] - y[0]*y[0] - y[1]*y[1] - y[2]*y[2]
		}}
		r, err := solver.MinMax(t.Context(), game, []float64{1, 2, -3}, []float64{0, 1, -1},
			solver.GameSettings{Workers: workers, Budget: 20_000})
		if err != nil || trials != r.Evaluations-1 || math.Abs(r.Value) > 1e-6 {
			t.Errorf("%d of the evaluations were announced: %+v, %v", trials, r, err)
		}
		answers = append(answers, r.X)
	}
	if !slices.Equal(answers[0], answers[1]) {
		t.Errorf("the workers change the answer: %v", answers)
	}
}

type fixedSet []solver.Direction

func (s fixedSet) Draw([]float64, float64, uint64) []solver.Direction { return s }
func (fixedSet) Visit(int)                                            {}

func TestAPollSetTakesItsBestPointWithinTheBounds(t *testing.T) {
	one := []solver.Part{{Values: []float64{1}}}
	problem := solver.Problem{
		Func: func(x []float64) float64 { return -x[0] }, Bounds: solver.Bounds{Upper: []float64{5}},
		Polls: fixedSet{{Parts: one, Scale: 2}, {Parts: one, Scale: 9}, {Parts: one, Scale: 3}},
	}
	r, err := solver.Step(t.Context(), problem, []float64{0}, solver.Settings{Search: solver.Search{MaxStep: 1}})
	if err != nil || r.X[0] != 5 || r.Evaluations != 4 {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestAFaultyPollSetGetsAnError(t *testing.T) {
	one := []solver.Part{{Values: []float64{1}}}
	for want, c := range map[string]struct {
		polls  fixedSet
		search solver.Search
	}{
		"no direction":     {polls: fixedSet{}},
		"no Scale":         {polls: fixedSet{{Parts: one}}},
		"keep it within":   {polls: fixedSet{{Parts: []solver.Part{{Start: 1, Values: []float64{1}}}, Scale: 1}}},
		"SearchStep unset": {fixedSet{{Parts: one, Scale: 1}}, solver.Search{Metric: true}},
	} {
		problem := solver.Problem{Func: func(x []float64) float64 { return x[0] }, Polls: c.polls}
		_, err := solver.Minimize(t.Context(), problem, []float64{0}, solver.Settings{Search: c.search})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
