package solver

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// This file is not in the paper. It holds the metrics of [Search.Metric].

// metric is a linear map A. A poll draws a unit vector z, and steps along A·z.
type metric interface {
	// apply sets d to A·z.
	apply(d []float64, z direction)
	// stretch lengthens the steps along the unit vector z by a factor, unless
	// that would take the condition number of A past mostCondition.
	stretch(z direction, factor float64)
}

const (
	// mostCondition bounds the ratio of A's longest step to its shortest. Its square is
	// the ratio of curvatures that A can even out. A larger bound gained nothing in trials.
	mostCondition = 1e6
	// mostFull is the largest part that gets a full matrix. A pair of directions then
	// costs about 5·64² operations, and the matrix with its inverse takes 64 KiB.
	mostFull = 64
)

func newMetric(size int) metric {
	if size > mostFull {
		return newDiagonalMetric(size)
	}
	return &fullMetric{
		columns: identity(size), inverse: identity(size),
		image: make([]float64, size), preimage: make([]float64, size),
		squares: float64(size), inverseSquares: float64(size),
	}
}

// fullMetric keeps A with its inverse. The product of their Frobenius norms is
// at least the condition number, and is what it bounds.
type fullMetric struct {
	columns [][]float64 // of A
	inverse [][]float64 // by rows
	// squares and inverseSquares are the squared Frobenius norms.
	squares, inverseSquares float64
	image, preimage         []float64 // scratch space
}

func (m *fullMetric) apply(d []float64, z direction) { combine(d, z.v, m.columns) }

// combine sets sum to the vectors, each times its weight.
func combine(sum, weights []float64, vectors [][]float64) {
	clear(sum)
	for i, weight := range weights {
		if weight != 0 {
			portable.AddScaled(sum, weight, vectors[i])
		}
	}
}

// stretch multiplies A from the right by I + (factor - 1)·z·zᵀ.
func (m *fullMetric) stretch(drawn direction, factor float64) {
	z := drawn.v
	combine(m.image, z, m.columns)
	combine(m.preimage, z, m.inverse)
	squares := m.squares + float64((portable.Square(factor)-1)*portable.Dot(m.image, m.image))
	inverseSquares := m.inverseSquares + float64((portable.Square(1/factor)-1)*portable.Dot(m.preimage, m.preimage))
	if !(squares*inverseSquares <= mostCondition*mostCondition) {
		return
	}
	m.squares, m.inverseSquares = squares, inverseSquares
	for i, weight := range z {
		if weight != 0 {
			portable.AddScaled(m.columns[i], (factor-1)*weight, m.image)
			portable.AddScaled(m.inverse[i], (1/factor-1)*weight, m.preimage)
		}
	}
}

// diagonalMetric is the length of a step along each axis.
type diagonalMetric []float64

func newDiagonalMetric(size int) diagonalMetric { return slices.Repeat([]float64{1}, size) }

// lengths returns the lengths for a direction's variables. One that is shorter than a part is an axis.
func (m diagonalMetric) lengths(z direction) []float64 {
	if len(z.v) < len(m) {
		return m[z.start:]
	}
	return m
}

func (m diagonalMetric) apply(d []float64, z direction) {
	lengths := m.lengths(z)
	for i, v := range z.v {
		d[i] = lengths[i] * v
	}
}

// stretch is the diagonal of the full metric's update.
func (m diagonalMetric) stretch(z direction, factor float64) {
	lengths := m.lengths(z)
	longest := math.Sqrt(mostCondition)
	for i, v := range z.v {
		length := lengths[i] * (1 + float64((factor-1)*portable.Square(v)))
		lengths[i] = min(max(length, 1/longest), longest)
	}
}
