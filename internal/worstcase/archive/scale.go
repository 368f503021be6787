package archive

import (
	"cmp"
	"math"
	"slices"
)

// Scale says which differences between values matter.
type Scale struct {
	// Spreads holds the typical variation of each output.
	Spreads []float64
	// Noise is the error in comparing two values. Each stencil is the radius of
	// differences that outweighs it. All are zero for an exact objective.
	Noise, XStencil, YStencil float64
}

// Tolerances, as shares of an output's spread. A gain below Coarse does not decide
// between two local minima, and below Fine only digits are at stake.
const (
	Coarse = 1e-3
	Fine   = 1e-7
)

// Clear is how many times the noise a difference must be to count.
const Clear = 3

// early is the number of first entries from which the scale of the values is judged.
// Later ones crowd around the answer.
const early = 200

// Spreads returns the typical variation of each output.
func (a *Archive) Spreads() []float64 {
	spreads := make([]float64, a.outputs)
	for output := range spreads {
		spreads[output] = a.spread(output)
	}
	return spreads
}

// spread is the median distance of an output's early values from their median. It is positive.
func (a *Archive) spread(output int) float64 {
	var values []float64
	for _, e := range a.entries[:min(len(a.entries), early)] {
		if a.Sound(e) && !math.IsInf(e.Values[output], 0) {
			values = append(values, e.Values[output])
		}
	}
	if len(values) == 0 {
		return 1
	}
	middle, typical, most := deviations(values)
	return min(cmp.Or(typical, most, math.Abs(middle), 1), math.MaxFloat64)
}

// deviations returns the median of some values, which it overwrites, and their median and largest distance from it.
func deviations(values []float64) (middle, typical, most float64) {
	slices.Sort(values)
	middle = values[len(values)/2]
	for i, v := range values {
		values[i] = math.Abs(v - middle)
	}
	slices.Sort(values)
	return middle, values[len(values)/2], values[len(values)-1]
}

// Flat reports whether there are several values of the objective, and all are equal.
func (a *Archive) Flat() bool {
	count, first := 0, 0.0
	for _, e := range a.entries {
		if e.Failed() {
			continue
		}
		if count > 0 && e.Values[0] != first {
			return false
		}
		first = e.Values[0]
		count++
	}
	return count > 1 && !math.IsInf(first, 0)
}

// NeverNegative reports whether the objective has never been below zero, as a distance or an error is not.
func (a *Archive) NeverNegative() bool { return !a.negative }
