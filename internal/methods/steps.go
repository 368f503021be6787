package methods

import (
	"cmp"
	"context"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Decay shrinks a step during a run, by the factor Floor + (1 - Floor)·(1 - t)^Power
// when the fraction t of it is over. The zero value keeps the step constant.
type Decay struct {
	Floor float64 `tune:"1"`
	Power float64
}

func (d Decay) over(epochs int) func(epoch int) float64 {
	if d.Power == 0 {
		return nil
	}
	return func(epoch int) float64 {
		return d.Floor + float64((1-d.Floor)*portable.Pow(1-float64(epoch)/float64(epochs), d.Power))
	}
}

// Update is how one player follows a gradient.
type Update struct {
	Rate float64
	// Relative measures Rate in units of Newton's step for y, where the game's concavity is known.
	Relative bool `json:",omitzero"`
	// Steps is the number of steps in an alternating epoch. Zero means 1.
	Steps int `json:",omitzero"`
	// Beta1 and Beta2 are the decay rates of Adam. Without Beta2 the steps are plain.
	Beta1 float64 `json:",omitzero" tune:"0.9"`
	Beta2 float64 `json:",omitzero" tune:"fixed"`
	// Clip, if not zero, is the largest norm of a gradient.
	Clip  float64 `json:",omitzero"`
	Decay Decay   `json:",omitzero"`
}

func (u Update) on(p Problem) gda.Update {
	update := gda.Update{Rate: u.Rate, Steps: u.Steps, Clip: u.Clip}
	if u.Relative {
		update.Rate /= cmp.Or(p.Concavity, 1)
	}
	if u.Beta2 != 0 {
		update.Adam = &gda.Adam{Beta1: u.Beta1, Beta2: u.Beta2}
	}
	return update
}

// Steps is the settings that all forms of descent-ascent have.
type Steps struct {
	Min, Max Update
	// Alternating updates y first, and x against the new y.
	Alternating bool `json:",omitzero"`
}

// algorithm is gda.Solve or one of its kin.
type algorithm func(ctx context.Context, game gda.Game, x0, y0 []float64, s gda.Settings) (gda.Result, error)

// run plays a problem whose gradients are set, by an algorithm that spends so much in an epoch.
func (s Steps) run(ctx context.Context, p Problem, solve algorithm, epochCost int) error {
	p.Epochs = p.EpochsAt(epochCost)
	game := gda.Game{GradX: p.GradX, GradY: p.GradY, XBounds: p.X.Bounds, YBounds: p.Y.Bounds}
	result, err := solve(ctx, game, p.X.Start, p.Y.Start, gda.Settings{
		Epochs: p.Epochs, Min: s.Min.on(p), Max: s.Max.on(p), Alternating: s.Alternating,
		MinSchedule: s.Min.Decay.over(p.Epochs), MaxSchedule: s.Max.Decay.over(p.Epochs),
		Callback: func(s gda.State) bool {
			p.EndEpoch(s.X, s.Y)
			return false
		},
	})
	if result.Diverged {
		return ErrDiverged
	}
	return err
}

// eachAdam returns the candidates of a gradient method on a GAN: three rates for x, with each of two for y.
func eachAdam(candidate func(Steps) Solver) (candidates []Solver) {
	for _, minRate := range []float64{1e-3, 2e-4, 5e-3} {
		for _, maxRate := range []float64{3e-3, 2e-2} {
			candidates = append(candidates, candidate(Steps{
				Min:         Update{Rate: minRate, Steps: 1, Beta1: 0.5, Beta2: 0.99},
				Max:         Update{Rate: maxRate, Steps: 1, Beta1: 0.3, Beta2: 0.99},
				Alternating: true,
			}))
		}
	}
	return candidates
}

// eachRate returns the candidates of a gradient method on a game of unit scale. Both players have
// one rate, which falls to zero under noise.
func eachRate(game Traits, candidate func(Update) Solver) []Solver {
	return each([]float64{0.01, 1, 0.3, 0.1, 0.03, 0.003, 1e-3, 1e-4}, func(rate float64) Solver {
		if game.Noise == PerCall {
			return candidate(Update{Rate: rate, Decay: Decay{Power: 2}})
		}
		return candidate(Update{Rate: rate})
	})
}

// each returns a candidate for each value of a setting.
func each(values []float64, candidate func(float64) Solver) []Solver {
	var candidates []Solver
	for _, v := range values {
		candidates = append(candidates, candidate(v))
	}
	return candidates
}

// eachEffort returns a candidate for each of three lengths of x's steps, with each of two efforts for y.
func eachEffort(candidate func(length float64, effort int) Solver) []Solver {
	var candidates []Solver
	for _, length := range []float64{1, 3, 1.0 / 3} {
		candidates = append(candidates, candidate(length, 1), candidate(length, 3))
	}
	return candidates
}

// epochCost is the cost of an epoch with one gradient for each step.
func (s Steps) epochCost() int { return GradientCost * (max(s.Min.Steps, 1) + max(s.Max.Steps, 1)) }
