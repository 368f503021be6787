package adversary

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// scanPoints is the number of values that a scan tries along each axis of y.
const scanPoints = 8

// hill is the landscape of a climb: minus one output of one design.
type hill struct {
	archive *archive.Archive
	design  *archive.Design
	output  int
	cutoff  float64 // a value that settles the matter
}

// newClimb returns a quasi-Newton search from a peak whose value is that at d. It follows
// kinks and valleys, at a higher cost than Ascend.
func (v *Adversary) newClimb(d *archive.Design, from Peak, tolerance, cutoff float64) *localsearch.Search {
	return &localsearch.Search{
		Landscape: hill{v.archive, d, from.Output, cutoff}, Box: v.ys, Random: v.random,
		Tolerance: max(tolerance, v.scale.Noise), Stencil: v.scale.YStencil, Exact: true,
		Iterate: localsearch.Iterate{At: from.Y, Value: -from.Value}, Memory: from.memory,
	}
}

// Climb returns the nearest peak, to a tolerance, from one whose value is that at d.
func (v *Adversary) Climb(d *archive.Design, from Peak, tolerance float64) Peak {
	c := v.newClimb(d, from, tolerance, math.Inf(1))
	c.Descend()
	return from.after(c)
}

// toPeak ends a climb at a local maximum that no jump to an opposite bound improves.
func toPeak(c *localsearch.Search) {
	c.Descend()
	for !c.Done() && c.Flip() {
		c.Descend()
	}
}

// after returns the peak where a climb from it stands.
func (p Peak) after(climb *localsearch.Search) Peak {
	p.Case = archive.Case{Y: climb.At, Value: -climb.Value}
	p.memory = climb.Memory
	return p
}

// Around implements [localsearch.Landscape].
func (h hill) Around(_ localsearch.Iterate, points [][]float64) []float64 {
	values := make([]float64, len(points))
	for i, e := range h.archive.At(h.design, points...) {
		values[i] = -e.Height(h.output)
	}
	return values
}

// Visit implements [localsearch.Landscape].
func (h hill) Visit(y []float64, _ float64) localsearch.Iterate {
	return localsearch.Iterate{At: y, Value: -h.archive.At(h.design, y)[0].Height(h.output)}
}

// Done implements [localsearch.Landscape].
func (h hill) Done(at localsearch.Iterate) bool {
	return -at.Value >= h.cutoff || h.archive.Halted() || h.archive.Barred(h.design)
}
