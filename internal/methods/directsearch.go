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
					Max: Search{Step: 0.5, Forcing: 1e-6, Pairs: 2, Polls: 3 * effort},
				}
			})
		case game.Network && game.Noise == Exact:
			return each([]float64{0.03, 1, 0.3, 0.1, 0.01, 0.003}, func(step float64) Solver {
				return &DirectSearch{
					Min:        Search{Step: step, Forcing: 1e-6, Pairs: 10, Signs: true},
					Max:        Search{Step: 1, Forcing: 0.05, Relative: true, Pairs: 16, Signs: true, Polls: 10},
					RestartMax: true,
				}
			})
		case game.Noise == PerEpoch:
			candidates = append(candidates, &DirectSearch{
				Min: Search{Step: 0.15, Forcing: 1e-3, Pairs: 6, Polls: 1, Decay: Decay{Floor: 0.01, Power: 1.5}},
				Max: Search{
					Step: 0.6, Forcing: 1e-3, Pairs: 4, Polls: 4, FirstSuccess: true,
					Decay: Decay{Floor: 0.3, Power: 1},
				},
				Gamma: 1.5,
			})
		default:
			for _, forcing := range []float64{100, 10, 1, 1000} {
				for _, n := range []int{3, 10} {
					s := &DirectSearch{
						Min: Search{Step: 0.5, Forcing: forcing}, Max: Search{Step: 0.5, Forcing: 1e-3, Polls: n},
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

// denseSearch is the other reading of the paper's random directions.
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
	// RestartMax starts each search for y at its first step size, as the paper does. Otherwise
	// the max player keeps its step size from one epoch to the next.
	RestartMax bool `json:",omitzero"`
	// Gamma is the factor by which a step size grows and shrinks. Zero means 2.
	Gamma float64 `json:",omitzero" tune:"fixed"`
	// Batch is the number of values that are averaged, where each has noise of its own.
	Batch int `json:",omitzero"`
}

// Search is one player's polls.
type Search struct {
	// Step is the first and largest step size. Decay lowers that cap.
	Step  float64
	Decay Decay `json:",omitzero"`
	// Forcing is c in the forcing function cσ². Relative measures it in units of
	// the game's concavity, where that is known. With RestartMax it divides Step by that too.
	Forcing  float64
	Relative bool `json:",omitzero"`
	// Polls is the most polls in an epoch. Zero means no limit.
	Polls int `json:",omitzero"`
	// FirstSuccess ends a poll at its first sufficient decrease.
	FirstSuccess bool `json:",omitzero"`

	// Pairs is the number of pairs of random directions in a poll, which have
	// random Signs or lie on the sphere. Zero means to poll along every axis.
	Pairs int  `json:",omitzero"`
	Signs bool `json:",omitzero"`
	// Each direction moves one part of one of the player's blocks, unless Dense is
	// set. Weight and Scale, where given and the block has none of its own, are each block's chance and length.
	// In a game with directions of its own, they are those of each kind.
	Dense         bool      `json:",omitzero"`
	Weight, Scale []float64 `json:",omitzero"`
	// BiasWeight and BiasScale are the chance and length of further directions, which
	// move only the first variable of a part of the last block: an output's bias.
	BiasWeight, BiasScale float64 `json:",omitzero"`
}

// Solve implements [Solver].
func (s *DirectSearch) Solve(ctx context.Context, p Problem) error {
	game, settings := p.game(), s.settings(p)
	if p.Polls != nil && s.Min.mixes() && s.Max.mixes() {
		game.Tracker = nil
		game.XPolls, game.YPolls = p.Polls(s.Min.mix(), s.Max.mix())
		settings.Min.Directions, settings.Min.Blocks = solver.Coordinates, nil
		settings.Max.Directions, settings.Max.Blocks = solver.Coordinates, nil
	}
	return p.conclude(solver.MinMax(ctx, game, p.X.Start, p.Y.Start, settings))
}

// mixes reports whether the polls are a mix of kinds of direction.
func (s Search) mixes() bool { return s.Pairs > 0 && !s.Dense && min(len(s.Weight), len(s.Scale)) > 0 }

func (s Search) mix() Mix { return Mix{s.Pairs, s.Weight, s.Scale} }

func (s *DirectSearch) settings(p Problem) solver.GameSettings {
	return solver.GameSettings{
		Min: s.search(s.Min, p, p.X), Max: s.search(s.Max, p, p.Y), KeepMaxStep: !s.RestartMax,
		Epochs: p.Epochs, Budget: p.Budget, Seed: p.Seed, Callback: p.follow,
	}
}

func (s *DirectSearch) search(own Search, p Problem, player Player) solver.Search {
	search := solver.Search{
		Step: own.Step, MaxStep: own.Step, Forcing: own.Forcing, Gamma: s.Gamma, Iterations: own.Polls,
		Pairs: own.Pairs, FirstSuccess: own.FirstSuccess,
		Sampling: solver.Sampling{Batch: s.Batch},
	}
	if own.Relative {
		search.Forcing *= cmp.Or(p.Concavity, 1)
	}
	if own.Relative && s.RestartMax { // a search that starts afresh has no time to find its scale
		search.Step /= cmp.Or(p.Concavity, 1)
		search.MaxStep = search.Step
	}
	if p.Noise == PerEpoch {
		search.Sampling.Sharing = solver.PerEpoch
	}
	if left := own.Decay.over(p.Epochs); left != nil {
		search.StepCap = func(epoch int) float64 { return own.Step * left(epoch) }
	}
	if own.Pairs == 0 {
		return search
	}
	search.Directions = solver.RandomSphere
	if own.Signs {
		search.Directions = solver.RandomSigns
	}
	for i, b := range player.Blocks {
		if i < min(len(own.Weight), len(own.Scale)) && b.Weight == 0 {
			b.Weight, b.Scale = own.Weight[i], own.Scale[i]
		}
		if !own.Dense {
			search.Blocks = append(search.Blocks, b)
		}
	}
	if own.BiasWeight > 0 && len(search.Blocks) > 0 {
		biases := search.Blocks[len(search.Blocks)-1]
		biases.Weight = own.BiasWeight
		biases.Scale = own.BiasScale
		biases.Leading = 1
		search.Blocks = append(search.Blocks, biases)
	}
	return search
}

// StopDecay implements [Decaying].
func (s *DirectSearch) StopDecay() { s.Min.Decay, s.Max.Decay = Decay{}, Decay{} }
