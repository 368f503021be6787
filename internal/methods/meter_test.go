package methods

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/solver"
)

// greedy heeds no limit. Each of its epochs takes two values and a gradient, and adds 1 to x.
type greedy struct{}

func (greedy) Solve(ctx context.Context, p Problem) error {
	x, y := p.X.Start, p.Y.Start
	for ctx.Err() == nil {
		p.Value(x, y)
		p.MinLoss(x, y)
		p.GradX(make([]float64, 1), x, y)
		x[0]++
		p.EndEpoch(x, y)
	}
	return ctx.Err()
}

func TestTheMeterCountsAndEnforcesTheBudget(t *testing.T) {
	for budget, want := range map[int]Usage{
		15: {Epochs: 3, Values: 6, Gradients: 3},
		16: {Epochs: 3, Values: 7, Gradients: 3},
		19: {Epochs: 3, Values: 8, Gradients: 3},
		20: {Epochs: 4, Values: 8, Gradients: 4},
	} {
		p := bilinear(0)
		calls := 0
		p.Value = func(_, _ []float64) float64 {
			calls++
			return 0
		}
		p.MinLoss = p.Value
		p.Budget = budget
		o, err := Play(t.Context(), greedy{}, p, Curve{})
		if err != nil || o.Usage != want || calls != want.Values || o.X[0] != float64(1+want.Epochs) || o.Diverged {
			t.Errorf("budget %d: got %+v after %d calls, want %+v; %v", budget, o, calls, want, err)
		}
	}
}

func TestTheMeterRecordsEachMarkOnce(t *testing.T) {
	p := bilinear(0)
	p.MinLoss = p.Value
	p.Budget = 20
	var got []string
	_, err := Play(t.Context(), greedy{}, p, Curve{
		Epochs: []int{0, 2, 9},
		Costs:  []int{6, 99},
		Record: func(mark int, r Checkpoint) { got = append(got, fmt.Sprint(mark, r.Cost(), r.X)) },
	})
	want := []string{"0 0 [1]", "6 6 [2]", "2 10 [3]", "9 20 [5]", "99 20 [5]"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("the marks, costs and points are %q, want %q; %v", got, want, err)
	}
}

func TestAGradientMethodSpendsItsBudget(t *testing.T) {
	for _, name := range []string{"gda", "adam", "extragradient", "multistep", "zo-gda"} {
		p := bilinear(0)
		p.Budget = 360
		o, err := Play(t.Context(), Named(name).Candidates(Traits{})[0], p, Curve{})
		if err != nil || o.Cost() != p.Budget || o.Cost()%o.Epochs != 0 {
			t.Errorf("%s: %+v; %v", name, o.Usage, err)
		}
	}
}

func TestDivergenceIsAnOutcomeAndAnInterruptIsAnError(t *testing.T) {
	if o, err := Play(t.Context(), PlainGDA(1e100), bilinear(10), Curve{}); err != nil || !o.Diverged {
		t.Errorf("got %+v; %v", o, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Play(ctx, greedy{}, bilinear(10), Curve{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestMovesNameEverythingUnlessEachPointWasAnnounced(t *testing.T) {
	var m Moves
	point := make([]float64, 9)
	var got []int
	take := func(announce bool) {
		if announce {
			m.Moved([]solver.Span{{End: 1}}, nil)
		}
		inX, _ := m.Take(point, point)
		got = append(got, inX[0].End)
	}
	for _, announce := range []bool{true, false, true, true} {
		take(announce)
	}
	m.Forget()
	take(true)
	if want := []int{1, 9, 9, 1, 9}; !slices.Equal(got, want) {
		t.Errorf("the spans end at %v, want %v", got, want)
	}
}
