package descent

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// quadratic is the second-order term of an exchange's model: what BFGS has learned of the
// weighted cuts, plus a damping that keeps a step within the range where they hold.
type quadratic struct {
	hessian hessian // nil until a step has shown some
	damping float64
	// last is the latest step, until the cuts at its end are known. leaned holds those that it leaned on.
	last    []float64
	leaned  []cut
	weights []float64
}

// shorten raises the damping, so that the next step is about half as long as one that has failed, or less.
func (q *quadratic) shorten(step []float64, expected float64) {
	const stiffer = 3
	q.damping = max(stiffer*q.damping, expected/portable.Dot(step, step))
}

// judgeStep adapts the model to the share of the expected gain that a step has brought.
func (q *quadratic) judgeStep(share float64) {
	const (
		good, poor      = 0.6, 0.25
		looser, stiffer = 6, 1.5
		// A gain near the planes' own promise shows no curvature, so what was learned of it fades.
		straight, fading = 0.85, 0.25
	)
	switch {
	case share > good:
		q.damping /= looser
	case share < poor:
		q.damping *= stiffer
	}
	if share > straight {
		for _, row := range q.hessian {
			portable.Scale(row, fading)
		}
	}
}

func (q *quadratic) noteStep(step []float64, cuts []cut, weights []float64) {
	q.last = step
	q.leaned = slices.Clone(cuts)
	q.weights = weights
}

// learnCurvature compares the slopes of the peaks at both ends of the last step.
func (e *Exchange) learnCurvature() {
	step := e.quadratic.last
	e.quadratic.last = nil
	if step == nil {
		return
	}
	change := make([]float64, len(step))
	compared := 0.0
	for j, old := range e.quadratic.leaned {
		i := e.cutOf(old.peak)
		if old.peak == 0 || i < 0 || e.cuts[i].at != e.Centre || e.quadratic.weights[j] == 0 {
			continue
		}
		weight := e.quadratic.weights[j]
		if old.output > 0 {
			weight /= e.scale.Spreads[old.output]
		} else {
			compared += weight
		}
		portable.AddScaled(change, weight, e.cuts[i].slope)
		portable.AddScaled(change, -weight, old.slope)
	}
	const most = 0.7 // of the weight must have been compared
	if compared > most {
		e.quadratic.hessian = e.quadratic.hessian.updated(step, change)
	}
}
