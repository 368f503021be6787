package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/palette"
)

var zerothOrder = Method{
	Name: ZO, Label: "zeroth-order GDA", Color: palette.Orange, Needs: Values,
	Only: []string{"replication", "benchmark", "poisoning"},
	Candidates: func(game Traits) (candidates []Solver) {
		falling := Decay{Power: 2}
		switch {
		case game.Wide:
			return eachEffort(func(length float64, effort int) Solver {
				steps := Steps{Min: Update{Rate: length}, Max: Update{Rate: 0.05 * float64(effort)}, Alternating: true}
				return &ZerothOrder{Steps: steps, Radius: 1e-2, MinPairs: 5, MaxPairs: 5}
			})
		// As many values in an epoch as direct search takes, and along the same kinds of direction.
		case game.Network && game.Noise == Exact:
			return each([]float64{3e-3, 0.1, 1e-2, 1e-3, 3e-4, 3e-5}, func(rate float64) Solver {
				return &ZerothOrder{
					Steps: Steps{
						Min: Update{Rate: rate, Beta1: 0.9, Beta2: 0.999, Decay: Decay{Power: 1}},
						Max: Update{Rate: 0.003, Relative: true}, Alternating: true,
					},
					Radius: 1e-3, MinPairs: 20, MaxPairs: 152,
				}
			})
		case game.Noise == PerEpoch:
			return eachAdam(func(steps Steps) Solver {
				return &ZerothOrder{Steps: steps, Radius: 1e-2, MinPairs: 6, MaxPairs: 6}
			})
		}
		radii := []float64{1e-6, 1e-3}
		if game.Noise == PerCall {
			radii = []float64{0.03, 0.1}
		}
		for _, radius := range radii {
			for _, rate := range []float64{0.01, 0.03, 0.1, 0.003} {
				update := Update{Rate: rate, Beta2: 0.99, Decay: falling}
				candidates = append(candidates,
					&ZerothOrder{
						Steps: Steps{Min: update, Max: update, Alternating: true}, Radius: radius, MinPairs: 1,
						MaxPairs: 1,
					})
			}
		}
		return candidates
	},
}

// ZerothOrder is descent-ascent on gradients that are estimated from pairs of
// values. Like direct search, it never sees a gradient.
type ZerothOrder struct {
	Steps
	// Radius is half the distance within a pair.
	Radius float64
	// MinPairs and MaxPairs are the pairs behind each player's gradient.
	MinPairs, MaxPairs int
}

// Solve implements [Solver].
func (s *ZerothOrder) Solve(ctx context.Context, p Problem) error {
	// A failed point counts as zero, rather than ending the run.
	f := func(x, y []float64) float64 { return finite(p.Value(x, y), 0) }
	estimator := gda.Estimator{
		Radius: s.Radius, Seed: p.Seed, XBounds: p.X.Bounds, YBounds: p.Y.Bounds,
		X: gda.Probes{Pairs: s.MinPairs, Blocks: p.X.Blocks}, Y: gda.Probes{Pairs: s.MaxPairs, Blocks: p.Y.Blocks},
	}
	game := gda.Estimate(f, estimator)
	p.GradX, p.GradY = game.GradX, game.GradY
	if p.MinLoss != nil {
		estimator.Seed++
		p.GradX = gda.Estimate(p.MinLoss, estimator).GradX
	}
	return s.run(ctx, p, gda.Solve, 2*(s.MinPairs*max(s.Min.Steps, 1)+s.MaxPairs*max(s.Max.Steps, 1)))
}

func finite(v, otherwise float64) float64 {
	if portable.Finite(v) {
		return v
	}
	return otherwise
}
