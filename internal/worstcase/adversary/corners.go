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
	if v.Ys.Listed() == 0 {
		return
	}
	for _, worst := range slices.Clone(d.Worst) {
		if worst.Y != nil {
			v.At(d, v.everyListed(worst.Y)...)
		}
	}
}

// tryWorstCorners tries all corners if they are few. Otherwise it moves each variable of a case alone to
// both its bounds, and for each output tries the corner that this points to and the opposite one, which
// is its rival where tolerances add up. It returns the cases that it has tried.
func (v *Adversary) tryWorstCorners(d *archive.Design, from []float64) (ys [][]float64) {
	if v.Few() {
		v.Corners()
		for _, corner := range v.Samples(1 << len(v.axes)) {
			ys = append(ys, v.inCaseOf(corner, from))
		}
		v.At(d, ys...)
		return ys
	}
	low := v.Ys.Place(make([]float64, len(from)))
	high := v.Ys.Place(slices.Repeat([]float64{1}, len(from)))
	for _, i := range v.axes {
		ys = append(ys, localsearch.With(from, i, low[i]), localsearch.With(from, i, high[i]))
	}
	sides := v.At(d, ys...)
	for output := range v.Outputs() {
		corner := v.inCaseOf(high, from)
		for k, i := range v.axes {
			if Height(sides[2*k], output) > Height(sides[2*k+1], output) {
				corner[i] = low[i]
			}
		}
		ys = append(ys, corner, v.opposite(corner))
	}
	v.At(d, ys...)
	return ys
}

// opposite mirrors a case in the centre of the box.
func (v *Adversary) opposite(y []float64) []float64 {
	way := make([]float64, len(y))
	for _, i := range v.axes {
		if down, up := v.Ys.Room(y, i); !math.IsInf(up-down, 0) {
			way[i] = down + up
		}
	}
	const pastBound = 1 + 1e-12 // so that rounding cannot leave a corner just inside the box
	return v.Ys.Along(y, pastBound, way)
}

// inCaseOf returns a copy of y with another's place in the list, if there is one.
func (v *Adversary) inCaseOf(y, other []float64) []float64 {
	if last := len(y) - 1; v.Ys.Listed() > 0 {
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
		tolerance := Coarse * v.Spreads[output]
		top := v.Ascend(d, Peak{Case: d.Worst[output], Output: output}, tolerance, sweeps)
		rival := v.Revalue(d, []Peak{v.NewPeak(output, v.opposite(top.Y))})[0]
		if rival.Value > top.Value-v.Spreads[output] {
			rival = v.Ascend(d, rival, tolerance, sweeps)
		}
		ys = append(ys, top.Y, rival.Y)
	}
	return ys
}

// constant reports whether an output of a design has been the same in all cases so far.
func (v *Adversary) constant(d *archive.Design, output int) bool {
	return !slices.ContainsFunc(v.Entries(), func(e *archive.Entry) bool {
		return e.Design == d && !e.Failed() && e.Values[output] != d.Worst[output].Value
	})
}
