package benchmark

import (
	"math"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// These problems are ours. Each has n variables for each player, and its answer at xᵢ = 1.

// link couples each variable to its neighbour, around a ring.
func link(x []float64, i int) float64 { return x[i] - 1 - float64(0.7*(x[(i+1)%len(x)]-1)) }

// summed is a problem whose f, and whose maximum over y, are sums of terms.
func summed(
	name string, n int, reach float64, term func(x []float64, y float64, i int) float64,
	worst func(x []float64, i int) float64, optimum float64,
) Problem {
	return Problem{
		name + strconv.Itoa(n), box(n, -2, 3), box(n, -reach, reach),
		func(x, y []float64) float64 { return sum(n, func(i int) float64 { return term(x, y[i], i) }) },
		func(x []float64) float64 { return sum(n, func(i int) float64 { return worst(x, i) }) }, optimum,
	}
}

// chain is concave in y and linear in x.
func chain(n int) Problem {
	return summed("chain", n, 5,
		func(x []float64, y float64, i int) float64 { return y * (float64(2*link(x, i)) - y) },
		func(x []float64, i int) float64 { return square(link(x, i)) }, 0)
}

// bilinear has all 2ⁿ corners tied at its answer.
func bilinear(n int) Problem {
	return summed("bilinear", n, 1,
		func(x []float64, y float64, i int) float64 { return y * link(x, i) },
		func(x []float64, i int) float64 { return math.Abs(link(x, i)) }, 0)
}

// corners is convex in y, so that corners are its local maxima.
func corners(n int) Problem {
	return summed("corners", n, 0.5,
		func(x []float64, y float64, i int) float64 { return square(link(x, i) + y) },
		func(x []float64, i int) float64 { return square(math.Abs(link(x, i)) + 0.5) }, float64(n)/4)
}

// scaled is chain with weights from 10⁻² to 10⁴.
func scaled(n int) Problem {
	weights := make([]float64, n)
	for i := range weights {
		weights[i] = portable.Pow(10, 6*float64(i)/float64(n-1)-2)
	}
	return summed("scaled", n, 5,
		func(x []float64, y float64, i int) float64 { return weights[i] * y * (float64(2*link(x, i)) - y) },
		func(x []float64, i int) float64 { return weights[i] * square(link(x, i)) }, 0)
}

// rotated is a saddle whose curvatures span a factor of 10⁴ for each player, along
// directions that no axis follows. Its worst y is half of x - 1.
func rotated(n int) Problem {
	frame := make([][]float64, n)
	for i := range frame {
		frame[i] = make([]float64, n)
	}
	rng.New(0).Rotate(frame)
	for i, axis := range frame {
		portable.Scale(axis, portable.Pow(10, 2*float64(i)/float64(n-1)-1))
	}
	// bowl is the quadratic form at u(0), u(1) and so on.
	bowl := func(u func(j int) float64) float64 {
		point := make([]float64, n)
		for j := range point {
			point[j] = u(j)
		}
		return sum(n, func(i int) float64 { return square(portable.Dot(frame[i], point)) })
	}
	worst := func(x []float64) float64 { return bowl(func(j int) float64 { return x[j] - 1 }) }
	return Problem{"rotated" + strconv.Itoa(n), box(n, -2, 3), box(n, -5, 5), func(x, y []float64) float64 {
		return worst(x) - bowl(func(j int) float64 { return y[j] - float64((x[j]-1)/2) })
	}, worst, 0}
}
