package nn

import "github.com/dsminmax/dsminmax/internal/numeric/kernel"

// LogLoss is the binary cross-entropy of a column of logits.
type LogLoss struct {
	// Weights holds the weight of each row. It starts as 1/rows, and padding stays zero.
	Weights []float32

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
	kernel.Softplus(l.each, logits.Data, l.signs)
	return l.each
}

// Sum returns the weighted sum of the losses.
func (l *LogLoss) Sum(logits Matrix) float64 {
	return float64(kernel.Dot(l.Each(logits), l.Weights))
}

// Slope returns the gradient of Sum with respect to the logits. The matrix is
// reused by the next call.
func (l *LogLoss) Slope(logits Matrix) Matrix {
	kernel.SoftplusSlope(l.slope.Data, logits.Data, l.signs)
	kernel.Mul(l.slope.Data, l.slope.Data, l.Weights, 1)
	return l.slope
}
