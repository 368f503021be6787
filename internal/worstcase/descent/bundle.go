package descent

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/minimax"
)

// cut is one output in one case, as a plane through a design. Its slope is in shares
// of each variable's scale. By Danskin's theorem it is also the slope of a smooth peak.
type cut struct {
	output int
	y      []float64
	at     *archive.Design
	value  float64
	slope  []float64
	// peak is the ID of the centre's peak that the cut stands for. It is zero for a cut
	// that is kept because it shows the other side of a kink.
	peak int
}

// ignoresHalf reports whether a cut is flat along at least half of some axes.
func (c cut) ignoresHalf(axes []int) bool {
	flat := 0
	for _, i := range axes {
		if c.slope[i] == 0 {
			flat++
		}
	}
	return 2*flat >= len(axes)
}

// measure returns the cuts at a design for some peaks, by forward differences.
func (e *Exchange) measure(d *archive.Design, peaks []adversary.Peak) []cut {
	// A difference must be short beside a step, to stay on one side of a kink, and
	// long enough to outweigh rounding.
	const shareOfStride, shortest, longest = 0.003, 2e-8, 1e-3
	h := max(min(e.stride*shareOfStride, longest), shortest, e.scale.XStencil)
	axes := e.freeAxes()
	var points []archive.Point
	for _, i := range axes {
		shifted := e.archive.Design(e.xs.Shift(d.X, i, h))
		for _, p := range peaks {
			points = append(points, archive.Point{Design: shifted, Y: p.Y})
		}
	}
	entries := e.archive.Evaluate(points...)
	cuts := make([]cut, len(peaks))
	for j, p := range peaks {
		cuts[j] = cut{p.Output, p.Y, d, p.Value, make([]float64, len(d.X)), p.ID}
		for k, i := range axes {
			entry := entries[k*len(peaks)+j]
			slope := (entry.Height(p.Output) - p.Value) / e.xs.Offset(d.X, entry.Design.X, i)
			if portable.Finite(slope) {
				cuts[j].slope[i] = slope
			}
		}
		e.player.sparse = e.player.sparse || p.Output == 0 && !e.archive.Halted() && cuts[j].ignoresHalf(axes)
	}
	return cuts
}

// measurePeaks is measure at the centre. A peak on a kink moves with the design, so its
// slope is not that of its own case, but the weighted mean of its facets' slopes.
func (e *Exchange) measurePeaks(peaks []adversary.Peak) []cut {
	const shareOfStride, widest, narrowest = 0.1, 0.02, 1e-6 // the radius at which facets are measured
	var probes []adversary.Peak
	var owners []int
	var weights []float64
	for j, p := range peaks {
		var facets []adversary.Facet
		if p.Kinked && e.means == Ample && e.player.Adversary.Few() && e.scale.Noise == 0 {
			facets = e.player.Adversary.Facets(e.Centre, p, max(min(shareOfStride*e.stride, widest), narrowest)).Meeting
		}
		if len(facets) == 0 {
			facets = []adversary.Facet{{Case: p.Case, Weight: 1}}
		}
		for _, f := range facets {
			probes = append(probes, adversary.Peak{Case: f.Case, Output: p.Output})
			owners = append(owners, j)
			weights = append(weights, f.Weight)
		}
	}
	cuts := make([]cut, len(peaks))
	for j, p := range peaks {
		cuts[j] = cut{p.Output, p.Y, e.Centre, p.Value, make([]float64, len(e.Centre.X)), p.ID}
	}
	for k, c := range e.measure(e.Centre, probes) {
		portable.AddScaled(cuts[owners[k]].slope, weights[k], c.slope)
	}
	return cuts
}

func (e *Exchange) freeAxes() []int {
	return slices.DeleteFunc(e.xs.Movable(), func(i int) bool { return e.HoldWhole && e.xs.Grain(i) > 0 })
}

func (e *Exchange) cutOf(id int) int {
	return slices.IndexFunc(e.cuts, func(c cut) bool { return c.peak == id })
}

func (e *Exchange) peakOf(c cut) int {
	return slices.IndexFunc(e.Peaks, func(p adversary.Peak) bool { return p.ID == c.peak })
}

// Two slopes at a cosine above samePiece may belong to one smooth piece of the
// function. Above sameCut, the older adds nothing to the newer.
const samePiece, sameCut = 0.5, 0.95

func alike(a, b []float64, cosine float64) bool {
	return portable.Dot(a, b) > cosine*portable.Norm(a)*portable.Norm(b)
}

// renew measures the cuts of some peaks at the centre. An old cut that points elsewhere stays beside the new one.
func (e *Exchange) renew(peaks []adversary.Peak) {
	for _, c := range e.measurePeaks(peaks) {
		i := e.cutOf(c.peak)
		if i >= 0 && alike(e.cuts[i].slope, c.slope, sameCut) {
			e.cuts[i] = c
			continue
		}
		if i >= 0 {
			e.cuts[i].peak = 0
		}
		e.cuts = append(e.cuts, c)
	}
}

// addCut takes the plane at the case that has spoiled a trial. It reports whether that
// shows another piece of the function than the one that its peak stands for.
func (e *Exchange) addCut(trial *archive.Design, output int, worst archive.Case, id int) (isNew bool) {
	c := e.measure(trial, []adversary.Peak{{Case: worst, Output: output}})[0]
	e.cuts = append(e.cuts, c)
	i := e.cutOf(id)
	return i < 0 || !alike(e.cuts[i].slope, c.slope, samePiece)
}

// extend returns a cut's value at the centre.
func (e *Exchange) extend(c cut) float64 {
	return c.value + portable.Dot(c.slope, e.xs.Between(c.at.X, e.Centre.X))
}

// moveCuts sorts out the cuts after a step. Those without a peak go if they pass above
// the centre, as they can where the function is not convex, or if they are too many.
func (e *Exchange) moveCuts(weights []float64) {
	spare := 3*e.xs.Dim()/2 + 2 // more than can meet at a kink
	var kept []cut
	for j, c := range slices.Backward(e.cuts) {
		if e.peakOf(c) < 0 {
			c.peak = 0
			spare--
			height := e.extend(c)
			if c.output == 0 && e.archive.NeverNegative() {
				height = math.Abs(height)
			}
			if height > e.Centre.Worst[c.output].Value || spare < 0 && weights[j] == 0 {
				continue
			}
		}
		kept = append(kept, c)
	}
	slices.Reverse(kept)
	e.cuts = kept
}

// plane returns a cut as the step sees it, with a constraint in spreads and with its margin.
func (e *Exchange) plane(c cut) minimax.Plane {
	top := e.Centre.Worst[c.output].Value
	height := top - math.Abs(top-e.extend(c)) // a cut that passes above the centre is wrong by as much
	if i := e.peakOf(c); i >= 0 {
		height = e.Peaks[i].Value
	}
	p := minimax.Plane{Height: height, Slope: slices.Clone(c.slope), Constraint: c.output > 0}
	if p.Constraint {
		p.Height = height/e.scale.Spreads[c.output] + e.margins[c.output]
		portable.Scale(p.Slope, 1/e.scale.Spreads[c.output])
	}
	return p
}
