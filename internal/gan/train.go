package gan

import (
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/internal/rng"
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
	// Evaluations counts losses on a batch for direct search, and gradients on a
	// batch for the baselines.
	Evaluations int
	Score
}

// Result is a training run.
type Result struct {
	// Checkpoints ends with the last iterate, or if the run diverged, the last
	// one that was scored.
	Checkpoints []Checkpoint
	Diverged    bool
}

// Last returns the last checkpoint.
func (r Result) Last() Checkpoint { return r.Checkpoints[len(r.Checkpoints)-1] }

// watcher is told of every epoch.
type watcher func(epoch, evaluations int, x []float64)

// Train trains a GAN from a random start.
func Train(ctx context.Context, r Recipe, w Watch, seed uint64) (Result, error) {
	x, y := r.start(rng.New(rng.Derive(seed, "start")))
	g := newGame(r, x, y, seed)
	judge := newScorer(r, x, w.Samples)

	var result Result
	watch := func(epoch, evaluations int, x []float64) {
		if epoch == 0 || epoch == r.Epochs || slices.Contains(w.Epochs, epoch) {
			score := judge.score(x, rng.At(rng.Derive(seed, "scores"), epoch))
			result.Checkpoints = append(result.Checkpoints, Checkpoint{epoch, evaluations, score})
		}
	}
	watch(0, 0, x)
	var err error
	if r.Method == DirectSearch {
		result.Diverged, err = g.trainByDirectSearch(ctx, x, y, rng.Derive(seed, "search"), watch)
	} else {
		result.Diverged, err = g.trainByGradient(ctx, x, y, watch)
	}
	return result, err
}
