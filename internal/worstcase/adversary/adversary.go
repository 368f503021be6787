// Package adversary searches for the worst case of one design, with more or less effort.
//
// From the least effort to the most: Screen tries known cases, Respond climbs from the
// worst of those, Survey climbs from every peak that fresh samples show, and Check does
// so until the value can be trusted.
package adversary

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Peak is a case at or near a local maximum of one output.
type Peak struct {
	archive.Case
	Output int
	// ID stays the same while a peak is followed from one design to the next.
	ID int
	// Kinked is set once parabolas have failed to fit it.
	Kinked bool

	settled bool // whether its last ascent has found the top
	// curvature and width are the curvature that its last probes have shown, and their distance.
	curvature, width float64
	smooth           bool      // whether probes at two distances have shown one curvature
	uncertainty      float64   // how much higher its top may be
	steps            []float64 // along each axis, for the next ascent
	memory           localsearch.Memory
}

// Adversary is one line of search for worst cases, with those that it has met.
type Adversary struct {
	// Sampler deals its fresh cases.
	Sampler *Sampler
	// EveryCase makes a check search y in every case of a list, which a small budget cannot afford.
	EveryCase bool

	archive *archive.Archive
	scale   *archive.Scale
	ys      *localsearch.Box
	axes    []int // the variables of y that can move
	xDim    int   // the variables of x, with which the number of peaks grows
	random  *rng.Source

	known      []Peak // of the objective, the most recently useful first
	multimodal bool   // whether a check has found a far worse case than a climb did
	lastID     *int   // of a peak; forks share it, since they take up each other's peaks
}

// New returns an adversary that knows one case, against designs with xDim variables.
func New(
	a *archive.Archive, scale *archive.Scale, xDim int, ys *localsearch.Box, y []float64, random *rng.Source,
) *Adversary {
	model := Adversary{archive: a, scale: scale, ys: ys, axes: ys.Movable(), xDim: xDim, lastID: new(int)}
	return model.Fork(y, random)
}

// Fork returns another line of search on the same archive, which knows one case.
func (v *Adversary) Fork(y []float64, random *rng.Source) *Adversary {
	fork := *v
	fork.random = random
	fork.Sampler = NewSampler(v.ys, random)
	fork.known = []Peak{fork.NewPeak(0, y)}
	return &fork
}

// Inherit takes over what an adversary on another archive has learned of the function's shape.
func (v *Adversary) Inherit(from *Adversary) { v.multimodal = from.multimodal }

// NewPeak returns a peak from which no climb has started yet.
func (v *Adversary) NewPeak(output int, y []float64) Peak {
	return v.Adopt(Peak{Case: archive.Case{Y: y, Value: math.Inf(-1)}, Output: output})
}

// Few reports whether y has so few variables that samples can show all its peaks.
func (v *Adversary) Few() bool { return len(v.axes) <= fewAxes }

// Known returns the cases that have been of use, the latest first.
func (v *Adversary) Known() []Peak { return slices.Clone(v.known) }

// Cases nearer than sameCase are one.
const sameCase = 1e-3

// Remember puts the objective's peaks first among the known cases. Their twins and the least recently useful go.
func (v *Adversary) Remember(peaks ...Peak) {
	// At a kink, about one case for each variable of x is worst, and twice that leaves room for rivals.
	most := 8 + 2*v.xDim
	for _, p := range slices.Backward(peaks) {
		if p.Output != 0 {
			continue
		}
		v.known = slices.DeleteFunc(v.known, func(old Peak) bool {
			return v.ys.Distance(old.Y, p.Y) < max(sameCase, v.scale.YStencil)
		})
		v.known = slices.Insert(v.known, 0, p)
		v.known = v.known[:min(len(v.known), most)]
	}
}

// Nearby returns the case y as a peak of the objective, with the curvature of any known case beside it.
func (v *Adversary) Nearby(y []float64) Peak {
	p := v.NewPeak(0, y)
	if i := slices.IndexFunc(v.known, func(old Peak) bool { return v.ys.Distance(old.Y, y) < sameCase }); i >= 0 {
		p.memory = v.known[i].memory
	}
	return p
}

// TryHazards tries the cases that have shown other designs to be unsafe, until one does so again.
func (v *Adversary) TryHazards(d *archive.Design) {
	for _, y := range v.archive.Hazards() {
		if v.archive.Danger(d) == nil && !v.archive.Halted() {
			v.archive.At(d, y)
		}
	}
}

// Screen returns the worst known case of a design, or the first that reaches cutoff.
// Its value is +Inf if all fail, or if the design is barred.
func (v *Adversary) Screen(d *archive.Design, cutoff float64) Peak {
	if !v.archive.AllowUnsafe {
		v.TryHazards(d)
	}
	worst := v.known[0]
	worst.Value = math.Inf(-1)
	// The batches have 1, 2, 4, ... cases, so that a poor design costs little.
	for from := 0; from < len(v.known) && worst.Value < cutoff && !v.archive.Barred(d); from = 2*from + 1 {
		batch := v.known[from:min(2*from+1, len(v.known))]
		for i, e := range v.archive.At(d, casesOf(batch)...) {
			if height := e.Height(0); height > worst.Value {
				worst = batch[i]
				worst.Value = height
			}
		}
	}
	if math.IsInf(worst.Value, 0) || v.archive.Barred(d) {
		worst.Value = math.Inf(1)
	}
	return worst
}

func casesOf(peaks []Peak) [][]float64 {
	ys := make([][]float64, len(peaks))
	for i, p := range peaks {
		ys[i] = p.Y
	}
	return ys
}

// Respond values a design: it climbs from the worst known case, but no further
// than cutoff. If the budget cuts that short, the value is +Inf.
func (v *Adversary) Respond(d *archive.Design, cutoff, tolerance float64) Peak {
	start := v.Screen(d, cutoff)
	worst := start
	if start.Value < cutoff {
		c := v.newClimb(d, start, tolerance, cutoff)
		toPeak(c)
		if v.multimodal && !c.Done() && c.Scan(scanPoints) {
			toPeak(c)
		}
		worst = start.after(c)
		v.known = slices.DeleteFunc(v.known, func(old Peak) bool { return slices.Equal(old.Y, start.Y) })
	}
	v.Remember(worst)
	if v.archive.Halted() || v.archive.Barred(d) {
		worst.Value = math.Inf(1)
	}
	return worst
}

// Adopt returns a peak from elsewhere, with an ID of this search.
func (v *Adversary) Adopt(p Peak) Peak {
	*v.lastID++
	p.ID = *v.lastID
	return p
}
