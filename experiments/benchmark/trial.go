package main

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/solver"
)

// trial is one run. Every method sees both boxes as the unit cube.
type trial struct {
	problem
	settings methods.Solver
	budget   int
	seed     uint64
	noise    float64 // as a share of the problem's spread
	traced   bool
}

func (t trial) table() string {
	if t.noise > 0 {
		return "noisy"
	}
	return "runs"
}

// spread is the median distance of a problem's values from their median, at random points.
func (p problem) spread() float64 {
	random := rng.New(0)
	values := make([]float64, 101)
	if p.hasCliffs() { // most points are unstable, and say nothing of the others
		values = make([]float64, 1001)
	}
	for i := range values {
		values[i] = p.f(uniform(p.x, random), uniform(p.y, random))
	}
	values = slices.DeleteFunc(values, func(v float64) bool { return v >= unstablePenalty && p.hasCliffs() })
	middle := stats.Median(values)
	for i, v := range values {
		values[i] = math.Abs(v - middle)
	}
	return stats.Median(values)
}

// marks returns the evaluations at which the curve has a point.
func (t trial) marks() []int {
	const perDecade, first = 2, 100
	if !t.traced {
		return nil
	}
	return slices.DeleteFunc(harness.Thin(t.budget, perDecade), func(n int) bool { return n < min(first, t.budget) })
}

// offer returns the problem as a method sees it, from a random start.
func (t trial) offer() methods.Problem {
	random := rng.New(t.seed)
	x := uniform(t.x, random)
	y := uniform(t.y, random)
	p := methods.Problem{
		X:      methods.Player{Start: toUnit(x, t.x), Bounds: box(len(x), 0, 1)},
		Y:      methods.Player{Start: toUnit(y, t.y), Bounds: box(len(y), 0, 1)},
		Budget: t.budget, Seed: t.seed,
	}
	deviation := 0.0
	if t.noise > 0 {
		p.Noise = methods.PerCall
		deviation = t.noise * t.spread()
	}
	p.Value = func(u, v []float64) float64 {
		value := t.f(fromUnit(x, u, t.x), fromUnit(y, v, t.y))
		if deviation > 0 {
			value += float64(deviation * random.Normal())
		}
		return value
	}
	return p
}

func (t trial) run(ctx context.Context) (harness.Rows, error) {
	rows := harness.Rows{}
	regret := func(u []float64) float64 { return t.regret(fromUnit(make([]float64, len(u)), u, t.x)) }
	outcome, err := methods.Play(ctx, t.settings, t.offer(), methods.Curve{
		Costs: t.marks(),
		Record: func(mark int, at methods.Reading) {
			rows.Add("curves", results.Int(mark), results.Short(regret(at.X)))
		},
	})
	status := harness.OK
	switch {
	case errors.Is(err, solver.ErrStart): // a local method cannot leave an unstable start
		status = harness.Diverged
		outcome.X = t.offer().X.Start
	case err != nil:
		return nil, err
	case outcome.Diverged:
		status = harness.Diverged
	}
	if slices.ContainsFunc(outcome.X, func(u float64) bool { return !(u >= 0 && u <= 1) }) {
		return nil, errors.New("the method's answer is outside the bounds")
	}
	rows.Add(t.table(), status, results.Number(regret(outcome.X)), results.Int(outcome.Values))
	return rows, nil
}
