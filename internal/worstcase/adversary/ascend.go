package adversary

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// The steps of an ascent, as shares of a variable's range.
const (
	firstStep = 0.06  // about half the distance between the samples of a survey
	leastStep = 1e-10 // below it, rounding decides
	inward    = 0.01  // the longest probe from a bound, which asks only for the sign of the slope
	// farthest is how many steps away the top of a parabola is still believed.
	farthest = 6
)

// ascent is the cheapest way to follow a peak. A sweep probes every axis, fits a parabola
// along each, and steps to all their tops at once. It costs one evaluation for a variable
// on its bound, two for any other, and one for the step.
type ascent struct {
	archive   *archive.Archive
	ys        *localsearch.Box
	few       bool // whether y has few variables
	stencil   float64
	design    *archive.Design
	peak      Peak
	tolerance float64
}

// line is what the probes along one axis say.
type line struct {
	axis int
	step float64
	// move is the step to take, and expected its gain. drop is how far the higher probe lies below the peak.
	move, expected, drop float64
	curvature            float64 // downward
	// held is set if a bound holds the peak, and far if the top is too far away to be believed.
	held, far bool
}

// Ascend sweeps from a peak whose value is that at d, until there is less than the tolerance to gain.
func (v *Adversary) Ascend(d *archive.Design, from Peak, tolerance float64, sweeps int) Peak {
	a := ascent{
		archive: v.archive, ys: v.ys, few: v.Few(), stencil: v.scale.YStencil,
		design: d, peak: from, tolerance: max(tolerance, v.scale.Noise),
	}
	a.peak.steps = slices.Clone(from.steps)
	if from.steps == nil {
		a.peak.steps = slices.Repeat([]float64{firstStep}, v.ys.Dim())
	}
	open := v.axes // the axes that no bound holds
	for sweep := 0; sweep < sweeps && len(open) > 0 && !math.IsInf(from.Value, 0); sweep++ {
		open, a.peak.settled = a.sweep(open)
		if a.peak.settled || v.archive.Halted() || v.archive.Barred(d) {
			break
		}
	}
	return a.peak
}

// try moves to the highest of some cases, if that is higher, and returns their values.
func (a *ascent) try(ys ...[]float64) []float64 {
	values := make([]float64, len(ys))
	for i, e := range a.archive.At(a.design, ys...) {
		values[i] = e.Height(a.peak.Output)
		if values[i] > a.peak.Value {
			a.peak.Case = archive.Case{Y: ys[i], Value: values[i]}
		}
	}
	return values
}

func (a *ascent) least(i int) float64 { return max(leastStep, a.stencil, a.ys.Grain(i)) }

// probes returns the two cases to try along an axis. From a bound, one lies just inside. The other
// is the case itself, or with many variables, whose worst cases sit in corners, on the other bound.
func (a *ascent) probes(y []float64, i int) (below, above []float64) {
	step := max(a.peak.steps[i], a.least(i))
	down, up := a.ys.Room(y, i)
	if down < 0 && up > 0 {
		return a.ys.Moved(y, i, -step), a.ys.Moved(y, i, step)
	}
	across := down + up
	inside := a.ys.Moved(y, i, math.Copysign(max(min(step, inward), a.least(i)), across))
	if a.few || math.Abs(across) > 1 {
		return y, inside
	}
	return a.ys.Moved(y, i, 2*across), inside
}

// sweep returns the axes that are still open, and whether the peak is known to the tolerance.
func (a *ascent) sweep(axes []int) (open []int, settled bool) {
	from := a.peak.Case
	var ys [][]float64
	for _, i := range axes {
		below, above := a.probes(from.Y, i)
		ys = append(ys, below, above)
	}
	values := a.try(ys...)
	move := make([]float64, len(from.Y))
	expected := 0.0
	far := false
	var lines []line
	for k, i := range axes {
		l := a.fit(from, i, [2][]float64(ys[2*k:]), [2]float64(values[2*k:]))
		if l.held { // a peak nearer to the bound than this probe shows in a later, shorter one
			const shortest = 1e-4
			a.peak.steps[i] = max(a.peak.steps[i]/2, shortest)
			continue
		}
		lines, open = append(lines, l), append(open, i)
		move[i] = l.move
		expected += l.expected
		far = far || l.far
	}

	miss := 0.0
	if expected > a.tolerance || far {
		reached := a.try(a.ys.Along(from.Y, 1, move))[0]
		miss = math.Abs(reached - from.Value - expected)
	}
	a.judgeShape(lines)
	// A wide parabola may straddle a peak that leans to one side.
	const leaning = 100
	flat, narrow := true, true
	for _, l := range lines {
		a.adapt(l, math.Abs(a.ys.Offset(from.Y, a.peak.Y, l.axis)))
		finest := l.step == a.least(l.axis)
		flat = flat && (l.drop < a.tolerance || finest)
		narrow = narrow && (l.drop < leaning*a.tolerance || finest)
	}
	stuck := flat && a.peak.Value-from.Value < a.tolerance
	settled = !far && (stuck || miss < a.tolerance && narrow && !a.peak.Kinked)
	a.peak.uncertainty = 0
	for _, l := range lines {
		if !settled {
			a.peak.uncertainty += max(l.drop, a.peak.Value-from.Value)
		}
	}
	return open, settled
}

// judgeShape tells a kink from a smooth peak. At a kink the curvature that probes show
// grows as they come closer, and at a smooth peak it stays.
func (a *ascent) judgeShape(lines []line) {
	p, curvature, width := &a.peak, 0.0, 0.0
	for _, l := range lines {
		if l.curvature > curvature {
			curvature, width = l.curvature, l.step
		}
	}
	if curvature == 0 {
		return
	}
	const telling, kinked = 1.5, 0.4 // a change of distance by less than telling is no evidence
	closer := p.width / width
	if p.curvature > 0 && max(closer, 1/closer) > telling {
		growth := portable.Log(curvature/p.curvature) / portable.Log(closer) // 1 at a kink, and 0 at a smooth peak
		p.Kinked = growth > kinked
		p.smooth = !p.Kinked
	}
	p.curvature, p.width = curvature, width
}

// fit returns the parabola through a case and two probes.
func (a *ascent) fit(from archive.Case, i int, ys [2][]float64, values [2]float64) line {
	l := line{axis: i, step: max(a.peak.steps[i], a.least(i)), drop: from.Value - max(values[0], values[1])}
	left := a.ys.Offset(from.Y, ys[0], i)
	right := a.ys.Offset(from.Y, ys[1], i)
	leftSlope := (values[0] - from.Value) / left
	rightSlope := (values[1] - from.Value) / right
	curvature := (rightSlope - leftSlope) / (right - left)
	if down, up := a.ys.Room(from.Y, i); down == 0 || up == 0 || !portable.Finite(curvature) {
		// On a bound, or beside a failure, there is only the better probe to go by.
		l.held = l.drop >= 0 && (down == 0 || up == 0)
		if l.drop < 0 {
			l.move, l.far = right, true
			if values[0] > values[1] {
				l.move = left
			}
		}
		return l
	}
	slope := leftSlope - float64(curvature*left)
	l.curvature = max(-curvature, 0)
	l.move = -slope / (2 * curvature)
	if !(curvature < 0 && math.Abs(l.move) < farthest*l.step) {
		l.move = math.Copysign(farthest*l.step, slope)
		l.far = slope != 0
	}
	if slope == 0 {
		l.move = 0
	}
	l.expected = float64(l.move * (slope + float64(curvature*l.move)))
	return l
}

// adapt sets the next step along a line from how far the peak has moved.
func (a *ascent) adapt(l line, moved float64) {
	const most, least = 2, 4 // the divisors between which a step shrinks
	const almost = 0.999     // a move to a probe is a whole step, up to rounding
	if moved < almost*l.step {
		a.peak.steps[l.axis] = min(max(moved, l.step/least), l.step/most)
	} else {
		a.peak.steps[l.axis] = min(max(moved/2, l.step), 2*firstStep)
	}
}

// widened returns the peak with steps of at least some length, as after a move of the design.
func (p Peak) widened(step float64) Peak {
	p.steps = slices.Clone(p.steps)
	for i, own := range p.steps {
		p.steps[i] = max(own, min(step, firstStep))
	}
	return p
}

// WithStep returns the peak with the step that its next ascent begins with, along every axis.
func (p Peak) WithStep(step float64) Peak {
	p.steps = slices.Repeat([]float64{step}, len(p.Y))
	return p
}
