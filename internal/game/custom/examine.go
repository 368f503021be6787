package custom

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
)

// examine checks a definition, and notes what the game offers.
func (g *Game) examine(_ context.Context, d Definition) error {
	s, random := newScaled(d, 1), rng.New(0)
	for _, side := range []scale{s.x, s.y} {
		for i, v := range side.Start {
			if !(side.Bounds.Lower[i] <= v && v <= side.Bounds.Upper[i] && side.unit[i] > 0) {
				return errors.New("the start is outside the bounds, or is no number; move it, or widen them")
			}
		}
	}
	first := s.value(s.x.Start, s.y.Start, 0)
	switch {
	case !portable.Finite(first):
		return fmt.Errorf("f is %v at the start; choose a start at which it is finite", first)
	case s.value(s.x.Start, s.y.Start, 0) != first:
		return errors.New(
			"f gives two values at one point; let it take the argument seed, and all its randomness from that")
	}
	g.Noisy, g.Scored, g.Gradients = d.Noisy, d.Score != nil, d.GradX != nil && d.GradY != nil
	g.Boxed, g.Planar = s.x.boxed && s.y.boxed, len(s.x.Start) == 1 && len(s.y.Start) == 1
	g.Spread = s.spreadOfValues(random)
	if g.Scored {
		d.Score(d.X.Start, d.Y.Start) // a fault in it shows now, and not after the first run
	}
	if !g.Gradients {
		return nil
	}
	seed := func() uint32 { return 0 }
	return cmp.Or(s.checkGradient("grad_x", 0, s.gradient(d.GradX, s.x, seed), random),
		s.checkGradient("grad_y", 1, s.gradient(d.GradY, s.y, seed), random))
}

// spreadOfValues is the median distance of the values from their median, at random points.
func (s scaled) spreadOfValues(random *rng.Source) float64 {
	const points = 51
	var values []float64
	for range points {
		if v := s.value(s.x.draw(random), s.y.draw(random), 0); portable.Finite(v) {
			values = append(values, v)
		}
	}
	middle := stats.Median(values)
	for i, v := range values {
		values[i] = math.Abs(v - middle)
	}
	if spread := stats.Median(values); spread > 0 {
		return spread
	}
	return 1
}

// checkGradient compares one player's gradient with central differences, along random directions near the start.
// A kink or a failure may lie at one such place, so a minority of them may disagree.
func (s scaled) checkGradient(name string, player int, gradient gda.Gradient, random *rng.Source) error {
	const places, nearness = 5, 0.25
	mismatches := 0
	for range places {
		var point [2][]float64
		for p, side := range []scale{s.x, s.y} {
			point[p] = side.draw(random)
			portable.Scale(point[p], nearness)
			portable.AddScaled(point[p], 1-nearness, side.Start)
		}
		own := []scale{s.x, s.y}[player]
		grad, direction := make([]float64, len(own.Start)), make([]float64, len(own.Start))
		gradient(grad, point[0], point[1])
		random.Direction(direction)
		for i := range direction {
			if own.Bounds.Lower[i] == own.Bounds.Upper[i] {
				direction[i] = 0
			}
		}
		slope := portable.Dot(grad, direction)
		difference, agrees := s.difference(point, player, direction, slope, portable.Norm(grad))
		if !agrees {
			mismatches++
		}
		if 2*mismatches > places {
			return fmt.Errorf("%s is not the gradient of f: along one direction it gives the slope %.4g, "+
				"and finite differences give %.4g; mend it, or leave both gradients out", name, slope, difference)
		}
	}
	return nil
}

// difference tries steps from those that suit float64 to those that suit float32, until one gives a slope.
func (s scaled) difference(point [2][]float64, player int, direction []float64, slope, norm float64) (float64, bool) {
	const tolerance = 0.01
	var difference float64
	for _, step := range []float64{1e-6, 1e-2, 1e-3, 1e-4} {
		at := func(move float64) float64 {
			moved := point
			moved[player] = slices.Clone(point[player])
			portable.AddScaled(moved[player], move, direction)
			return s.value(moved[0], moved[1], 0)
		}
		difference = (at(step) - at(-step)) / (2 * step)
		typical := max(math.Abs(slope), norm/math.Sqrt(float64(len(direction))))
		if math.Abs(difference-slope) <= tolerance*typical || !portable.Finite(difference) {
			return difference, true
		}
	}
	return difference, false
}
