package solver

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// This file is not in the paper. It is the poll of a noisy objective whose Forcing is unset. It is stochastic
// approximation, after Kiefer and Wolfowitz, and tests no step for decrease.
//
// Each axis is polled at ±h and ±2h, which gives its slope and its curvature twice. A parabola would give the
// same at both radii, and h halves once they surely differ. So the bias vanishes as the noise averages out.
// The gain falls as 1/√t, and the answer is a mean of the later points.

const (
	// sure is the z-score at which a misfit counts.
	sure = 3
	// A radius may double once it has fitted for this fraction of the polls so far,
	patience = 0.25
	// but only up to so many first radii, or times the distance from the start.
	widest = 4
	// In poll t, y takes gain/√t of Newton's step. The player x takes the fraction follow of that, so that y keeps up.
	gain, follow = 4, 0.5
	// lateness is the power of t by which a point counts in the mean. The second half then has 15/16 of the weight.
	lateness = 3
)

// noisyPoll is what such a search knows.
type noisyPoll struct {
	axes  []axis
	polls int
	// start is the first point, sound the last that had a value, and mean the answer.
	start, sound, mean, step []float64
	// weight is that of the newest point in the mean.
	weight float64
	// noise holds differences between two values at one point.
	noise tally
	// Each poll votes on the sign of the curvature, and on whether the slopes are those of the last poll.
	curved, sloped tally
	// sawSignal is set once either vote has been clear.
	sawSignal bool
	// resting counts the polls in a row that have found x at the bottom of a bowl, which noise would not allow.
	resting int
}

// axis is what is known along one variable. Slopes and curvatures are in units of the radius.
type axis struct {
	radius float64
	// offsets are those of the five points from x. Beside a bound, their middle is not x.
	offsets [5]float64
	// The rest is counted at this radius.
	failures                 int
	slope, curve             tally
	slopeMisfit, curveMisfit tally
	lastSlope, lastMisfit    float64
	// meanSlope and meanCurve are the misfits, averaged like the points.
	meanSlope, meanCurve float64
}

// tally adds up some numbers.
type tally struct{ count, sum, squares float64 }

func (t *tally) add(v float64) { *t = tally{t.count + 1, t.sum + v, t.squares + float64(v*v)} }

// standsOut is a test of the mean that needs no estimate of the noise, and more than z² numbers. The
// numbers count as scattered by at least a given sum of squares.
func (t tally) standsOut(z, scatter float64) bool { return t.sum*t.sum > z*z*max(t.squares, scatter) }

func newNoisyPoll(p *player) *noisyPoll {
	q := &noisyPoll{start: slices.Clone(p.x), sound: slices.Clone(p.x), mean: slices.Clone(p.x)}
	q.step = make([]float64, len(p.x))
	for i := range p.x {
		q.axes = append(q.axes, axis{radius: min(p.Step, roomOf(p, i))})
	}
	return q
}

// roomOf is the largest radius whose five points fit between a variable's bounds.
func roomOf(p *player, i int) float64 {
	lower, upper := p.bounds.at(i)
	return (upper - lower) / 4
}

func (q *noisyPoll) poll(p *player) (successful bool) {
	if !p.estimateCentre() { // the last step may have led to where the objective fails
		copy(p.x, q.sound)
		p.oracle.trail.noteAll()
		return false
	}
	copy(q.sound, p.x)
	q.measureNoise(p)
	p.bestTrial(q.offspring(p), math.Inf(-1))
	if p.oracle.halted() {
		return false
	}
	q.polls++
	q.weight = (lateness + 1) / float64(q.polls+lateness)
	q.fit(p)

	rate := min(1, gain/math.Sqrt(float64(q.polls)))
	if p.other != nil && !p.maximise {
		rate *= follow
	}
	portable.Scale(q.step, rate)
	if length := portable.Norm(q.step); length > p.sigmaMax {
		portable.Scale(q.step, p.sigmaMax/length)
	}
	p.sigma = max(portable.Norm(q.step), p.MinStep)
	p.turn = progress{steps: p.turn.steps + 1, longest: p.sigma}
	p.moveTo(along(0, q.step, 1), 1, p.value)
	p.known = false
	for i, v := range p.x {
		q.mean[i] = p.bounds.clip(i, q.mean[i]+float64(q.weight*(v-q.mean[i])))
	}
	return !q.atRest()
}

// manyAxes leave a run so few polls that it pays to measure the noise, by one more value of x for each.
const manyAxes = 20

// measureNoise does so, with other seeds, before the first poll.
func (q *noisyPoll) measureNoise(p *player) {
	for i := 0; q.polls == 0 && len(q.axes) >= manyAxes && i < len(q.axes) && p.oracle.afford(1, 1) == 1; i++ {
		again := p.observe(p.x, p.random.Uint64())
		p.oracle.charge(again)
		if portable.Finite(again.value) {
			q.noise.add(again.value - p.value)
		}
	}
}

// glaring reports whether a misfit in one of the first polls is beyond that noise, and outweighs its slope.
func (q *noisyPoll) glaring(a *axis) bool {
	misfit := portable.Square(a.lastMisfit)
	return q.polls <= sure*sure && q.noise.squares > 0 && misfit > sure*sure*q.noise.squares/q.noise.count &&
		misfit > portable.Square(a.lastSlope)
}

func (q *noisyPoll) atRest() bool { return q.resting > sure*sure }

func (q *noisyPoll) converged(p *player, _ bool) bool {
	return q.atRest() || !slices.ContainsFunc(q.axes, func(a axis) bool { return a.radius > p.MinStep })
}

// offspring returns the points on each axis that differ from x.
func (q *noisyPoll) offspring(p *player) []direction {
	p.sigma = 1 // the offsets are whole steps
	directions := p.trials.directions[:0]
	for i := range q.axes {
		a := &q.axes[i]
		lower, upper := p.bounds.at(i)
		middle := min(max(0, lower-p.x[i]+float64(2*a.radius)), upper-p.x[i]-float64(2*a.radius))
		for k := range a.offsets {
			a.offsets[k] = middle + float64(float64(k-2)*a.radius)
			if a.offsets[k] != 0 {
				directions = append(directions, along(i, a.offsets[k:k+1], 1))
			}
		}
	}
	return directions
}

// fit sets the step along each axis, and its next radius.
func (q *noisyPoll) fit(p *player) {
	estimates := p.trials.estimates
	var curved, sloped float64
	for i := range q.axes {
		a := &q.axes[i]
		var f [5]float64
		for k, offset := range a.offsets {
			f[k] = p.value
			if offset != 0 {
				f[k], estimates = estimates[0].value, estimates[1:]
			}
		}
		q.step[i] = 0
		if a.radius == 0 || !portable.Finite(f[0]+f[1]+f[2]+f[3]+f[4]) {
			a.noteFailure()
			continue
		}
		last := a.lastSlope
		curved += a.measure(f, q.weight)
		sloped += float64(last * a.lastSlope)
		q.step[i] = a.newtonStep(p.Forcing)
		q.resize(p, i)
	}
	near := func(a, b float64) bool { return math.Abs(a-b) <= p.MinStep }
	q.resting++
	if curved <= 0 || portable.Norm(q.step) > p.MinStep || !slices.EqualFunc(q.mean, p.x, near) {
		q.resting = 0
	}
	const beyondChance = 4.5 // a z-score that chance hardly ever reaches, however often the votes are counted
	q.curved.add(float64(cmp.Compare(curved, 0)))
	q.sloped.add(float64(cmp.Compare(sloped, 0)))
	q.sawSignal = q.sawSignal || q.curved.standsOut(beyondChance, 0) || q.sloped.standsOut(beyondChance, 0)
}

// noteFailure halves a radius at which most polls fail. Failures that come at random leave it as it is.
func (a *axis) noteFailure() {
	a.failures++
	if float64(a.failures) > 2*a.slope.count+sure {
		a.restart(a.radius / 2)
	}
}

func (a *axis) restart(radius float64) {
	*a = axis{radius: radius, meanSlope: a.meanSlope, meanCurve: a.meanCurve}
}

// measure takes in the five values, and returns the curvature.
func (a *axis) measure(f [5]float64, weight float64) (curve float64) {
	near, far := float64((f[3]-f[1])/2), float64((f[4]-f[0])/4)
	curve = float64((f[0] - float64(2*f[2]) + f[4]) / 4)
	curveMisfit := curve - (f[1] - float64(2*f[2]) + f[3])
	a.lastMisfit = max(math.Abs(far-near), math.Abs(curveMisfit)/2) // which have about the same noise
	a.lastSlope = float64((near+far)/2) - curve*a.offsets[2]/a.radius
	a.slope.add(a.lastSlope)
	a.curve.add(curve)
	a.slopeMisfit.add(far - near)
	a.curveMisfit.add(curveMisfit)
	a.meanSlope += float64(weight * (far - near - a.meanSlope))
	a.meanCurve += float64(weight * (curveMisfit - a.meanCurve))
	return curve
}

// newtonStep is that where the curvature stands out, and about a radius where the slope or the noise does.
func (a *axis) newtonStep(forcing float64) float64 {
	if a.lastSlope == 0 {
		return 0
	}
	stiffness := math.Sqrt((a.slope.squares+a.curve.squares)/a.slope.count) + float64(2*forcing*a.radius*a.radius)
	return -a.radius * a.lastSlope / stiffness
}

// resize halves a radius that does not fit. In the first half of the run, it doubles one that has long fitted.
func (q *noisyPoll) resize(p *player, i int) {
	a := &q.axes[i]
	// A misfit must stand out of the slopes' scatter too, or the radius would collapse where a shared seed cancels
	// noise.
	scatter := a.slope.squares - a.slope.sum*a.slope.sum/a.slope.count
	largest := min(widest*max(p.Step, math.Abs(p.x[i]-q.start[i])), roomOf(p, i))
	switch {
	case a.slopeMisfit.standsOut(sure, scatter), a.curveMisfit.standsOut(sure, scatter), q.glaring(a):
		a.restart(a.radius / 2)
	case a.slope.count <= sure*sure+float64(patience*float64(q.polls)) || p.oracle.used > p.oracle.budget/2:
	case 2*a.radius <= largest:
		a.restart(2 * a.radius)
	default:
		a.restart(a.radius)
	}
}

// misfit is the sum of the squares of the mean misfits. It says how far the parabolas can be trusted.
func (q *noisyPoll) misfit() (sum float64) {
	for _, a := range q.axes {
		sum += portable.Square(a.meanSlope) + portable.Square(a.meanCurve)
	}
	return sum
}
