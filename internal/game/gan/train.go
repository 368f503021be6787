package gan

import (
	"context"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Watch says how closely a run is followed. It has no effect on training, nor
// on the final score.
type Watch struct {
	Samples int   // generated for each score
	Epochs  []int // after which to score, besides 0 and the last
}

// Checkpoint is the generator's score after some epochs.
type Checkpoint struct {
	Epoch int
	// Evaluations counts values and gradients, each on one batch.
	Evaluations int
	// Samples adds up the sizes of those batches.
	Samples int
	// Sharpness is that of an ordinal projection that samples, or NaN.
	Sharpness float64
	Score
}

// Result is a training run.
type Result struct {
	// Checkpoints ends with the last iterate, or if the run diverged, the last
	// one that was scored.
	Checkpoints []Checkpoint
	Diverged    bool
	// Stepped is the share of the epochs in which the generator moved.
	Stepped float64
	methods.Usage
}

// Last returns the last checkpoint.
func (r Result) Last() Checkpoint { return r.Checkpoints[len(r.Checkpoints)-1] }

// Train trains a GAN from a random start.
func Train(ctx context.Context, r Recipe, w Watch, seed uint64) (Result, error) {
	var result Result
	game, p := r.problem(seed)
	score := func(at methods.Reading) {
		scored := len(result.Checkpoints) > 0 && result.Last().Epoch == at.Epochs
		result.Diverged = result.Diverged || !portable.Finite(portable.Norm(at.X))
		if scored || result.Diverged {
			return
		}
		s := r.Game.score(at.X, at.Epochs, w.Samples, rng.At(rng.Derive(seed, "scores"), at.Epochs))
		result.Checkpoints = append(result.Checkpoints,
			Checkpoint{at.Epochs, at.Evaluations(), game.samples, r.Game.sharpness(at.X), s})
	}
	outcome, err := methods.Play(ctx, r.Settings, p, methods.Curve{
		Epochs: slices.Sorted(slices.Values(append([]int{0}, w.Epochs...))),
		Record: func(_ int, at methods.Reading) { score(at) },
	})
	if err != nil {
		return result, err
	}
	score(outcome.Reading)
	result.Diverged = result.Diverged || outcome.Diverged
	result.Usage = outcome.Usage
	result.Stepped = float64(game.stepped) / float64(game.epochs)
	return result, nil
}

func (r Recipe) problem(seed uint64) (*offer, methods.Problem) {
	x, y := r.Game.start(rng.New(rng.Derive(seed, "start")))
	game := newOffer(newGame(r.Game, x, y, seed), x)
	p := game.problem(x, y, rng.Derive(seed, "search"))
	if !methods.Named(r.Method).InPaper() {
		p.Budget = int(math.Ceil(r.Cost()))
	}
	return game, p
}
