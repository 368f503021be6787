package descent

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
	"github.com/dsminmax/dsminmax/internal/worstcase/minimax"
)

// solve returns the best step under the cuts, and sets Expected. It fails if they have no slope.
func (e *Exchange) solve() (proposal minimax.Solution, ok bool) {
	problem, unit, ok := e.problem()
	if !ok {
		return proposal, false
	}
	proposal = wholeStep(problem, e.xs, e.Centre.X, e.freeAxes())
	// While a dearer violation would shrink, the price is too low for the constraints to bind.
	const dearer, mostPrice, shrinks = 10, 1e9, 0.9
	for proposal.Violation > leastMargin/10 && e.price < mostPrice*e.scale.Spreads[0] {
		problem.Price *= dearer
		stricter := wholeStep(problem, e.xs, e.Centre.X, e.freeAxes())
		now := problem.After(make([]float64, len(proposal.Step))).Violation
		if now-proposal.Violation >= shrinks*(now-stricter.Violation) && stricter.Violation > leastMargin/10 {
			break
		}
		proposal = stricter
		e.price *= dearer
	}
	proposal.Value = e.Centre.Value() + float64(unit*proposal.Value)
	for j, c := range e.cuts {
		if c.output > 0 {
			proposal.Weights[j] *= unit
		}
	}
	e.Expected = e.merit(e.Centre) - proposal.Value - float64(e.price*proposal.Violation)
	return proposal, portable.Finite(e.Expected)
}

// problem returns the model of a step, with values counted from the centre's, in a unit that makes the
// steepest slope 1.
func (e *Exchange) problem() (p minimax.Problem, unit float64, ok bool) {
	top, topSlope := math.Inf(-1), 0.0
	for _, c := range e.cuts {
		plane := e.plane(c)
		p.Planes = append(p.Planes, plane)
		steepness := portable.Norm(plane.Slope)
		switch {
		case !plane.Constraint:
			unit = max(unit, steepness)
			if plane.Height > top {
				top, topSlope = plane.Height, steepness
			}
		case plane.Height > 0:
			unit = max(unit, steepness*e.scale.Spreads[0])
		}
	}
	if !(unit > 0 && portable.Finite(unit)) || math.IsInf(top, 0) {
		return p, 0, false
	}
	p.Planes = append(p.Planes, e.mirrors(p.Planes)...)
	for j := range p.Planes {
		if plane := &p.Planes[j]; !plane.Constraint {
			plane.Height = (plane.Height - e.Centre.Value()) / unit
			portable.Scale(plane.Slope, 1/unit)
		}
	}
	if e.quadratic.damping == 0 {
		e.quadratic.damping = cmp.Or(topSlope, unit) / e.stride
	}
	const leastDamping = 1e-9 // keeps the model positive definite in spite of rounding
	e.quadratic.damping = max(e.quadratic.damping, leastDamping*cmp.Or(topSlope, unit))
	n := e.xs.Dim()
	p.Price = e.price / unit
	p.Hessian = scaledIdentity(n, e.quadratic.damping/unit)
	for i, row := range e.quadratic.hessian {
		portable.AddScaled(p.Hessian[i], 1/unit, row)
	}
	p.Lower = make([]float64, n)
	p.Upper = make([]float64, n)
	const growth, leastReach = 8, 1e-3 // of a step beside the last
	reach := max(growth*e.stride, leastReach)
	for _, i := range e.freeAxes() {
		down, up := e.xs.Room(e.Centre.X, i)
		own := max(reach, e.xs.Grain(i))
		p.Lower[i], p.Upper[i] = max(down, -own), min(up, own)
	}
	return p, unit, true
}

// wholeStep solves a problem, and then rounds each variable that takes whole numbers, in
// turn, with the others solved for anew. If that is no gain, those variables stay.
func wholeStep(p minimax.Problem, xs *localsearch.Box, from []float64, axes []int) minimax.Solution {
	solution := p.Solve()
	whole := slices.DeleteFunc(axes, func(i int) bool { return xs.Grain(i) == 0 })
	if len(whole) == 0 {
		return solution
	}
	p.Lower = slices.Clone(p.Lower)
	p.Upper = slices.Clone(p.Upper)
	for _, i := range whole {
		rounded := xs.Offset(from, xs.Moved(from, i, solution.Step[i]), i)
		p.Lower[i], p.Upper[i] = rounded, rounded
		solution = p.Solve()
	}
	for _, i := range whole {
		p.Lower[i], p.Upper[i] = 0, 0
	}
	staying := p.Solve()
	if staying.Value+float64(p.Price*staying.Violation) <= solution.Value+float64(p.Price*solution.Violation) {
		return staying
	}
	return solution
}

// mirrors returns the objective's planes mirrored in zero, if it has never been negative.
// A plane that falls through zero must then turn, as that of an absolute error does. Without
// them, each side of such a kink would cost a step and a cut of its own.
func (e *Exchange) mirrors(planes []minimax.Plane) (mirrored []minimax.Plane) {
	if !e.archive.NeverNegative() {
		return nil
	}
	for _, p := range planes {
		if !p.Constraint {
			image := minimax.Plane{Height: -math.Abs(p.Height), Slope: slices.Clone(p.Slope)}
			if p.Height < 0 {
				image.Height = min(-p.Height, e.Centre.Value())
			}
			portable.Scale(image.Slope, -1)
			mirrored = append(mirrored, image)
		}
	}
	return mirrored
}
