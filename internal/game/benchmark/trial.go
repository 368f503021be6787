package benchmark

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/solver"
)

// Trial is one run. Every method sees both boxes as the unit cube.
type Trial struct {
	Problem
	Budget int
	Seed   uint64
	// Noise is the deviation of each value's error, as a fraction of the problem's spread.
	Noise float64
	// Marks is the evaluations at which the curve has a point.
	Marks []int
}

// Outcome is the regret of a method's answer: its true worst case, minus the min-max value.
type Outcome struct {
	Regret      float64
	Curve       []float64 // the regret at each mark
	Evaluations int
	Diverged    bool
}

// SeedOf returns seed i of a problem. All methods and budgets share it, and so the start.
func (p Problem) SeedOf(base uint64, i int) uint64 { return rng.Derive(base, p.Name, strconv.Itoa(i)) }

// Scores are taken on the logarithm of the regret, which is held between these. An unsafe design has an infinite one.
const (
	Floor   = 1e-10
	Ceiling = 1e6
)

// LogRegret is that logarithm, to the base 10.
func LogRegret(regret float64) float64 {
	return portable.Log(min(max(regret, Floor), Ceiling)) / math.Ln10
}

// spread is the median distance of a problem's values from their median, at random points.
func (p Problem) spread() float64 {
	random := rng.New(0)
	values := make([]float64, 101)
	if p.HasCliffs() { // most points are unstable, and say nothing of the others
		values = make([]float64, 1001)
	}
	for i := range values {
		values[i] = p.f(uniform(p.x, random), uniform(p.y, random))
	}
	values = slices.DeleteFunc(values, func(v float64) bool { return v >= unstablePenalty && p.HasCliffs() })
	middle := stats.Median(values)
	for i, v := range values {
		values[i] = math.Abs(v - middle)
	}
	return stats.Median(values)
}

// problem returns the problem as a method sees it, from a random start.
func (t Trial) problem() methods.Problem {
	random := rng.New(t.Seed)
	x := uniform(t.x, random)
	y := uniform(t.y, random)
	p := methods.Problem{
		X:     methods.Player{Start: toUnit(x, t.x), Bounds: box(len(x), 0, 1)},
		Y:     methods.Player{Start: toUnit(y, t.y), Bounds: box(len(y), 0, 1)},
		Limit: methods.Limit{Budget: t.Budget}, Seed: t.Seed,
	}
	deviation := 0.0
	if t.Noise > 0 {
		p.Noise = methods.PerCall
		deviation = t.Noise * t.spread()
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

// Run plays the trial by a method.
func (t Trial) Run(ctx context.Context, settings methods.Solver) (o Outcome, _ error) {
	regret := func(u []float64) float64 { return t.regret(fromUnit(make([]float64, len(u)), u, t.x)) }
	played, err := methods.Play(ctx, settings, t.problem(), methods.Curve{
		Costs:  t.Marks,
		Record: func(_ int, at methods.Checkpoint) { o.Curve = append(o.Curve, regret(at.X)) },
	})
	switch {
	case errors.Is(err, solver.ErrStart): // a local method cannot leave an unstable start
		played.Diverged = true
		played.X = t.problem().X.Start
	case err != nil:
		return o, err
	}
	if slices.ContainsFunc(played.X, func(u float64) bool { return !(u >= 0 && u <= 1) }) {
		return o, errors.New("the method's answer is outside the bounds")
	}
	return Outcome{regret(played.X), o.Curve, played.Values, played.Diverged}, nil
}
