package methods

import (
	"cmp"
	"context"

	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/solver"
)

var directSearch = Method{
	Name: DS, Label: "direct search", Color: palette.Blue, Needs: Values, Role: PaperSearch,
	Candidates: func(game Traits) (candidates []Solver) {
		switch {
		case game.Wide:
			return eachEffort(func(length float64, effort int) Solver {
				return &DirectSearch{
					Min: Search{Step: length / 6, Forcing: 1e-6, Pairs: 2, Polls: 3},
					Max: Search{Step: 0.5, Forcing: 1e-6, Pairs: 2, Polls: 3 * effort}, KeepMaxStep: true,
				}
			})
		case game.Network && game.Noise == Exact:
			return each([]float64{0.03, 1, 0.3, 0.1, 0.01, 0.003}, func(step float64) Solver {
				return &DirectSearch{
					Min: Search{Step: step, Forcing: 1e-6, Pairs: 10, Signs: true},
					Max: Search{Step: 1, Forcing: 0.05, Relative: true, Pairs: 16, Signs: true, Polls: 10},
				}
			})
		case game.Noise == PerEpoch:
			return eachEffort(func(length float64, effort int) Solver {
				return &DirectSearch{
					Min: Search{Step: 0.05 * length, Forcing: 1e-3, Pairs: 6, Polls: 20},
					Max: Search{Step: 0.06, Forcing: 1e-3, Pairs: 2, Polls: 3 * effort}, Gamma: 1.5,
				}
			})
		default:
			forcings := []float64{100, 10, 1, 1000}
			if game.Unit {
				forcings = []float64{10, 1, 0.1, 100}
			}
			for _, forcing := range forcings {
				for _, n := range []int{3, 10} {
					s := &DirectSearch{
						Min: Search{Step: 0.5, Forcing: forcing}, Max: Search{Step: 0.5, Forcing: 1e-3, Polls: n},
						KeepMaxStep: true,
					}
					if game.Noise == PerCall {
						s.Min.Polls, s.Max.Polls, s.Batch = 3, 3, n*n/6
					}
					candidates = append(candidates, s)
				}
			}
		}
		return candidates
	},
}

// denseSearch is the other way to understand the paper's random directions.
var denseSearch = Method{
	Name: DSDense, Label: "direct search, all weights at once", Color: palette.Sky, Needs: Values, Role: PaperSearch,
	Only: []string{"replication"},
	Candidates: func(game Traits) []Solver {
		candidates := directSearch.Candidates(game)
		for _, c := range candidates {
			c.(*DirectSearch).Min.Dense = true
		}
		return candidates
	},
}

// DirectSearch is the paper's Algorithm 2, with its forcing constants set.
type DirectSearch struct {
	Min, Max Search
	// KeepMaxStep lets the max player keep its step size from one epoch to the next. In the paper it starts afresh.
	KeepMaxStep bool `json:",omitzero"`
	// Gamma is the factor by which a step size grows and shrinks. Zero means 2.
	Gamma float64 `json:",omitzero" tune:"fixed"`
	// Batch is the number of values that are averaged, where each has noise of its own.
	Batch int `json:",omitzero"`
}

// Search is one player's polls.
type Search struct {
	// Step is the largest step size σ_max, and the first one too unless First is set.
	Step  float64
	First float64 `json:",omitzero"`
	// Forcing is c in the forcing function cσ². Relative measures it in units of
	// the game's concavity, where that is known. Without KeepMaxStep it divides Step by that too.
	Forcing  float64
	Relative bool `json:",omitzero"`
	// Polls is the most polls in an epoch. Zero means no limit.
	Polls int `json:",omitzero"`

	// Pairs is the number of pairs of random directions in a poll, which have
	// random Signs or lie on the sphere. Zero means to poll along every axis.
	Pairs int  `json:",omitzero"`
	Signs bool `json:",omitzero"`
	// Each direction moves one part of one of the player's blocks, unless Dense is
	// set. Weight and Scale, where given and the block has none of its own, are each block's chance and length.
	// In a game with directions of its own, they are those of each kind.
	Dense         bool      `json:",omitzero"`
	Weight, Scale []float64 `json:",omitzero"`
}

// Solve implements [Solver].
func (s *DirectSearch) Solve(ctx context.Context, p Problem) error {
	game, settings := p.game(), s.ownDirections(p)
	if p.Polls != nil && s.Min.mixes() && s.Max.mixes() {
		game, settings = s.along(p, p.Polls.Min(s.Min.mix())), s.settings(p)
	}
	return p.conclude(solver.MinMax(ctx, game, p.X.Start, p.Y.Start, settings))
}

// along returns the game with some directions for x, and its own for y.
func (s *DirectSearch) along(p Problem, xPolls solver.PollSet) solver.Game {
	game := p.game()
	game.Tracker = nil
	game.XPolls, game.YPolls = xPolls, p.Polls.Max(s.Max.mix())
	return game
}

// mixes reports whether the polls are a mix of kinds of direction.
func (s Search) mixes() bool { return s.Pairs > 0 && !s.Dense }

func (s Search) mix() Mix { return Mix{s.Pairs, s.Weight, s.Scale} }

// settings has all but the directions.
func (s *DirectSearch) settings(p Problem) solver.GameSettings {
	return solver.GameSettings{
		Min: s.search(s.Min, p), Max: s.search(s.Max, p), KeepMaxStep: s.KeepMaxStep,
		Epochs: p.Epochs, Budget: p.Budget, Seed: p.Seed, Callback: p.follow,
	}
}

// ownDirections is settings for a solver that draws the directions itself.
func (s *DirectSearch) ownDirections(p Problem) solver.GameSettings {
	settings := s.settings(p)
	settings.Min.Directions, settings.Min.Blocks = s.Min.directions(p.X)
	settings.Max.Directions, settings.Max.Blocks = s.Max.directions(p.Y)
	return settings
}

func (s *DirectSearch) search(own Search, p Problem) solver.Search {
	search := solver.Search{
		MaxStep: own.Step, Forcing: own.Forcing, Gamma: s.Gamma, Iterations: own.Polls, Pairs: own.Pairs,
		Sampling: solver.Sampling{Batch: s.Batch},
	}
	if own.Relative {
		search.Forcing *= cmp.Or(p.Concavity, 1)
	}
	if own.Relative && !s.KeepMaxStep { // a search that starts afresh has no time to find its scale
		search.MaxStep /= cmp.Or(p.Concavity, 1)
	}
	search.Step = min(cmp.Or(own.First, search.MaxStep), search.MaxStep)
	if p.Noise == PerEpoch {
		search.Sampling.Sharing = solver.PerEpoch
	}
	return search
}

func (s Search) directions(player Player) (kind solver.Directions, blocks []solver.Block) {
	if s.Pairs == 0 {
		return solver.Coordinates, nil
	}
	for i := 0; i < len(player.Blocks) && !s.Dense; i++ {
		b := player.Blocks[i]
		if i < min(len(s.Weight), len(s.Scale)) && b.Weight == 0 {
			b.Weight, b.Scale = s.Weight[i], s.Scale[i]
		}
		blocks = append(blocks, b)
	}
	if s.Signs {
		return solver.RandomSigns, blocks
	}
	return solver.RandomSphere, blocks
}
