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

// Context is what all searches of one run have in common.
type Context struct {
	*archive.Archive
	Xs, Ys *localsearch.Box
	// Spreads holds the typical variation of each output.
	Spreads []float64
	// Noise is the error in comparing two values. Each stencil is the radius of
	// differences that outweighs it. All are zero for an exact objective.
	Noise, XStencil, YStencil float64
	// AllowUnsafe is set while no safe design can be found. Unsafe ones then compete by their finite values.
	AllowUnsafe bool
	// Multimodal is set once a check has found a far worse case than a climb did.
	Multimodal bool
	// SparseSlopes is set once a case has been seen to depend on at most half of the design's variables.
	SparseSlopes bool

	// EveryCase is set if the budget allows a check to search y in every case of a list.
	EveryCase bool

	peaks int // the IDs that have been given out
}

// Tolerances, as shares of an output's spread. A gain below Coarse does not decide
// between two local minima, and below Fine only digits are at stake.
const (
	Coarse = 1e-3
	Fine   = 1e-7
)

// Clear is how many times the noise a difference must be to count.
const Clear = 3

// Barred reports whether a design is out of the running, for being unsafe.
func (g *Context) Barred(d *archive.Design) bool { return !g.AllowUnsafe && g.Danger(d) != nil }

// Height returns an output of an entry, or -Inf if it has no finite one.
func Height(e *archive.Entry, output int) float64 {
	if e.Failed() || math.IsInf(e.Values[output], 0) {
		return math.Inf(-1)
	}
	return e.Values[output]
}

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

// Adversary is one line of search, with the cases that it has met.
type Adversary struct {
	*Context
	Random *rng.Source

	axes     []int  // the variables of y that can move
	known    []Peak // of the objective, the most recently useful first
	sequence *localsearch.Sequence
	corners  int // the corners that have been sampled
	place    int // in the list of cases, of the next sample
}

// New returns an adversary that knows one case.
func New(g *Context, y []float64, seed uint64) *Adversary {
	v := &Adversary{Context: g, Random: rng.New(seed), axes: g.Ys.Movable()}
	v.sequence = localsearch.NewSequence(len(v.axes), v.Random)
	v.known = []Peak{v.NewPeak(0, y)}
	return v
}

// NewPeak returns a peak from which no climb has started yet.
func (v *Adversary) NewPeak(output int, y []float64) Peak {
	v.peaks++
	return Peak{Case: archive.Case{Y: y, Value: math.Inf(-1)}, Output: output, ID: v.peaks}
}

// Few reports whether y has so few variables that samples can show all its peaks.
func (v *Adversary) Few() bool { return len(v.axes) <= 2 }

// Known returns the cases that have been of use, the latest first.
func (v *Adversary) Known() []Peak { return slices.Clone(v.known) }

// Cases nearer than sameCase are one.
const sameCase = 1e-3

// Remember puts the objective's peaks first among the known cases. Their twins and the least recently useful go.
func (v *Adversary) Remember(peaks ...Peak) {
	// At a kink, about one case for each variable of x is worst, and twice that leaves room for rivals.
	most := 8 + 2*v.Xs.Dim()
	for _, p := range slices.Backward(peaks) {
		if p.Output != 0 {
			continue
		}
		v.known = slices.DeleteFunc(v.known, func(old Peak) bool {
			return v.Ys.Distance(old.Y, p.Y) < max(sameCase, v.YStencil)
		})
		v.known = slices.Insert(v.known, 0, p)
		v.known = v.known[:min(len(v.known), most)]
	}
}

// TryHazards tries the cases that have shown other designs to be unsafe, until one does so again.
func (v *Adversary) TryHazards(d *archive.Design) {
	for _, y := range v.Hazards() {
		if v.Danger(d) == nil && !v.Halted() {
			v.At(d, y)
		}
	}
}

// Screen returns the worst known case of a design, or the first that reaches cutoff.
// Its value is +Inf if all fail, or if the design is barred.
func (v *Adversary) Screen(d *archive.Design, cutoff float64) Peak {
	if !v.AllowUnsafe {
		v.TryHazards(d)
	}
	worst := v.known[0]
	worst.Value = math.Inf(-1)
	// The batches have 1, 2, 4, ... cases, so that a poor design costs little.
	for from := 0; from < len(v.known) && worst.Value < cutoff && !v.Barred(d); from = 2*from + 1 {
		batch := v.known[from:min(2*from+1, len(v.known))]
		for i, e := range v.At(d, casesOf(batch)...) {
			if height := Height(e, 0); height > worst.Value {
				worst = batch[i]
				worst.Value = height
			}
		}
	}
	if math.IsInf(worst.Value, 0) || v.Barred(d) {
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
		c.toPeak()
		if v.Multimodal && !c.Done(c.Iterate) && c.Scan(scanPoints) {
			c.toPeak()
		}
		worst = c.peak()
		v.known = slices.DeleteFunc(v.known, func(old Peak) bool { return slices.Equal(old.Y, start.Y) })
	}
	v.Remember(worst)
	if v.Halted() || v.Barred(d) {
		worst.Value = math.Inf(1)
	}
	return worst
}

// Adopt returns a peak from another search, with an ID of this one.
func (v *Adversary) Adopt(p Peak) Peak {
	p.ID = v.NewPeak(p.Output, p.Y).ID
	return p
}
