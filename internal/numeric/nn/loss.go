package nn

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
)

// Numerics is how a log-loss treats a logit that is far from zero.
type Numerics string

// The numerics. The zero value is exact.
const (
	Exact Numerics = "exact"
	// Clamped is PyTorch's Sigmoid and BCELoss in float32. A row whose probability has
	// rounded to 0 or 1 has a loss of 0 or 100, and passes no gradient.
	Clamped Numerics = "clamped"
	// Clipped holds the logarithm's argument at 10⁻⁵ or above. A row below that passes no gradient.
	Clipped Numerics = "clipped"
)

// mostClipped is -log(10⁻⁵).
const mostClipped = 5 * math.Ln10

// LogLoss is the binary cross-entropy of a column of logits.
type LogLoss struct {
	// Weights holds the weight of each row. It starts as 1/rows, and padding stays zero.
	Weights  []float32
	Numerics Numerics

	signs, each []float32
	slope       Matrix
}

// NewLogLoss returns the loss for the given labels.
func NewLogLoss(positive []bool) *LogLoss {
	column := func() Matrix { return NewMatrix(1, len(positive)) }
	l := &LogLoss{Weights: column().Data, signs: column().Data, each: column().Data, slope: column()}
	for i, p := range positive {
		l.Weights[i], l.signs[i] = 1/float32(len(positive)), 1
		if p {
			l.signs[i] = -1
		}
	}
	return l
}

// Each returns the loss of each row, padding included. The slice is reused by the next call.
func (l *LogLoss) Each(logits Matrix) []float32 {
	if l.Numerics == Clamped {
		kernel.Sigmoid(l.each, logits.Data)
		kernel.CrossEntropy(l.each, l.each, l.signs)
		return l.each
	}
	kernel.Softplus(l.each, logits.Data, l.signs)
	if l.Numerics == Clipped {
		for i, loss := range l.each {
			if loss > mostClipped {
				l.each[i] = mostClipped
			}
		}
	}
	return l.each
}

// Sum returns the weighted sum of the losses.
func (l *LogLoss) Sum(logits Matrix) float64 {
	return float64(kernel.Dot(l.Each(logits), l.Weights))
}

// Slope returns the gradient of Sum with respect to the logits. The matrix is
// reused by the next call.
func (l *LogLoss) Slope(logits Matrix) Matrix {
	if l.Numerics == Clamped {
		l.clampedSlope(logits)
	} else {
		kernel.SoftplusSlope(l.slope.Data, logits.Data, l.signs)
	}
	if l.Numerics == Clipped {
		for i, logit := range logits.Data {
			if logit*l.signs[i] > mostClipped {
				l.slope.Data[i] = 0
			}
		}
	}
	kernel.Mul(l.slope.Data, l.slope.Data, l.Weights, 1)
	return l.slope
}

// clampedSlope follows PyTorch's chain rule. BCELoss divides by s(1 - s) or by leastVariance, and
// Sigmoid multiplies by s(1 - s) again.
func (l *LogLoss) clampedSlope(logits Matrix) {
	const leastVariance = 1e-12
	// A slope below this could not move a float32 weight, and its products would be slow subnormal numbers.
	const negligible = 1e-25
	kernel.Sigmoid(l.slope.Data, logits.Data)
	for i, s := range l.slope.Data {
		slope := float64(s) - float64((1-l.signs[i])/2)
		if variance := float64(s) * float64(1-s); variance < leastVariance {
			slope *= variance / leastVariance
		}
		if math.Abs(slope) < negligible {
			slope = 0
		}
		l.slope.Data[i] = float32(slope)
	}
}
