package adversary

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Probe tries the cases that are worst as a rule: the corners of y, and every case of a list.
func (v *Adversary) Probe(d *archive.Design) {
	v.tryWorstCorners(d, v.known[0].Y)
	if v.ys.Listed() == 0 {
		return
	}
	for _, worst := range slices.Clone(d.Worst) {
		if worst.Y != nil {
			v.archive.At(d, v.everyListed(worst.Y)...)
		}
	}
}

// TryCorners tries the corners of y once any case has shown a design to be unsafe. Values
// need not rise toward an unsafe case, so no climb would lead there.
func (v *Adversary) TryCorners(d *archive.Design) {
	if v.Few() && len(v.archive.Hazards()) > 0 && !v.archive.AllowUnsafe {
		v.archive.At(d, v.Sampler.allCorners()...)
	}
}

// tryWorstCorners tries all corners if they are few. Otherwise it moves each variable of a case alone to
// both its bounds, and for each output tries the corner that this points to and the opposite one, which
// is its rival where tolerances add up. It returns the cases that it has tried.
func (v *Adversary) tryWorstCorners(d *archive.Design, from []float64) (ys [][]float64) {
	if v.Few() {
		for _, corner := range v.Sampler.allCorners() {
			ys = append(ys, v.inCaseOf(corner, from))
		}
		v.archive.At(d, ys...)
		return ys
	}
	low := v.ys.Place(make([]float64, len(from)))
	high := v.ys.Place(slices.Repeat([]float64{1}, len(from)))
	for _, i := range v.axes {
		ys = append(ys, localsearch.With(from, i, low[i]), localsearch.With(from, i, high[i]))
	}
	sides := v.archive.At(d, ys...)
	for output := range v.archive.Outputs() {
		corner := v.inCaseOf(high, from)
		for k, i := range v.axes {
			if sides[2*k].Height(output) > sides[2*k+1].Height(output) {
				corner[i] = low[i]
			}
		}
		ys = append(ys, corner, v.opposite(corner))
	}
	v.archive.At(d, ys...)
	return ys
}

// opposite mirrors a case in the centre of the box.
func (v *Adversary) opposite(y []float64) []float64 {
	way := make([]float64, len(y))
	for _, i := range v.axes {
		if down, up := v.ys.Room(y, i); !math.IsInf(up-down, 0) {
			way[i] = down + up
		}
	}
	const pastBound = 1 + 1e-12 // so that rounding cannot leave a corner just inside the box
	return v.ys.Along(y, pastBound, way)
}

// inCaseOf returns a copy of y with another's place in the list, if there is one.
func (v *Adversary) inCaseOf(y, other []float64) []float64 {
	if last := len(y) - 1; v.ys.Listed() > 0 {
		return localsearch.With(y, last, other[last])
	}
	return slices.Clone(y)
}

// climbOpposites serves where y has many variables. For each output it ascends from the worst case, and
// from the opposite one if that comes near. It returns where those ascents end.
func (v *Adversary) climbOpposites(d *archive.Design) (ys [][]float64) {
	const sweeps = 3 // one to reach a corner, one to leave a wrong one, and one to confirm
	for output := range d.Worst {
		if d.Worst[output].Y == nil || v.constant(d, output) {
			continue
		}
		tolerance := archive.Coarse * v.scale.Spreads[output]
		top := v.Ascend(d, Peak{Case: d.Worst[output], Output: output}, tolerance, sweeps)
		rival := v.Revalue(d, []Peak{v.NewPeak(output, v.opposite(top.Y))})[0]
		if rival.Value > top.Value-v.scale.Spreads[output] {
			rival = v.Ascend(d, rival, tolerance, sweeps)
		}
		ys = append(ys, top.Y, rival.Y)
	}
	return ys
}

// constant reports whether an output of a design has been the same in all cases so far.
func (v *Adversary) constant(d *archive.Design, output int) bool {
	return !slices.ContainsFunc(v.archive.Entries(), func(e *archive.Entry) bool {
		return e.Design == d && !e.Failed() && e.Values[output] != d.Worst[output].Value
	})
}
