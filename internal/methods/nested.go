package methods

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/palette"
)

var nested = Method{
	Name: "nested", Label: "nested Nelder-Mead", Color: palette.Purple, Needs: Values, Boxed: true,
	Only: []string{"benchmark"},
	Candidates: func(game Traits) []Solver {
		inners := []float64{0.5, 1, 0.125, 0.25, 0.35, 0.7, 2, 4}
		if game.Noise == PerCall {
			inners = []float64{0.25, 1, 0.125, 0.5, 0.35, 0.7, 2, 4}
		}
		return each(inners, func(inner float64) Solver { return &Nested{inner} })
	},
}

// Nested runs gonum's Nelder-Mead for x on the maximum that another finds for
// y. Each inner search starts at the better of the last maximiser and a random
// point, and the outer one restarts at random until the budget is spent.
// It works in the unit cube.
type Nested struct {
	// Inner times the root of the budget is what it spends on each maximum.
	Inner float64
}

// Solve implements [Solver].
func (s *Nested) Solve(ctx context.Context, p Problem) error {
	if p.X.Bounds.Upper == nil || p.Y.Bounds.Upper == nil {
		return errors.New("nested needs bounds on both players; leave it out of -methods")
	}
	random := rng.New(rng.Derive(p.Seed, "nested"))
	left := p.Budget
	inner := min(max(int(s.Inner*math.Sqrt(float64(left))), 5), left)
	draw := func(n int) []float64 {
		point := make([]float64, n)
		for i := range point {
			point[i] = random.Float64()
		}
		return point
	}
	last, least := p.Y.Start, math.Inf(1)
	worst := func(x []float64) float64 {
		negated := func(y []float64) float64 {
			left--
			return finite(-p.Value(x, y), math.MaxFloat64)
		}
		if other := draw(len(last)); negated(other) < negated(last) {
			last = other
		}
		var value float64
		last, value = nelderMead(negated, last, inner-2)
		if -value < least {
			least = -value
			p.EndEpoch(x, last)
		}
		return -value
	}
	for start := p.X.Start; left >= inner && ctx.Err() == nil; start = draw(len(start)) {
		nelderMead(worst, start, left/inner)
	}
	return ctx.Err()
}

// nelderMead minimises over the unit cube, into which it folds each point as by mirrors.
func nelderMead(f func([]float64) float64, start []float64, budget int) (best []float64, least float64) {
	best, least = slices.Clone(start), math.Inf(1)
	folded := slices.Clone(start)
	drive(&optimize.NelderMead{SimplexSize: 0.2}, func(x []float64) float64 {
		for i, v := range x {
			folded[i] = math.Abs(v - float64(2*math.Round(v/2)))
		}
		value := f(folded)
		if value < least {
			least = value
			copy(best, folded)
		}
		return value
	}, start, budget, &optimize.FunctionConverge{Absolute: 1e-12, Iterations: 20 * len(start)})
	return best, least
}

// drive evaluates the points that optimize.Minimize would. That passes each one
// through four goroutines, which takes far longer than these objectives do.
func drive(method optimize.Method, f func([]float64) float64, start []float64, budget int, end optimize.Converger) {
	asked := make(chan optimize.Task, 1)
	answered := make(chan optimize.Task, 1)
	method.Init(len(start), 1)
	end.Init(len(start))
	go method.Run(asked, answered, []optimize.Task{{Location: &optimize.Location{X: slices.Clone(start)}}})
	defer close(answered)
	defer func() { answered <- optimize.Task{Op: optimize.PostIteration} }()
	for task := range asked {
		if budget <= 0 || task.Op == optimize.MethodDone ||
			task.Op == optimize.MajorIteration && end.Converged(task.Location) != optimize.NotTerminated {
			return
		}
		if task.Op == optimize.FuncEvaluation {
			task.F = f(task.X)
			budget--
		}
		answered <- task
	}
}
