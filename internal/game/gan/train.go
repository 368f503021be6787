package gan

import (
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/progress"
)

// point is the generator's score at a checkpoint.
type point struct {
	methods.Checkpoint
	Score
	// samples adds up the rows that the discriminator has seen in all evaluations.
	samples  int
	snapshot bool
}

// training is a finished run.
type training struct {
	// curve ends with the last iterate, or if the run diverged, the last one that was scored.
	curve    []point
	diverged bool
	// stepped is the fraction of the epochs in which the generator moved.
	stepped float64
}

func (t *training) last() *point { return &t.curve[len(t.curve)-1] }

// train trains a GAN from its start. It scores the generator there, at the end, and after so many thousandths of
// the run.
func (g Game) train(ctx context.Context, solver methods.Solver, marks []int, seed uint64) (t training, _ error) {
	x, y := g.start(rng.New(rng.Derive(seed, "start")))
	o := newOracle(newNetworks(g.Setup, x, y, seed), x)
	snapshots := g.Thousandths(snapshotMarks)
	record := func(mark int, at methods.Checkpoint) {
		t.diverged = t.diverged || !portable.Finite(portable.Norm(at.X))
		if t.diverged {
			return
		}
		if t.curve == nil || t.last().Epochs != at.Epochs {
			at.X, at.Y = slices.Clone(at.X), slices.Clone(at.Y)
			score := g.score(at.X, g.Samples, rng.At(rng.Derive(seed, "scores"), at.Epochs))
			t.curve = append(t.curve, point{Checkpoint: at, Score: score, samples: o.samples})
		}
		t.last().snapshot = t.last().snapshot || slices.Contains(snapshots, mark)
	}
	report := progress.Of(ctx)
	ctx = progress.With(ctx, func(done float64) { report(g.workAt(done)) })
	outcome, err := methods.Play(ctx, solver, o.problem(x, y, rng.Derive(seed, "search")), g.CurveAt(marks, record))
	if err != nil {
		return t, err
	}
	const end = -1 // which is no mark
	record(end, outcome.Checkpoint)
	t.diverged = t.diverged || outcome.Diverged
	t.stepped = float64(o.stepped) / float64(o.used.Epochs)
	return t, nil
}
