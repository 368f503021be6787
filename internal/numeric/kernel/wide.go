package kernel

import (
	"math"
	"slices"
	"unsafe"
)

// The functions of this file take the float64 vectors that the solvers work on.

// Narrow rounds src to float32.
func Narrow(dst []float32, src []float64) {
	dst = dst[:len(src)]
	done := 0
	if active != pureGo && len(src) >= 4 {
		run(opNarrow, &call{dst: &dst[0], a: first(src), n: len(src) / 4})
		done = len(src) &^ 3
	}
	for i := done; i < len(src); i++ {
		dst[i] = float32(src[i])
	}
}

// Difference returns the first index at which a and b differ in their bits, or len(a).
func Difference(a, b []float64) int {
	b = b[:len(a)]
	at := 0
	if active != pureGo && len(a) >= stretch {
		c := call{a: first(a), b: first(b), n: len(a) / stretch}
		run(opDifference, &c)
		at = (len(a)/stretch - c.n) * stretch
	}
	for at < len(a) && math.Float64bits(a[at]) == math.Float64bits(b[at]) {
		at++
	}
	return at
}

// stretch is the number of values that the kernels behind Difference and Step take at once.
const stretch = 16

// Step sets dst to a + k·b, and reports whether every result lies within ±limit.
func Step(dst, a []float64, k float64, b []float64, limit float64) (within bool) {
	a, b = a[:len(dst)], b[:len(dst)]
	done, extra := 0, [9]float64{k}
	if active != pureGo && len(dst) >= stretch {
		run(opStep, &call{dst: first(dst), a: first(a), b: first(b), n: len(dst) / stretch, wide: &extra[0]})
		done = len(dst) / stretch * stretch
	}
	for i := done; i < len(dst); i++ {
		dst[i] = a[i] + float64(k*b[i])
	}
	// A sum of squares below the limit's square vouches for all its terms.
	if slices.ContainsFunc(extra[1:], func(squares float64) bool { return !(squares < limit*limit) }) {
		done = 0
	}
	return Within(dst[done:], limit)
}

// Within reports whether every value lies within ±limit. A NaN does not.
func Within(values []float64, limit float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !(math.Abs(v) <= limit) })
}

func first(s []float64) *float32 { return (*float32)(unsafe.Pointer(&s[0])) }
