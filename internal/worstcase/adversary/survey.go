package adversary

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Effort is how hard a survey looks.
type Effort struct {
	// Samples is the fresh cases to try, and Rivals the most of them to climb from.
	Samples, Rivals int
	// Sweeps is the most sweeps of each ascent. Kinks lets a climb take over at a kink.
	Sweeps int
	Kinks  bool
	// UncertainOnly follows only the peaks whose tops are uncertain.
	UncertainOnly bool
	// Followed, if not zero, is the most peaks to follow, and Moved how far the peaks may have moved.
	Followed int
	Moved    float64
	// Tolerances has the least gain that counts, for each output. A peak that lies
	// more than its Depth below the highest is not followed.
	Tolerances, Depths []float64
}

// Revalue returns some peaks with their values at a design.
func (v *Adversary) Revalue(d *archive.Design, peaks []Peak) []Peak {
	peaks = slices.Clone(peaks)
	for i, e := range v.archive.At(d, casesOf(peaks)...) {
		peaks[i].Value = e.Height(peaks[i].Output)
	}
	return peaks
}

// Survey returns the peaks of a design, the highest first. It follows some that are
// known, and those that fresh samples show.
func (v *Adversary) Survey(d *archive.Design, known []Peak, effort Effort) []Peak {
	return v.survey(d, known, v.Sampler.Next(effort.Samples), effort)
}

func (v *Adversary) survey(d *archive.Design, known []Peak, samples [][]float64, effort Effort) []Peak {
	entries := v.archive.At(d, append(casesOf(known), samples...)...)
	peaks := v.Revalue(d, known)
	if v.archive.Barred(d) || v.archive.Halted() {
		return peaks
	}
	for output, worst := range d.Worst {
		for _, top := range v.summits(entries, output, effort.Rivals+len(known)) {
			peaks = v.withPeak(peaks, top, effort.Rivals+len(known)+2*output)
		}
		if worst.Y != nil { // an earlier search may have found it
			peaks = v.withPeak(peaks, Peak{Case: worst, Output: output}, math.MaxInt)
		}
	}
	tops := make([]float64, len(d.Worst))
	for output, worst := range d.Worst {
		tops[output] = worst.Value
		if output > 0 { // a constraint matters only near its limit
			tops[output] = max(worst.Value, 0)
		}
	}
	var followed []*Peak
	for i := range peaks {
		p := &peaks[i]
		if p.Value+p.uncertainty >= tops[p.Output]-effort.Depths[p.Output] &&
			(p.uncertainty > 0 || !effort.UncertainOnly) {
			followed = append(followed, p)
		}
	}
	if effort.Followed > 0 && v.archive.Outputs() == 1 {
		slices.SortStableFunc(followed, func(a, b *Peak) int {
			return cmp.Compare(b.Value+float64(b.uncertainty/2), a.Value+float64(a.uncertainty/2))
		})
		followed = followed[:min(len(followed), effort.Followed)]
	}
	v.archive.Lanes.Together(len(followed), func(i int) {
		*followed[i] = v.follow(d, followed[i].widened(effort.Moved), effort)
	})
	return v.distinct(peaks)
}

// follow ascends to a peak, and lets its facets lead once it seems to lie on a kink.
func (v *Adversary) follow(d *archive.Design, p Peak, effort Effort) Peak {
	tolerance, sweeps := effort.Tolerances[p.Output], effort.Sweeps
	if !effort.Kinks || v.scale.Noise > 0 || !v.Few() {
		return v.Ascend(d, p, tolerance, sweeps)
	}
	const first = 2 // sweeps, after which a smooth peak is settled as a rule
	if !p.Kinked {
		p = v.Ascend(d, p, tolerance, first)
		if p.settled && (p.smooth || p.curvature == 0) {
			return p
		}
	}
	if !p.Kinked && !p.smooth {
		p = v.Ascend(d, p, tolerance, 1)
	}
	if p.settled && p.smooth {
		return p
	}
	if p.Kinked {
		var met bool
		p, met = v.climbKink(d, p, tolerance)
		if met {
			return p
		}
	}
	return v.Ascend(d, p, tolerance, sweeps)
}

// withPeak adds a fresh peak to some others, unless they have its case or are as many as most.
func (v *Adversary) withPeak(peaks []Peak, fresh Peak, most int) []Peak {
	if len(peaks) >= most || slices.ContainsFunc(peaks, func(p Peak) bool {
		return p.Output == fresh.Output && slices.Equal(p.Y, fresh.Y)
	}) {
		return peaks
	}
	return append(peaks, v.Adopt(fresh))
}

func highestFirst(a, b Peak) int { return cmp.Compare(b.Value, a.Value) }

// met is the distance within which two peaks are one.
const met = 0.01

// distinct sorts some peaks, and drops those that have failed, have met a higher one, or are too many.
func (v *Adversary) distinct(peaks []Peak) []Peak {
	most := 2*v.xDim + 4 // for each output: twice as many as can be worst at once, and a few
	slices.SortStableFunc(peaks, highestFirst)
	var kept []Peak
	counts := make([]int, v.archive.Outputs())
	for _, p := range peaks {
		twin := slices.IndexFunc(kept, func(k Peak) bool {
			return k.Output == p.Output && v.ys.Distance(k.Y, p.Y) < max(met, v.scale.YStencil)
		})
		switch {
		case twin >= 0:
			kept[twin].ID = min(kept[twin].ID, p.ID)
		case !math.IsInf(p.Value, 0) && counts[p.Output] < most:
			kept = append(kept, p)
			counts[p.Output]++
		}
	}
	return kept
}

// everyListed returns y with each place in the list, if there is one.
func (v *Adversary) everyListed(y []float64) (ys [][]float64) {
	for place := range v.ys.Listed() {
		ys = append(ys, localsearch.With(y, len(y)-1, float64(place)))
	}
	return ys
}

// Raise returns some peaks with a case that is worse than all of an output. It takes
// the place of one nearby, whose top it shows to be elsewhere, or else is a new one.
func (v *Adversary) Raise(peaks []Peak, output int, worst archive.Case) []Peak {
	near := func(p Peak) bool { return p.Output == output && v.ys.Distance(p.Y, worst.Y) < 3*met }
	if i := slices.IndexFunc(peaks, near); i >= 0 && v.Few() {
		peaks[i].Case = worst
		return peaks
	}
	return append(peaks, v.Adopt(Peak{Case: worst, Output: output}))
}
