package classifier

import (
	"context"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/lbfgs"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Gap returns how far the objective of the convex game lies above its minimum, as a fraction of
// that. Both are computed in float64, and owe nothing to the game's own arithmetic.
func (k Task) Gap(ctx context.Context, theta []float64) float64 {
	const tolerance = 1e-8 // on the gradient, which leaves a gap below 10⁻¹³
	grad := make([]float64, len(theta))
	least := k.convexObjective(grad, lbfgs.Minimize(ctx, k.convexObjective, len(theta), tolerance))
	return k.convexObjective(grad, theta)/least - 1
}

// convexObjective returns the maximum over p for a linear classifier, and sets its gradient.
func (k Task) convexObjective(grad, theta []float64) float64 {
	clear(grad)
	portable.AddScaled(grad, 2*k.Configuration.Convex, theta)
	value := float64(k.Configuration.Convex * portable.Dot(theta, theta))
	n := float64(len(k.Train.Rows))
	for i, label := range k.labels() {
		sign := 1.0
		if label {
			sign = -1
		}
		wrongness := float64(sign * (theta[0] + portable.Dot(k.Train.Rows[i], theta[1:])))
		loss := max(wrongness, 0) + portable.Log(1+portable.Exp(-math.Abs(wrongness)))
		value += loss/n + loss*loss/(4*k.Lambda)
		slope := float64(sign * portable.Exp(wrongness-loss) * (1/n + loss/(2*k.Lambda)))
		grad[0] += slope
		portable.AddScaled(grad[1:], slope, k.Train.Rows[i])
	}
	return value
}
