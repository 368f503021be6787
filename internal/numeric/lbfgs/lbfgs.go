// Package lbfgs is a limited-memory BFGS method that gives the same bits on every processor.
package lbfgs

import (
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Minimize minimises a smooth convex function of n variables from zero, until its
// gradient's norm is at most tolerance. f returns the value and sets the gradient.
// gonum's version sums in an order that depends on the processor, which would
// change the tables.
func Minimize(ctx context.Context, f func(grad, x []float64) float64, n int, tolerance float64) []float64 {
	const memory, mostSteps = 15, 1000
	var pairs []secant
	x := make([]float64, n)
	grad := make([]float64, n)
	value := f(grad, x)
	for step := 0; step < mostSteps && portable.Norm(grad) > tolerance && ctx.Err() == nil; step++ {
		direction := descent(grad, pairs)
		next := make([]float64, n)
		nextGrad := make([]float64, n)
		for length, slope := 1.0, portable.Dot(direction, grad); ; length /= 2 {
			if length < 1e-12 { // rounding hides any further gain
				return x
			}
			copy(next, x)
			portable.AddScaled(next, length, direction)
			if v := f(nextGrad, next); v < value+float64(1e-4*length*slope) {
				value = v
				break
			}
		}
		pair := secant{slices.Clone(next), slices.Clone(nextGrad)}
		portable.AddScaled(pair.move, -1, x)
		portable.AddScaled(pair.change, -1, grad)
		x, grad = next, nextGrad
		if pair.bend() > 0 {
			pairs = append(pairs[max(0, len(pairs)+1-memory):], pair)
		}
	}
	return x
}

// secant is a step, and the change in the gradient over it.
type secant struct{ move, change []float64 }

func (s secant) bend() float64 { return portable.Dot(s.move, s.change) }

// descent returns the quasi-Newton step, by the two-loop recursion.
func descent(grad []float64, pairs []secant) []float64 {
	d := slices.Clone(grad)
	shares := make([]float64, len(pairs))
	scale := 1 / portable.Norm(grad)
	for i, p := range slices.Backward(pairs) {
		shares[i] = portable.Dot(p.move, d) / p.bend()
		portable.AddScaled(d, -shares[i], p.change)
	}
	if len(pairs) > 0 {
		last := pairs[len(pairs)-1]
		scale = last.bend() / portable.Dot(last.change, last.change)
	}
	portable.Scale(d, scale)
	for i, p := range pairs {
		portable.AddScaled(d, shares[i]-portable.Dot(p.change, d)/p.bend(), p.move)
	}
	portable.Scale(d, -1)
	return d
}
