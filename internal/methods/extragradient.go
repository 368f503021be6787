package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/internal/palette"
)

var extragradient = Method{
	Name: "extragradient", Label: "extragradient", Color: palette.Purple,
	Needs: Gradients, Only: []string{"replication"},
	Candidates: func(game Traits) []Solver {
		if game.Unit {
			return eachRate(game, func(u Update) Solver { return &Extragradient{Steps{Min: u, Max: u}} })
		}
		if game.Noise == PerEpoch {
			return eachAdam(func(steps Steps) Solver { return &Extragradient{Steps{Min: steps.Min, Max: steps.Max}} })
		}
		return each([]float64{0.01, 3, 0.1, 1e-3, 1e-4, 1e-6}, func(rate float64) Solver {
			return &Extragradient{
				Steps{Min: Update{Rate: rate, Decay: Decay{Power: 1}}, Max: Update{Rate: 0.003, Relative: true}},
			}
		})
	},
}

// Extragradient steps along the gradients that it finds one step ahead.
type Extragradient struct{ Steps }

// Solve implements [Solver].
func (s *Extragradient) Solve(ctx context.Context, p Problem) error {
	return s.run(ctx, p, gda.Extragradient, 2*s.epochCost())
}
