package adversary

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/minimax"
)

// A peak on a kink is where several smooth facets meet, as at the point that is farthest
// from some sites. The facets' planes show where they meet, and how that point will move.

// Facet is a case on one of the facets around a peak.
type Facet struct {
	archive.Case
	// Weight is its share in the peak's response to a change of the design.
	Weight float64
}

// Facets is the planes around a peak that meet at its top.
type Facets struct {
	Meeting []Facet
	// Step leads to where they meet, at the value Top. It is nil if there are no such planes.
	Step []float64
	Top  float64
}

func (f Facets) cases() (cases []archive.Case) {
	for _, facet := range f.Meeting {
		cases = append(cases, facet.Case)
	}
	return cases
}

// reach is the radii within which the top is looked for.
const reach = 4

// inner returns the axes along which a case is off its bounds, and is no whole number.
func (v *Adversary) inner(y []float64) []int {
	return slices.DeleteFunc(slices.Clone(v.axes), func(i int) bool {
		down, up := v.ys.Room(y, i)
		return down == 0 || up == 0 || v.ys.Grain(i) > 0
	})
}

// around returns cases at a radius from y, on every side of it along some axes.
func (v *Adversary) around(y []float64, axes []int, radius float64) (ys [][]float64) {
	if len(axes) == 1 {
		return [][]float64{v.ys.Moved(y, axes[0], -radius), v.ys.Moved(y, axes[0], radius)}
	}
	// The corners of a pentagon in each plane, turned at random so as not to lie on a kink.
	const corners = 5
	for k := range len(axes) - 1 {
		turn := v.random.Float64()
		for corner := range corners {
			sin, cos := portable.SinCos(2 * math.Pi * (float64(corner) + turn) / corners)
			ys = append(ys, v.ys.Moved(v.ys.Moved(y, axes[k], radius*cos), axes[k+1], radius*sin))
		}
	}
	return ys
}

// Facets measures planes at a radius around a peak.
func (v *Adversary) Facets(d *archive.Design, p Peak, radius float64) Facets {
	const difference = 0.01 // of the radius
	var facets []Facet
	axes := v.inner(p.Y)
	if len(axes) == 0 {
		return Facets{}
	}
	centres := v.around(p.Y, axes, radius)
	var ys [][]float64
	for _, y := range centres {
		ys = append(ys, y)
		for _, i := range axes {
			ys = append(ys, v.ys.Shift(y, i, difference*radius))
		}
	}
	// The step is in radii, and the values are depths below the peak, in units of the steepest fall.
	problem, steepest := minimax.Problem{Price: 1}, 0.0
	for own := range slices.Chunk(v.archive.At(d, ys...), 1+len(axes)) {
		value := own[0].Height(p.Output)
		plane := minimax.Plane{Height: p.Value - value}
		for k, i := range axes {
			slope := (own[1+k].Height(p.Output) - value) / v.ys.Offset(own[0].Y, own[1+k].Y, i)
			plane.Slope = append(plane.Slope, -slope*radius)
			plane.Height += float64(slope * v.ys.Offset(p.Y, own[0].Y, i))
		}
		// A facet that passes well below the peak lies beyond a jump, or has failed.
		if fall := portable.Norm(plane.Slope); plane.Height < fall/2 && portable.Finite(plane.Height+fall) {
			problem.Planes = append(problem.Planes, plane)
			facets = append(facets, Facet{Case: archive.Case{Y: own[0].Y, Value: value}})
			steepest = max(steepest, fall)
		}
	}
	if len(facets) < 2 || steepest == 0 {
		return Facets{}
	}
	for j := range problem.Planes {
		problem.Planes[j].Height /= steepest
		portable.Scale(problem.Planes[j].Slope, 1/steepest)
	}
	const damping = 1e-3
	for k, i := range axes {
		problem.Hessian = append(problem.Hessian, make([]float64, len(axes)))
		problem.Hessian[k][k] = damping
		down, up := v.ys.Room(p.Y, i)
		problem.Lower = append(problem.Lower, max(down/radius, -reach))
		problem.Upper = append(problem.Upper, min(up/radius, reach))
	}
	solution := problem.Solve()
	step := make([]float64, len(p.Y))
	for k, i := range axes {
		step[i] = solution.Step[k] * radius
	}
	for j := range facets {
		facets[j].Weight = solution.Weights[j]
	}
	facets = slices.DeleteFunc(facets, func(f Facet) bool { return f.Weight == 0 })
	return Facets{facets, step, p.Value - float64(steepest*solution.Value)}
}

// climbKink follows the facets of a peak to where they meet, while that gains more than
// the tolerance. It reports whether they have met.
func (v *Adversary) climbKink(d *archive.Design, p Peak, tolerance float64) (_ Peak, met bool) {
	const rounds, shrink, widest, narrowest = 6, 3, 0.03, 1e-9
	radius := narrowest
	for _, i := range v.inner(p.Y) {
		radius = min(max(radius, 2*p.steps[i]), widest)
	}
	for range rounds {
		facets := v.Facets(d, p, radius)
		if facets.Step == nil || v.archive.Halted() {
			break
		}
		before := p
		top := v.ys.Along(p.Y, 1, facets.Step)
		reached := v.archive.At(d, top)[0].Height(p.Output)
		for _, c := range append(facets.cases(), archive.Case{Y: top, Value: reached}) {
			if c.Value > p.Value {
				p.Case = c
			}
		}
		moved := v.ys.Distance(before.Y, p.Y)
		// The planes bound the peak from above where it is concave, and fall a little short elsewhere.
		if math.Abs(facets.Top-p.Value) < tolerance && moved < reach*radius/2 {
			p.uncertainty = 0
			return p.WithStep(max(moved, radius/shrink) / 2), true
		}
		if facets.Top-reached > (facets.Top-before.Value)/3 && v.ys.Distance(before.Y, top) < radius {
			p.Kinked = false // a smooth peak lies well below its tangents
			break
		}
		radius = min(max(moved, radius/shrink), widest)
	}
	return p, false
}
