package adversary

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// leastSamples is the fresh cases of a check, by the number of variables in y. With one
// or two, they leave no gap wider than about a 25th or a 5th of the range.
var leastSamples = [...]int{0, 40, 64}

// climbAllowance is the evaluations that a check needs for its climbs, by the same number.
var climbAllowance = [...]int{0, 20, 36}

// Need is the number of evaluations to allow for a check.
func (v *Adversary) Need() int {
	const perConstraint = 8 // for each variable: a few sweeps of an ascent
	return v.LeastNeed() + perConstraint*(v.archive.Outputs()-1)*len(v.axes)
}

// LeastNeed is the least number of evaluations for which a check counts.
func (v *Adversary) LeastNeed() int {
	need := v.ys.Listed()
	if v.EveryCase {
		need += v.EveryCaseNeed()
	}
	if !v.Few() {
		const base, perVariable = 20, 12 // samples, and one rough climb
		if v.archive.Outputs() > 1 || v.ys.Listed() > 0 {
			need += leastSamples[len(leastSamples)-1]
		}
		return need + base + perVariable*len(v.axes)
	}
	const perPeak = 4 // there are about as many peaks as variables in x
	return max(1, need+leastSamples[len(v.axes)]+climbAllowance[len(v.axes)]+
		perPeak*min(v.xDim, 10)*min(len(v.axes), 1))
}

// Check looks hard for the worst case of a design, with about so many evaluations or
// else its Need, and refines the highest peaks to a tolerance in shares of the spread. It
// returns the peaks, and whether the budget has allowed enough for the value to be trusted.
func (v *Adversary) Check(
	d *archive.Design, known []Peak, evaluations int, tolerance float64,
) (peaks []Peak, complete bool) {
	faced, value := d.Faced, d.Value()
	worst := d.Worst[0].Y
	v.TryHazards(d)
	if v.archive.Barred(d) {
		return known, false
	}
	if v.Few() || v.archive.Outputs() > 1 || v.ys.Listed() > 0 {
		peaks = v.sampleAll(d, known, evaluations)
	} else {
		peaks = v.climbFromMany(d, known, evaluations, tolerance*v.scale.Spreads[0])
	}
	// The last steps of a climb change a value little, but they may decide whether a constraint holds.
	nearlyDone := v.archive.Outputs() == 1 && !v.EveryCase && d.Faced-faced >= v.Need()-climbAllowance[1]/3
	complete = !v.archive.Barred(d) && (!v.archive.Halted() || nearlyDone)
	peaks = v.refine(d, peaks, tolerance)
	v.Remember(peaks...)
	const elsewhere = 0.03
	if worst != nil && d.Value() > value+max(archive.Coarse*v.scale.Spreads[0], archive.Clear*v.scale.Noise) &&
		v.ys.Distance(worst, d.Worst[0].Y) > elsewhere {
		v.multimodal = true
	}
	return peaks, complete && !v.archive.Barred(d)
}

// sampleAll covers y with samples, faces the whole list, and ascends from the peaks that show.
func (v *Adversary) sampleAll(d *archive.Design, known []Peak, evaluations int) []Peak {
	const (
		mostSamples = 400   // more would cost time, and hardly ever find more
		accuracy    = 0.005 // of the value; a tenth of what a check promises
		sweeps      = 8
		groupSize   = 16 // samples that are paid for together; the first unsafe one makes the rest needless
	)
	count := 0
	if len(v.axes) > 0 {
		count = min(max(leastSamples[min(len(v.axes), len(leastSamples)-1)], evaluations/2), mostSamples)
	}
	if v.archive.Outputs() > 1 || v.EveryCase { // their further work has a share of the evaluations
		count = min(count, max(leastSamples[min(len(v.axes), len(leastSamples)-1)], evaluations-v.Need()))
	}
	v.Sampler.Rewind()
	samples := v.Sampler.Next(count)
	for group := range slices.Chunk(append(casesOf(known), samples...), groupSize) {
		v.archive.At(d, group...)
		if v.archive.Barred(d) {
			return known
		}
	}
	for _, worst := range d.Worst {
		if worst.Y != nil {
			samples = append(samples, v.everyListed(worst.Y)...)
		}
	}
	if d.Worst[0].Y == nil {
		samples = append(samples, v.everyListed(v.known[0].Y)...)
	}
	if v.EveryCase {
		samples = append(samples, v.searchEveryCase(d)...)
	}
	if top := d.Worst[len(d.Worst)-1].Y; !v.Few() && top != nil {
		samples = append(samples, v.tryWorstCorners(d, top)...)
		samples = append(samples, v.climbOpposites(d)...)
	}
	effort := Effort{Rivals: v.xDim + 3, Sweeps: 1}
	for output, worst := range d.Worst {
		size := min(max(math.Abs(worst.Value), archive.Fine*v.scale.Spreads[output]), v.scale.Spreads[output])
		effort.Tolerances = append(effort.Tolerances, accuracy*size)
		effort.Depths = append(effort.Depths, max(size/5, archive.Clear*v.scale.Noise))
	}
	peaks := v.survey(d, known, samples, effort)
	// From now on, only a peak that may yet be the highest gets another sweep.
	effort.Rivals, effort.UncertainOnly = 0, true
	for output, tolerance := range effort.Tolerances {
		effort.Depths[output] = -tolerance
	}
	for range sweeps {
		peaks = v.survey(d, peaks, nil, effort)
	}
	return peaks
}

// climbFromMany serves where y has too many variables to be covered. It climbs from the
// worst known cases, and from the worst of some random ones.
func (v *Adversary) climbFromMany(d *archive.Design, known []Peak, evaluations int, tolerance float64) (peaks []Peak) {
	limit := d.Faced + evaluations
	rough := max(tolerance, archive.Coarse*v.scale.Spreads[0]/10)
	for _, start := range v.starts(d, known) {
		if len(peaks) > 0 && d.Faced > limit {
			break
		}
		// A rough climb shows whether a peak is high enough to matter.
		c := v.newClimb(d, start, rough, math.Inf(1))
		toPeak(c)
		const matters = 30
		if -c.Value > d.Value()-float64(matters*c.Tolerance) {
			c.Tolerance = max(tolerance, v.scale.Noise)
			toPeak(c)
		}
		peaks = append(peaks, start.after(c))
		slices.SortStableFunc(peaks, highestFirst)
	}
	return peaks
}

// starts returns the two worst known cases, the two worst random ones, and further known ones.
func (v *Adversary) starts(d *archive.Design, known []Peak) []Peak {
	v.Remember(known...)
	if worst := d.Worst[0].Y; worst != nil {
		v.Remember(v.Nearby(worst))
	}
	const base, perVariable, cornerEvery = 12, 4, 6 // random cases, of which some are corners
	var random []Peak
	for i := 1; i <= base+perVariable*len(v.axes); i++ {
		random = append(random, v.NewPeak(0, v.ys.Random(v.known[0].Y, 1, i%cornerEvery == 0, v.random)))
	}
	ranked := func(peaks []Peak) []Peak {
		peaks = slices.DeleteFunc(v.Revalue(d, peaks), func(p Peak) bool { return math.IsInf(p.Value, 0) })
		slices.SortStableFunc(peaks, highestFirst)
		return peaks
	}
	old, fresh := ranked(v.known), ranked(random)
	split := min(len(old), 2)
	return slices.Concat(old[:split], fresh[:min(len(fresh), 2)], old[split:min(len(old), 2+v.xDim)])
}

// refine finds the last digits of the highest peaks.
func (v *Adversary) refine(d *archive.Design, peaks []Peak, tolerance float64) []Peak {
	if len(peaks) == 0 || len(v.axes) == 0 || v.archive.Halted() || v.archive.Barred(d) {
		return peaks
	}
	if v.Few() || v.archive.Outputs() > 1 {
		const sweeps, tied = 20, 0.01
		effort := Effort{Sweeps: sweeps, Kinks: true}
		for output, spread := range v.scale.Spreads {
			effort.Tolerances = append(effort.Tolerances, tolerance*spread)
			effort.Depths = append(effort.Depths,
				float64(tied*min(spread, math.Abs(d.Worst[output].Value)))+float64(archive.Clear*v.scale.Noise))
		}
		peaks = v.survey(d, peaks, nil, effort)
	}
	top := slices.IndexFunc(peaks, func(p Peak) bool { return p.Output == 0 })
	if top < 0 || v.Few() {
		return peaks
	}
	c := v.newClimb(d, peaks[top], tolerance*v.scale.Spreads[0], math.Inf(1))
	if c.Scan(scanPoints) {
		c.Memory = localsearch.Memory{}
	}
	c.Descend()
	peaks[top] = peaks[top].after(c)
	return peaks
}
