package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/internal/palette"
)

var multiStep = Method{
	Name: "multistep", Label: "multi-step GDA", Color: palette.Sky, Needs: Gradients, Only: []string{"replication"},
	Candidates: func(game Traits) []Solver {
		if game.Unit {
			return eachRate(game, func(u Update) Solver {
				steps := Steps{Min: u, Max: u}
				steps.Max.Steps = 5
				return &MultiStep{steps}
			})
		}
		if game.Noise == PerEpoch {
			return eachAdam(func(steps Steps) Solver {
				steps.Max.Steps = 5
				return &MultiStep{steps}
			})
		}
		return each([]float64{0.003, 0.3, 0.03, 3e-4, 3e-5, 1e-6}, func(rate float64) Solver {
			return &MultiStep{
				Steps{
					Min: Update{Rate: rate, Decay: Decay{Power: 1}}, Max: Update{Rate: 0.5, Relative: true, Steps: 5},
				},
			}
		})
	},
}

// MultiStep takes several ascent steps for each descent step, after Nouiehed et al. (2019).
type MultiStep struct{ Steps }

// Solve implements [Solver].
func (s *MultiStep) Solve(ctx context.Context, p Problem) error {
	return s.run(ctx, p, gda.MultiStep, s.epochCost())
}
