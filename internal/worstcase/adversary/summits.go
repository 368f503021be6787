package adversary

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// summits returns the entries that are higher than their nearest neighbours, the highest first.
func (v *Adversary) summits(entries []*archive.Entry, output, most int) (tops []Peak) {
	var cases []archive.Case
	for _, e := range entries {
		if height := e.Height(output); !math.IsInf(height, 0) {
			cases = append(cases, archive.Case{Y: e.Y, Value: height})
		}
	}
	slices.SortStableFunc(cases, func(a, b archive.Case) int { return cmp.Compare(b.Value, a.Value) })
	// Looking further down would cost time in the square of the samples, and find little.
	const considered = 80
	for rank, c := range cases[:min(len(cases), considered)] {
		if len(tops) < most && (rank == 0 || v.Few() && v.standsOut(c, cases[:rank], cases[rank+1:])) {
			tops = append(tops, Peak{Case: c, Output: output, uncertainty: v.steepness(c, cases)})
		}
	}
	return tops
}

// steepness is how far the lower of a case's two nearest neighbours lies below it. The top
// of its peak may be as much higher.
func (v *Adversary) steepness(c archive.Case, cases []archive.Case) float64 {
	distances := [2]float64{math.Inf(1), math.Inf(1)}
	values := [2]float64{c.Value, c.Value}
	for _, other := range cases {
		farther := 0
		if distances[1] > distances[0] {
			farther = 1
		}
		if distance := v.ys.Distance(c.Y, other.Y); distance > 0 && distance < distances[farther] {
			distances[farther], values[farther] = distance, other.Value
		}
	}
	return max(c.Value-min(values[0], values[1]), 0)
}

// standsOut reports whether a lower case lies between c and each higher one.
func (v *Adversary) standsOut(c archive.Case, higher, lower []archive.Case) bool {
	nearest, distance := higher[0].Y, math.Inf(1)
	for _, h := range higher {
		if d := v.ys.Distance(c.Y, h.Y); d < distance {
			nearest, distance = h.Y, d
		}
	}
	return math.IsInf(distance, 1) || slices.ContainsFunc(lower, func(l archive.Case) bool {
		return v.ys.Distance(c.Y, l.Y) < distance && v.ys.Distance(nearest, l.Y) < distance
	})
}

// Recall returns the highest cases of a design in the archive that lie apart, for each output.
func (v *Adversary) Recall(d *archive.Design) (peaks []Peak) {
	const apart = 0.04
	own := slices.DeleteFunc(slices.Clone(v.archive.Entries()), func(e *archive.Entry) bool {
		return e.Design != d || !v.archive.Sound(e)
	})
	for output := range v.archive.Outputs() {
		slices.SortStableFunc(own, func(a, b *archive.Entry) int {
			return cmp.Compare(b.Values[output], a.Values[output])
		})
		first := len(peaks)
		for _, e := range own {
			near := func(p Peak) bool { return v.ys.Distance(p.Y, e.Y) < apart }
			if len(peaks)-first < v.xDim+2 && !slices.ContainsFunc(peaks[first:], near) {
				peaks = append(peaks, v.NewPeak(output, e.Y))
			}
		}
	}
	return v.Revalue(d, peaks)
}
