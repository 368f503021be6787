// Package gan is the game that both GAN experiments share: a generator and a spectrally normalised
// discriminator on a mixture in the plane. It offers values, and gradients, logits or guidance.
package gan

import (
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Game is a GAN, and how closely its training is followed. That has no effect on the training, nor on the last score.
type Game struct {
	Setup `tune:"open"`
	// Samples is the number of fresh samples behind each score.
	Samples int
	// Snapshots records the counts at three early points of the curve.
	Snapshots bool `json:",omitzero"`
	// Variance measures that of REINFORCE's gradient at those points.
	Variance bool `json:",omitzero"`
}

// The columns of a run's own row, of its curve, of its last counts and of its snapshots.
// A cell with no samples has no row.
var (
	Columns = []string{
		"status", "hellinger", "mmd", "quality", "modes", "parameters", "epochs", "evaluations", "imbalance",
		"stepped", "filled", "samples",
	}
	CurveColumns    = []string{"epoch", "evaluations", "hellinger", "mmd", "quality", "modes", "samples"}
	CountColumns    = []string{"i", "j", "count"}
	SnapshotColumns = []string{"epoch", "i", "j", "count"}
)

// The points of the curve and the snapshots, in thousandths of a run.
var (
	curveMarks    = []int{1, 2, 5, 10, 20, 50, 100, 150, 250, 400, 550, 700, 850}
	snapshotMarks = []int{20, 100, 400}
)

// Traits implements game.Tunable.
func (Game) Traits() methods.Traits { return methods.Traits{Noise: methods.PerEpoch, Network: true} }

// Play implements game.Game. All runs on one target take their randomness from the same seeds,
// so two series that differ only in a penalty start alike.
func (g Game) Play(ctx context.Context, solver methods.Solver, run game.Run) (results.Rows, error) {
	t, err := g.train(ctx, solver, curveMarks, rng.Derive(run.Seed, g.Target, run.Key.Get("seed")))
	if err != nil {
		return nil, err
	}
	rows, last := results.Rows{}, t.last()
	rows.Add(results.Own, results.Status(t.diverged), results.Number(last.Hellinger), results.Number(last.MMD),
		results.Number(last.Quality), results.Int(last.Modes), results.Int(g.generator().Size()),
		results.Int(last.Epochs), results.Int(last.Evaluations()), results.Short(last.Imbalance),
		results.Short(t.stepped), results.Int(last.Covered), results.Int(last.samples))
	addCounts(rows, "counts", last.Counts)
	for _, c := range t.curve {
		rows.Add("curves", results.Int(c.Epochs), results.Int(c.Evaluations()), results.Short(c.Hellinger),
			results.Short(c.MMD), results.Short(c.Quality), results.Int(c.Modes), results.Int(c.samples))
		if c.snapshot && g.Variance {
			rows.Add("variance", g.variance(c.Checkpoint, rng.Derive(run.Seed, "variance", run.Key.Get("seed")))...)
		}
		if c.snapshot && g.Snapshots {
			addCounts(rows, "snapshots", c.Counts, results.Int(c.Epochs))
		}
	}
	return rows, nil
}

// Trial implements game.Tunable. Its loss is the Hellinger distance, which the verdicts judge,
// plus the fraction of the modes that are not covered.
func (g Game) Trial(ctx context.Context, solver methods.Solver, run game.Run) (game.Score, error) {
	t, err := g.train(ctx, solver, nil, rng.At(rng.Derive(run.Seed, "tuning"), run.Key.Int("trial")))
	if err != nil || t.diverged {
		return game.Worst(), err
	}
	last := t.last()
	lost := 1 - float64(last.Covered)/float64(len(g.Mixture().Centres))
	return game.Score{Loss: last.Hellinger + lost, Objective: last.Hellinger}, nil
}

func addCounts(rows results.Rows, table string, counts *metric.Cells, lead ...string) {
	for i := range counts {
		for j, count := range counts[i] {
			if count > 0 {
				cells := []string{results.Int(i), results.Int(j), results.Int(int(count))}
				rows.Add(table, slices.Concat(lead, cells)...)
			}
		}
	}
}
