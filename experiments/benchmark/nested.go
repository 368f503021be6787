package main

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/dsminmax/dsminmax/internal/rng"
)

// nested runs gonum's Nelder-Mead for x on the maximum that another finds for
// y. Each inner search starts at the better of the last maximiser and a random
// point, and the outer one restarts at random until the budget is spent.
func nested(ctx context.Context, c cube) error {
	random, inner := rng.New(rng.Derive(c.seed, "nested")), min(max(int(c.Inner*math.Sqrt(float64(c.budget))), 5), c.budget)
	last, least := c.y0, math.Inf(1)
	worst := func(x []float64) float64 {
		negated := func(y []float64) float64 { return finite(-c.game.Func(x, y), math.MaxFloat64) }
		if other := uniform(c.game.YBounds, random); negated(other) < negated(last) {
			last = other
		}
		var value float64
		if last, value = nelderMead(negated, last, inner-2); -value < least {
			least = -value
			c.answer(x)
		}
		return -value
	}
	for start := c.x0; c.budget-c.used >= inner && ctx.Err() == nil; start = uniform(c.game.XBounds, random) {
		nelderMead(worst, start, (c.budget-c.used)/inner)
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
	asked, answered := make(chan optimize.Task, 1), make(chan optimize.Task, 1)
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
