package benchmark

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

func box(n int, lower, upper float64) solver.Bounds {
	return solver.Bounds{Lower: slices.Repeat([]float64{lower}, n), Upper: slices.Repeat([]float64{upper}, n)}
}

func uniform(b solver.Bounds, random *rng.Source) []float64 {
	x := make([]float64, len(b.Lower))
	for i := range x {
		x[i] = random.Between(b.Lower[i], b.Upper[i])
	}
	return x
}

func toUnit(x []float64, b solver.Bounds) []float64 {
	u := make([]float64, len(x))
	for i, v := range x {
		u[i] = (v - b.Lower[i]) / (b.Upper[i] - b.Lower[i])
	}
	return u
}

// fromUnit sets x to the point of b that u stands for, and returns it.
func fromUnit(x, u []float64, b solver.Bounds) []float64 {
	for i, v := range u {
		x[i] = min(b.Lower[i]+float64(v*(b.Upper[i]-b.Lower[i])), b.Upper[i])
	}
	return x
}

// denseMax returns the maximum of f on an interval. It refines every peak of a
// grid by golden sections, and shares no code with the solvers.
func denseMax(f func(float64) float64, lower, upper float64, cells int) float64 {
	at := func(i int) float64 { return lower + (upper-lower)*float64(min(max(i, 0), cells))/float64(cells) }
	value := func(t float64) float64 {
		if v := f(t); portable.Finite(v) {
			return v
		}
		return math.Inf(-1)
	}
	best := math.Inf(-1)
	before := math.Inf(-1)
	here := value(lower)
	for i := 0; i <= cells; i++ {
		after := value(at(i + 1))
		if here > before && here >= after {
			a, b := at(i-1), at(i+1)
			for range 40 {
				inset := float64((2 - math.Phi) * (b - a))
				if value(a+inset) < value(b-inset) {
					a += inset
				} else {
					b -= inset
				}
			}
			best = max(best, here, value((a+b)/2))
		}
		before, here = here, after
	}
	return best
}
