package adversary

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// scanPoints is the number of values that a scan tries along each axis of y.
const scanPoints = 8

// climb is a quasi-Newton search for a peak. It follows kinks and valleys, at a higher cost than Ascend.
type climb struct {
	localsearch.Search
	from Peak
}

// hill is the landscape of a climb: minus one output of one design.
type hill struct {
	*Context
	design *archive.Design
	output int
	cutoff float64 // a value that settles the matter
}

// newClimb starts at a peak whose value is that at d.
func (v *Adversary) newClimb(d *archive.Design, from Peak, tolerance, cutoff float64) *climb {
	h := &hill{Context: v.Context, design: d, output: from.Output, cutoff: cutoff}
	return &climb{from: from, Search: localsearch.Search{
		Landscape: h, Box: v.Ys, Random: v.Random, Tolerance: max(tolerance, v.Noise), Stencil: v.YStencil, Exact: true,
		Iterate: localsearch.Iterate{At: from.Y, Value: -from.Value}, Memory: from.memory,
	}}
}

// Climb returns the nearest peak, to a tolerance, from one whose value is that at d.
func (v *Adversary) Climb(d *archive.Design, from Peak, tolerance float64) Peak {
	c := v.newClimb(d, from, tolerance, math.Inf(1))
	c.Descend()
	return c.peak()
}

// toPeak ends at a local maximum that no jump to an opposite bound improves.
func (c *climb) toPeak() {
	c.Descend()
	for !c.Done(c.Iterate) && c.Flip() {
		c.Descend()
	}
}

func (c *climb) peak() Peak {
	p := c.from
	p.Case = archive.Case{Y: c.At, Value: -c.Value}
	p.memory = c.Memory
	return p
}

// Around implements [localsearch.Landscape].
func (h *hill) Around(_ localsearch.Iterate, points [][]float64) []float64 {
	values := make([]float64, len(points))
	for i, e := range h.At(h.design, points...) {
		values[i] = -Height(e, h.output)
	}
	return values
}

// Visit implements [localsearch.Landscape].
func (h *hill) Visit(y []float64, _ float64) localsearch.Iterate {
	return localsearch.Iterate{At: y, Value: -Height(h.At(h.design, y)[0], h.output)}
}

// Done implements [localsearch.Landscape].
func (h *hill) Done(at localsearch.Iterate) bool {
	return -at.Value >= h.cutoff || h.Halted() || h.Barred(h.design)
}
