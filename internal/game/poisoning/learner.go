package poisoning

import (
	"context"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/lbfgs"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Score is how a learner fares who is trained afresh on the poisoned rows.
type Score struct {
	// Loss is the least value of the learner's objective, with its penalty.
	Loss float64
	// Accuracy is the fraction of the clean test rows that it gets right.
	Accuracy float64
}

// tolerance is the norm of the gradient at which the learner has converged. The
// penalty then keeps its loss within tolerance²/(4·Penalty), or 2.5e-10, of the least.
const tolerance = 1e-6

// Retrain scores a δ. It owes nothing to the θ of the method that found it.
func (k Task) Retrain(ctx context.Context, delta []float64) Score {
	train := k.Apply(delta)
	theta := lbfgs.Minimize(ctx, train.objective, k.Parameters(), tolerance)
	weights, intercept := split(theta, k.Features())
	right := 0
	for i, row := range k.Test.Rows {
		if (portable.Dot(row, weights)+intercept > 0) == k.Test.Positive[i] {
			right++
		}
	}
	return Score{train.objective(make([]float64, len(theta)), theta), float64(right) / float64(len(k.Test.Rows))}
}

// objective returns the mean log-loss plus the penalty, and sets its gradient.
func (s Sample) objective(grad, theta []float64) float64 {
	clear(grad)
	weights, intercept := split(theta, len(s.Rows[0]))
	inWeights := grad[:len(weights)]
	sum, n := 0.0, float64(len(s.Rows))
	for i, row := range s.Rows {
		sign := 1.0
		if s.Positive[i] {
			sign = -1
		}
		wrongness := float64(sign * (portable.Dot(row, weights) + intercept))
		loss := max(wrongness, 0) + portable.Log(1+portable.Exp(-math.Abs(wrongness)))
		sum += loss
		slope := sign * portable.Exp(wrongness-loss) / n
		portable.AddScaled(inWeights, slope, row)
		if len(grad) > len(weights) {
			grad[len(weights)] += slope
		}
	}
	portable.AddScaled(inWeights, 2*Penalty, weights)
	return sum/n + float64(Penalty*portable.Dot(weights, weights))
}
