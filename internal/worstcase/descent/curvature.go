package descent

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// curvature is the quadratic term of an exchange's model: what BFGS has learned of the
// weighted cuts, plus a damping that keeps a step within the range where they hold.
type curvature struct {
	hessian [][]float64 // nil until a step has shown some
	damping float64
	// last is the latest step, until the cuts at its end are known. leaned holds those that it leaned on.
	last    []float64
	leaned  []cut
	weights []float64
}

// shorten raises the damping, so that the next step is about half as long as one that has failed, or less.
func (c *curvature) shorten(step []float64, expected float64) {
	const stiffer = 3
	c.damping = max(stiffer*c.damping, expected/portable.Dot(step, step))
}

// judgeStep adapts the model to the share of the expected gain that a step has brought.
func (c *curvature) judgeStep(share float64) {
	const (
		good, poor      = 0.6, 0.25
		looser, stiffer = 6, 1.5
		// A gain near the planes' own promise shows no curvature, so what was learned of it fades.
		straight, fading = 0.85, 0.25
	)
	switch {
	case share > good:
		c.damping /= looser
	case share < poor:
		c.damping *= stiffer
	}
	if share > straight {
		for _, row := range c.hessian {
			portable.Scale(row, fading)
		}
	}
}

func (c *curvature) noteStep(step []float64, cuts []cut, weights []float64) {
	c.last = step
	c.leaned = slices.Clone(cuts)
	c.weights = weights
}

// learnCurvature compares the slopes of the peaks at both ends of the last step.
func (e *Exchange) learnCurvature(cuts []cut) {
	step := e.last
	e.last = nil
	if step == nil {
		return
	}
	change := make([]float64, len(step))
	compared := 0.0
	for j, old := range e.leaned {
		i := e.cutOf(old.peak)
		if old.peak == 0 || i < 0 || cuts[i].at != e.Centre || e.weights[j] == 0 {
			continue
		}
		weight := e.weights[j]
		if old.output > 0 {
			weight /= e.v.Spreads[old.output]
		} else {
			compared += weight
		}
		portable.AddScaled(change, weight, cuts[i].slope)
		portable.AddScaled(change, -weight, old.slope)
	}
	const most = 0.7 // of the weight must have been compared
	if compared > most {
		e.update(step, change)
	}
}

// update is the BFGS update, with Powell's guard against a curvature that is too low.
func (c *curvature) update(step, change []float64) {
	const guard = 0.2
	curvature := portable.Dot(step, change)
	if c.hessian == nil {
		if !(curvature > 0) {
			return
		}
		// Other directions get the benefit of the doubt.
		c.hessian = scaledIdentity(len(step), curvature/portable.Dot(step, step)/2)
	}
	image := make([]float64, len(step))
	for i, row := range c.hessian {
		image[i] = portable.Dot(row, step)
	}
	believed := portable.Dot(step, image)
	if curvature < guard*believed {
		share := (1 - guard) * believed / (believed - curvature)
		portable.Scale(change, share)
		portable.AddScaled(change, 1-share, image)
		curvature = guard * believed
	}
	if !(believed > 0) || !portable.Finite(portable.Dot(change, change)/curvature) {
		return
	}
	for i, row := range c.hessian {
		portable.AddScaled(row, change[i]/curvature, change)
		portable.AddScaled(row, -image[i]/believed, image)
	}
}

func scaledIdentity(n int, k float64) [][]float64 {
	rows := slices.Collect(slices.Chunk(make([]float64, n*n), n))
	for i, row := range rows {
		row[i] = k
	}
	return rows
}
