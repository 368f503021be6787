package adversary

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// A peak may belong to one case of a list alone, so a full check searches the other variables of y in each.

// caseSweeps is the sweeps of an ascent in one case. They take it near enough to its top to rank the cases.
const caseSweeps = 4

// caseSamples is the fresh values of y that each case gets, beside its corners.
func (v *Adversary) caseSamples() int {
	if v.Few() {
		return leastSamples[len(v.axes)]
	}
	return len(v.axes)
}

// EveryCaseNeed is the evaluations that a search of every case adds to a check, or 0 if it takes none.
func (v *Adversary) EveryCaseNeed() int {
	if len(v.axes) == 0 || v.ys.Listed() < 2 {
		return 0
	}
	each := v.caseSamples() + caseSweeps*(2*len(v.axes)+1)
	if !v.Few() {
		each += 2 * (len(v.axes) + v.archive.Outputs())
	}
	return v.ys.Listed() * each
}

// searchEveryCase samples y in each case of the list, and ascends there for each output that depends
// on y. It returns the tops.
func (v *Adversary) searchEveryCase(d *archive.Design) (tops [][]float64) {
	last := v.ys.Dim() - 1
	for place := 0; place < v.ys.Listed() && !v.archive.Halted() && !v.archive.Barred(d); place++ {
		from := localsearch.With(v.known[0].Y, last, float64(place))
		ys := v.tryWorstCorners(d, from)
		for _, y := range v.Sampler.Next(v.caseSamples()) {
			ys = append(ys, v.inCaseOf(y, from))
		}
		entries := v.archive.At(d, ys...)
		for output := range v.archive.Outputs() {
			if top, ok := v.ascendFromBest(d, entries, output); ok {
				tops = append(tops, top.Y)
			}
		}
	}
	return tops
}

// ascendFromBest ascends from the highest of some entries, unless all are equal.
func (v *Adversary) ascendFromBest(d *archive.Design, entries []*archive.Entry, output int) (top Peak, ok bool) {
	var heights []float64
	for _, e := range entries {
		heights = append(heights, e.Height(output))
	}
	best := slices.Index(heights, slices.Max(heights))
	if math.IsInf(heights[best], 0) || slices.Min(heights) == heights[best] {
		return top, false
	}
	top = Peak{Case: archive.Case{Y: entries[best].Y, Value: heights[best]}, Output: output}
	if len(v.axes) == 1 { // the samples are closer than an ascent's usual first step
		top = top.WithStep(1 / float64(2*len(entries)))
	}
	return v.Ascend(d, top, archive.Coarse*v.scale.Spreads[output], caseSweeps), true
}
