package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/palette"
)

var optimistic = Method{
	Name: "ogda", Label: "optimistic GDA", Color: palette.Black, Needs: Gradients,
	Candidates: func(Traits) []Solver {
		return each([]float64{0.005, 0.05, 0.02, 0.01, 0.002, 0.001}, func(rate float64) Solver {
			return &Optimistic{Rate: rate}
		})
	},
}

// Optimistic steps along twice the new gradient minus the last one. That
// anticipates the opponent's move, at no cost in gradients.
type Optimistic struct {
	Rate float64
}

// Solve implements [Solver].
func (s *Optimistic) Solve(ctx context.Context, p Problem) error {
	x, y := p.X.Start, p.Y.Start
	gradX := make([]float64, len(x))
	lastX := make([]float64, len(x))
	gradY := make([]float64, len(y))
	lastY := make([]float64, len(y))
	for range p.EpochsAt(2 * GradientCost) {
		if err := ctx.Err(); err != nil {
			return err
		}
		p.GradX(gradX, x, y)
		p.GradY(gradY, x, y)
		portable.AddScaled(x, -2*s.Rate, gradX)
		portable.AddScaled(x, s.Rate, lastX)
		portable.AddScaled(y, 2*s.Rate, gradY)
		portable.AddScaled(y, -s.Rate, lastY)
		gradX, lastX, gradY, lastY = lastX, gradX, lastY, gradY
		p.EndEpoch(x, y)
	}
	return nil
}
