package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/internal/palette"
)

var descentAscent = Method{
	Name: PaperGDA, Label: "GDA", Color: palette.Vermilion, Needs: Gradients, Role: PaperBaseline,
	Candidates: func(game Traits) []Solver {
		if game.Unit {
			return eachRate(game, func(u Update) Solver { return &GDA{Steps{Min: u, Max: u}} })
		}
		if game.Wide {
			return eachEffort(func(length float64, effort int) Solver {
				return &GDA{
					Steps{Min: Update{Rate: length}, Max: Update{Rate: 0.1 * float64(effort)}, Alternating: true},
				}
			})
		}
		if game.Noise == PerEpoch {
			return eachAdam(func(steps Steps) Solver { return &GDA{steps} })
		}
		return each(PaperRates(), func(rate float64) Solver { return PlainGDA(rate) })
	},
	Cautious: each([]float64{1e-4, 1e-5, 1e-6, 1e-7}, func(rate float64) Solver { return PlainGDA(rate) }),
}

// equalCostGDA is the paper's GDA, with the cost of direct search in place of the paper's epochs.
var equalCostGDA = Method{
	Name: EqualGDA, Label: "GDA at equal cost", Color: palette.Grey, Needs: Gradients, Only: []string{"replication"},
	Candidates: descentAscent.Candidates, Cautious: descentAscent.Cautious,
}

// GDA is gradient descent-ascent, the paper's baseline.
type GDA struct{ Steps }

// PaperRates returns the learning rates that the paper tries.
func PaperRates() []float64 { return []float64{0.1, 0.05, 0.01, 0.005, 0.001, 0.0005} }

// PlainGDA is the paper's GDA: one simultaneous step for each player, at one fixed rate.
func PlainGDA(rate float64) *GDA {
	return &GDA{Steps{Min: Update{Rate: rate}, Max: Update{Rate: rate}}}
}

// Solve implements [Solver].
func (s *GDA) Solve(ctx context.Context, p Problem) error {
	return s.run(ctx, p, gda.Solve, s.epochCost())
}
