package solver

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// This file is not in the paper. It is the poll of a noisy objective whose Forcing is unset, and of the variants.
//
// The printed poll shortens its steps until their gain drowns in the noise, and then needs ever larger samples
// to move one variable. This one keeps its trial points far enough apart for a parabola to stand out of the
// noise along each axis, and then tries one step that pools all their slopes.

const (
	// clearance is how many standard errors a parabola should rise at its ends. More would let
	// a function that is no parabola bias the slopes.
	clearance = 24
	// widest is the radius, in first steps, beyond which a flat axis is left flat.
	widest = 6
	// renewal is the share of the newest measurement in a running mean.
	renewal = 0.2
	// firstPairs is the number of pairs that measure the noise before the first poll.
	firstPairs = 5
	// Slopes drown if their mean square is below this many times their variance. The sample then grows.
	drowned, sampleGrowth = 2, 1.15
	// Slopes are clear above this many times their variance.
	clearSignal = 5
	// Players who circle keep them far clearer than that. No poll counts for more than mostSignal in a running mean.
	circlingSignal, mostSignal = 20, 25
	// doubt is the number of standard errors by which a step may seem to miss its decrease.
	doubt = 2
	// fullShare of the way to the least point is the longest step, so that each averages several polls.
	fullShare = 0.6
	// A share is halved by a step that fails or overshoots, and recovers slowly.
	recovery = 1.1
)

// pooledPoll is what such a search knows.
type pooledPoll struct {
	axes       []axis
	step, last []float64 // those of this poll and of the one before, at a share of 1
	// variance is that of one observation, as far as it does not cancel between two trial points.
	variance, sample, share float64
	polls                   int
	// signal is a running mean of the slopes' mean square over their variance.
	signal float64
	// sawSlope is set once that has been clear, and seesCurvature while the parabolas stand out of the noise.
	sawSlope, seesCurvature bool
	// left is the decrease that the last poll's parabolas promised.
	left float64
}

// axis is the parabola along one variable, through x and the two points at some offsets from it.
type axis struct {
	radius, curvature float64
	offsets           [2]float64
}

// suitsPooling reports whether a search leaves its polls and its samples to the solver.
func (s Search) suitsPooling(polls PollSet) bool {
	return polls == nil && s.Directions == Coordinates && !s.FirstSuccess && !s.Metric && !s.SearchStep &&
		s.Sampling.Noise == 0 && s.Sampling.Batch <= 1 && s.Sampling.Sharing != PerEpoch
}

// pool gives a player this poll.
func (p *player) pool() {
	n := len(p.x)
	poll := &pooledPoll{
		axes: make([]axis, n), step: make([]float64, n), last: make([]float64, n),
		sample: 1, share: fullShare,
	}
	for i := range poll.axes {
		poll.axes[i].radius = p.Step
	}
	p.poller, p.adaptive = poll, adaptation{}
}

func (q *pooledPoll) poll(p *player) (successful bool) {
	p.Sampling.Batch = min(int(q.sample), p.Sampling.Cap)
	q.measureNoise(p)
	if !p.estimateCentre() {
		return false
	}
	p.bestTrial(q.offspring(p, 0, len(q.axes)), math.Inf(-1))
	if p.oracle.halted() {
		return false
	}
	noise := math.Sqrt(q.variance / float64(p.samples.size))
	signal := q.fit(p, noise)
	q.adapt(p, signal, noise)

	step := along(0, q.step, q.share)
	p.trials.sigma, p.sigma = 1, max(q.share*portable.Norm(q.step), p.MinStep)
	value := p.try(step)
	if !(value < p.threshold(p.sigma)+float64(doubt*math.Sqrt2*noise)) {
		q.share /= 2
		return false
	}
	p.turn = progress{steps: p.turn.steps + 1, gained: p.turn.gained + max(p.value-value, 0), longest: p.sigma}
	p.moveTo(step, 1, value)
	return true
}

func (q *pooledPoll) converged(p *player, _ bool) bool {
	for _, a := range q.axes {
		if a.radius > p.MinStep {
			return false
		}
	}
	return true
}

// offspring returns two trial points on each of some axes. Beside a bound, both lie on its other side.
func (q *pooledPoll) offspring(p *player, from, end int) []direction {
	p.sigma = 1 // the offsets are whole steps
	directions := p.trials.directions[:0]
	for i := from; i < end; i++ {
		a := &q.axes[i]
		lower, upper := p.bounds.at(i)
		radius := min(a.radius, p.sigmaMax)
		down, up := min(p.x[i]-lower, radius), min(upper-p.x[i], radius)
		switch {
		case down < up/2:
			a.offsets = [2]float64{up / 2, up}
		case up < down/2:
			a.offsets = [2]float64{-down / 2, -down}
		default:
			a.offsets = [2]float64{-down, up}
		}
		directions = append(directions, along(i, a.offsets[:1], 1), along(i, a.offsets[1:], 1))
	}
	return directions
}

// measureNoise evaluates one pair of trial points twice, or at first several pairs.
func (q *pooledPoll) measureNoise(p *player) {
	for pairs := 0; p.game.noisy() && (pairs == 0 || q.polls == 0 && pairs < firstPairs); pairs++ {
		i := p.random.IntN(len(q.axes))
		var rises [2]float64
		for k := range rises {
			if !p.started && !p.estimateCentre() {
				return
			}
			p.resample(p.Sampling, 1, p.random.Uint64())
			p.bestTrial(q.offspring(p, i, i+1), math.Inf(-1))
			rises[k] = p.trials.estimates[1].value - p.trials.estimates[0].value
		}
		const estimates = 4
		measured := float64(portable.Square(rises[1]-rises[0]) * float64(p.samples.size) / estimates)
		if portable.Finite(measured) && !p.oracle.halted() {
			q.variance += float64(max(renewal/2, 1/float64(q.polls*firstPairs+pairs+1)) * (measured - q.variance))
		}
	}
}

// fit sets the step to each parabola's least point. It returns the slopes' mean square over their variance.
func (q *pooledPoll) fit(p *player, noise float64) (signal float64) {
	q.step, q.last, q.left = q.last, q.step, 0
	q.polls++
	for i := range q.axes {
		a := &q.axes[i]
		first := (p.trials.estimates[2*i].value - p.value) / a.offsets[0]
		second := (p.trials.estimates[2*i+1].value - p.value) / a.offsets[1]
		curvature := 2 * (second - first) / (a.offsets[1] - a.offsets[0])
		q.step[i] = 0
		if !portable.Finite(curvature) { // a point has failed, or the bounds leave no room
			a.radius /= 4
			continue
		}
		slope := first - float64(curvature*a.offsets[0]/2)
		weight := max(renewal, 1/float64(q.polls), 1-float64(noise/math.Abs(curvature*a.radius*a.radius)*clearance))
		if noise == 0 {
			weight = 1
		}
		a.curvature += float64(weight * (curvature - a.curvature))
		stiffness := max(math.Abs(a.curvature), doubt*noise/(a.radius*a.radius)) + float64(2*p.Forcing)
		if slope != 0 {
			reach := min(farthest*a.radius/q.share, p.sigmaMax)
			q.step[i] = p.bounds.clip(i, p.x[i]+min(max(-slope/stiffness, -reach), reach)) - p.x[i]
			q.left += float64(math.Abs(slope*q.step[i]) / 2)
		}
		signal += portable.Square(q.step[i]*stiffness*(a.offsets[1]-a.offsets[0])/noise) / 2 / float64(len(q.axes))
	}
	return signal
}

// adapt sets the sample, the share and the radii for the next poll.
func (q *pooledPoll) adapt(p *player, signal, noise float64) {
	if noise > 0 && q.polls > firstPairs { // before that the noise is too roughly known
		q.signal += float64(renewal * (min(signal, mostSignal) - q.signal))
	}
	// The fewer the axes, the more of a signal can be chance.
	chance := 1 + doubt/float64(len(q.axes))
	q.sawSlope = q.sawSlope || q.signal > clearSignal*chance || noise == 0
	rise := 0.0
	if signal < drowned {
		q.sample = min(q.sample*sampleGrowth, float64(p.Sampling.Cap))
	}
	// A step that leads back along the last one has overshot, as happens where the opponent answers strongly.
	if !(signal <= clearSignal) && portable.Dot(q.step, q.last) < -portable.Dot(q.last, q.last)/2 {
		q.share /= 2
	} else {
		q.share = min(q.share*recovery, fullShare)
	}
	typical := portable.Norm(q.step) / math.Sqrt(float64(len(q.axes)))
	for i := range q.axes {
		a := &q.axes[i]
		spacing := min(math.Abs(a.offsets[0]), math.Abs(a.offsets[1])) // which a bound can make less than the radius
		rise += math.Abs(a.curvature) * spacing * spacing / float64(len(q.axes))
		wanted := q.share * max(math.Abs(q.step[i]), typical)
		if noise > 0 {
			wanted = max(wanted, min(math.Sqrt(clearance*noise/math.Abs(a.curvature)), widest*p.Step))
		}
		a.radius = max(min(wanted, p.Gamma*a.radius), a.radius/p.Gamma, p.MinStep)
	}
	q.seesCurvature = rise > clearance*noise/4
}
