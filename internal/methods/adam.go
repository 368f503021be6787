package methods

import (
	"github.com/dsminmax/dsminmax/internal/palette"
)

// adam is GDA with Adam's steps for x, which adapt to badly scaled features, and plain ascent for y.
// The ascent is slow, because a quick y makes x oscillate.
var adam = Method{
	Name: Adam, Label: "GDA with Adam", Color: palette.Green, Needs: Gradients, Only: []string{"replication"},
	Candidates: func(game Traits) []Solver {
		if game.Unit { // y's scale is known no better than x's
			return eachRate(game, func(u Update) Solver {
				u.Beta1, u.Beta2, u.Decay = 0.5, 0.999, Decay{Power: 2}
				return &GDA{Steps{Min: u, Max: u, Alternating: true}}
			})
		}
		return each([]float64{1e-3, 0.1, 1e-2, 3e-3, 1e-4, 1e-6}, func(rate float64) Solver {
			return &GDA{
				Steps{
					Min: Update{Rate: rate, Beta1: 0.9, Beta2: 0.999, Decay: Decay{Power: 1}},
					Max: Update{Rate: 0.001, Relative: true},
				},
			}
		})
	},
}
