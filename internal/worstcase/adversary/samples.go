package adversary

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// Samples returns so many fresh cases. With few variables, the corners come first, and
// the others cover the box evenly and reach its sides. A list is gone through in turn.
func (v *Adversary) Samples(count int) [][]float64 {
	const (
		margin      = 0.06 // of the range, by which samples overshoot and so land on a side
		cornerEvery = 4    // with many variables, one sample in so many is a random corner
	)
	ys := make([][]float64, count)
	for k := range ys {
		var own []float64
		switch {
		case v.Few() && v.corners < 1<<len(v.axes):
			for bit := range v.axes {
				own = append(own, float64(v.corners>>bit&1))
			}
			v.corners++
		case v.Few():
			own = v.sequence.Next(margin)
		default:
			for range v.axes {
				share := v.Random.Float64()
				if k%cornerEvery == 0 {
					share = math.Round(share)
				}
				own = append(own, share)
			}
		}
		shares := make([]float64, v.Ys.Dim())
		for j, i := range v.axes {
			shares[i] = own[j]
		}
		ys[k] = v.Ys.Place(shares)
		if listed := v.Ys.Listed(); listed > 0 {
			ys[k][len(shares)-1] = float64(v.place % listed)
			v.place++
		}
	}
	return ys
}

// Corners makes the next samples begin with the corners again, as a design far from the last one needs.
func (v *Adversary) Corners() { v.corners = 0 }

// summits returns the entries that are higher than their nearest neighbours, the highest first.
func (v *Adversary) summits(entries []*archive.Entry, output, most int) (tops []Peak) {
	var cases []archive.Case
	for _, e := range entries {
		if height := Height(e, output); !math.IsInf(height, 0) {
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
		if distance := v.Ys.Distance(c.Y, other.Y); distance > 0 && distance < distances[farther] {
			distances[farther], values[farther] = distance, other.Value
		}
	}
	return max(c.Value-min(values[0], values[1]), 0)
}

// standsOut reports whether a lower case lies between c and each higher one.
func (v *Adversary) standsOut(c archive.Case, higher, lower []archive.Case) bool {
	nearest, distance := higher[0].Y, math.Inf(1)
	for _, h := range higher {
		if d := v.Ys.Distance(c.Y, h.Y); d < distance {
			nearest, distance = h.Y, d
		}
	}
	return math.IsInf(distance, 1) || slices.ContainsFunc(lower, func(l archive.Case) bool {
		return v.Ys.Distance(c.Y, l.Y) < distance && v.Ys.Distance(nearest, l.Y) < distance
	})
}

// TryCorners tries the corners of y once any case has shown a design to be unsafe. Values
// need not rise toward an unsafe case, so no climb would lead there.
func (v *Adversary) TryCorners(d *archive.Design) {
	if v.Few() && len(v.Hazards()) > 0 && !v.AllowUnsafe {
		v.Corners()
		v.At(d, v.Samples(1<<len(v.axes))...)
	}
}
