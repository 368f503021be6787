package solver

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// This file is not in the paper. It is the poll of the variants on an exact game. It fits a parabola
// along each axis, and then tries one step toward all their least points.

const (
	// fullDamping of the way to the least point is the longest step.
	fullDamping = 0.6
	// That fraction is halved by a step that fails or overshoots, and recovers slowly.
	recovery = 1.1
)

// parabolaPoll is what such a search knows.
type parabolaPoll struct {
	radii []float64
	// offsets has, for each axis, those of its two trial points from x.
	offsets    [][2]float64
	step, last []float64 // those of this poll and of the one before, undamped
	damping    float64
}

func newParabolaPoll(p *player) *parabolaPoll {
	n := len(p.x)
	return &parabolaPoll{
		radii: slices.Repeat([]float64{p.Step}, n), offsets: make([][2]float64, n),
		step: make([]float64, n), last: make([]float64, n), damping: fullDamping,
	}
}

func (q *parabolaPoll) poll(p *player) (successful bool) {
	if !p.estimateCentre() {
		return false
	}
	p.bestTrial(q.offspring(p), math.Inf(-1))
	if p.oracle.halted() {
		return false
	}
	q.fit(p)
	q.adapt(p)

	step := along(0, q.step, q.damping)
	p.trials.sigma, p.sigma = 1, max(q.damping*portable.Norm(q.step), p.MinStep)
	value := p.try(step)
	if !(value < p.threshold(p.sigma)) {
		q.damping /= 2
		return false
	}
	p.turn = progress{steps: p.turn.steps + 1, gained: p.turn.gained + p.value - value, longest: p.sigma}
	p.moveTo(step, 1, value)
	return true
}

func (q *parabolaPoll) converged(p *player, _ bool) bool { return slices.Max(q.radii) <= p.MinStep }

// offspring returns two trial points on each axis. Beside a bound, both lie on its other side.
func (q *parabolaPoll) offspring(p *player) []direction {
	p.sigma = 1 // the offsets are whole steps
	directions := p.trials.directions[:0]
	for i := range q.offsets {
		lower, upper := p.bounds.at(i)
		radius := min(q.radii[i], p.sigmaMax)
		down, up := min(p.x[i]-lower, radius), min(upper-p.x[i], radius)
		switch {
		case down < up/2:
			q.offsets[i] = [2]float64{up / 2, up}
		case up < down/2:
			q.offsets[i] = [2]float64{-down / 2, -down}
		default:
			q.offsets[i] = [2]float64{-down, up}
		}
		directions = append(directions, along(i, q.offsets[i][:1], 1), along(i, q.offsets[i][1:], 1))
	}
	return directions
}

// fit sets the step to each parabola's least point.
func (q *parabolaPoll) fit(p *player) {
	q.step, q.last = q.last, q.step
	for i, offsets := range q.offsets {
		first := (p.trials.estimates[2*i].value - p.value) / offsets[0]
		second := (p.trials.estimates[2*i+1].value - p.value) / offsets[1]
		curvature := 2 * (second - first) / (offsets[1] - offsets[0])
		q.step[i] = 0
		if !portable.Finite(curvature) { // a point has failed, or the bounds leave no room
			q.radii[i] /= 4
			continue
		}
		if slope := first - float64(curvature*offsets[0]/2); slope != 0 {
			newton := -slope / (math.Abs(curvature) + float64(2*p.Forcing))
			reach := min(farthest*q.radii[i]/q.damping, p.sigmaMax)
			q.step[i] = p.bounds.clip(i, p.x[i]+min(max(newton, -reach), reach)) - p.x[i]
		}
	}
}

// adapt sets the damping and the radii for the next poll.
func (q *parabolaPoll) adapt(p *player) {
	// A step that leads back along the last one has overshot, as happens where the opponent answers strongly.
	if portable.Dot(q.step, q.last) < -portable.Dot(q.last, q.last)/2 {
		q.damping /= 2
	} else {
		q.damping = min(q.damping*recovery, fullDamping)
	}
	typical := portable.Norm(q.step) / math.Sqrt(float64(len(q.step)))
	for i, radius := range q.radii {
		wanted := q.damping * max(math.Abs(q.step[i]), typical)
		q.radii[i] = max(min(wanted, p.Gamma*radius), radius/p.Gamma, p.MinStep)
	}
}
