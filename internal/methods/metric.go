package methods

import (
	"context"
	"math"

	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/solver"
)

var metricSearch = Method{
	Name: DSMetric, Label: "direct search with a metric (ours)", Color: palette.Black, Needs: Values, Role: Ours,
	Only: []string{"replication", "benchmark", "poisoning"},
	Candidates: func(game Traits) (candidates []Solver) {
		switch {
		case game.Wide:
			return eachEffort(func(length float64, effort int) Solver {
				return &MetricSearch{MaxMetric: true, DirectSearch: DirectSearch{
					Min: Search{Step: length / 30, Forcing: 1e-6, Pairs: 8, Polls: 3},
					Max: Search{Step: 0.5, Forcing: 1e-6, Pairs: 8, Polls: 2 * effort}, KeepMaxStep: true,
				}}
			})
		case game.Network && game.Noise == Exact:
			// It has converged long before its budget ends. One poll for y is enough, since the search step
			// is exact there.
			return each([]float64{0.003, 0.1, 0.03, 0.01, 0.001, 0.0003}, func(step float64) Solver {
				return &MetricSearch{Fraction: 0.2, DirectSearch: DirectSearch{
					Min:         Search{Step: step, Forcing: 1e-12, Pairs: 25},
					Max:         Search{Step: 1, Forcing: 0.01, Relative: true, Pairs: 16, Signs: true, Polls: 1},
					KeepMaxStep: true,
				}}
			})
		case game.Noise == PerEpoch:
			for _, search := range directSearch.Candidates(game) {
				candidates = append(candidates, &MetricSearch{DirectSearch: *search.(*DirectSearch)})
			}
			return candidates
		}
		batch := 0
		forcings := []float64{1, 10, 100, 1000}
		if game.Noise == PerCall {
			batch = 4
			forcings = []float64{10, 1, 100, 1000}
		}
		for _, forcing := range forcings {
			for _, step := range []float64{0.02, 0.1} {
				search := DirectSearch{
					Min: Search{Step: step, Forcing: forcing, Polls: 3},
					Max: Search{Step: step, Forcing: 1e-3, Polls: 3}, Batch: batch, KeepMaxStep: true,
				}
				candidates = append(candidates, &MetricSearch{DirectSearch: search, MaxMetric: true, Rotated: true})
			}
		}
		return candidates
	},
}

// MetricSearch is direct search with a search step for both players, and a learned metric.
type MetricSearch struct {
	DirectSearch
	// MaxMetric gives y a metric too. That is of no use where its parts are single variables.
	MaxMetric bool `json:",omitzero"`
	// Rotated turns the polls along the axes at random, for a player with a full metric.
	Rotated bool `json:",omitzero"`
	// Fraction, if not zero, is the fraction of its budget after which it stops.
	Fraction float64 `json:",omitzero" tune:"fixed"`
}

// Solve implements [Solver].
func (s *MetricSearch) Solve(ctx context.Context, p Problem) error {
	settings := s.ownDirections(p)
	settings.Min.Metric, settings.Min.SearchStep = true, true
	settings.Max.Metric, settings.Max.SearchStep = s.MaxMetric, true
	const mostRotated = 64 // a rotation takes time in the cube of the variables
	if s.Rotated && s.Min.Pairs == 0 && len(p.X.Start) <= mostRotated {
		settings.Min.Directions = solver.RotatedCoordinates
	}
	if s.Rotated && s.Max.Pairs == 0 && len(p.Y.Start) <= mostRotated {
		settings.Max.Directions = solver.RotatedCoordinates
	}
	if s.Fraction > 0 {
		settings.Budget = int(math.Ceil(s.Fraction * float64(p.Budget)))
	}
	return p.conclude(solver.MinMax(ctx, p.game(), p.X.Start, p.Y.Start, settings))
}
