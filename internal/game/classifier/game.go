// Package classifier is the robust classification game of the paper's Section 6.1. It offers values and gradients.
package classifier

import (
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Game is the classifier on one table, under cross-validation. A run has the key columns
// protocol and fold, and may have replication.
type Game struct {
	Examples data.Table `json:"-"`
	// Checksum stands for the examples.
	Checksum string
	Training
	Configuration Configuration
	Lambda        float64
	// Scale, if not zero, multiplies initial weights that each fold draws anew.
	Scale float64 `json:",omitzero"`
	methods.Limit
	Record Record `json:",omitzero"`
	// WholeTrial has tuning try each candidate on the whole table too, where it must not diverge. The objective
	// is a sum, so a rate that is stable on the rows of a trial need not be on more of them.
	WholeTrial bool `json:",omitzero"`
}

// Record says what a run writes, beside its Columns.
type Record struct {
	// CurveEvery, if not zero, keeps one in so many points of the curve.
	CurveEvery int `json:",omitzero"`
	// Predictions, if set, asks for the prediction of each test row. It is a checksum of the rows' numbers in the file.
	Predictions string `json:",omitzero"`
	// Labels end the run's own row.
	Labels []string `json:",omitzero"`
}

// The columns of a run's own row, of its curve and of its predictions. The convex game adds the column gap.
var (
	Columns = []string{
		"status", "error", "error_positive", "error_negative", "train_error", "least_p", "epochs", "evaluations",
		"objective", "gradient_theta", "gradient_p", "negative_p", "distance_p", "one_class", "settled", "cost",
	}
	CurveColumns      = []string{"epoch", "evaluations", "error", "objective", "cost"}
	PredictionColumns = []string{"row", "label", "prediction", "score"}
)

// Traits implements game.Tunable.
func (Game) Traits() methods.Traits { return methods.Traits{Network: true} }

// SplitSeed returns the seed that deals a run's folds. All methods share it.
func SplitSeed(run game.Run) uint64 {
	if run.Key.Has("replication") {
		return rng.Derive(run.Seed, "replication", run.Key.Get("replication"))
	}
	return run.Seed
}

func (g Game) taskOf(run game.Run) (Task, error) {
	names := run.Key[slices.Index(run.Key, "protocol"):] // the same run has the same seed in every table
	return g.Task(SplitSeed(run), run.Key.Int("fold"), names)
}

// Play implements game.Game.
func (g Game) Play(ctx context.Context, solver methods.Solver, run game.Run) (results.Rows, error) {
	k, err := g.taskOf(run)
	if err != nil {
		return nil, err
	}
	o, err := k.Solve(ctx, solver)
	if err != nil {
		return nil, err
	}
	rows := k.rows(o)
	if g.Configuration.Convex != 0 {
		rows[results.Own][0] = append(rows[results.Own][0], results.Short(k.Gap(ctx, o.Theta)))
	}
	return rows, nil
}

// tuningFolds is the most folds into which tuning deals the table, whatever the runs have.
const tuningFolds = 10

// ForTuning returns the game whose trials choose a method's hyperparameters for this one.
func (g Game) ForTuning() Game {
	g.Folds = min(tuningFolds, g.Examples.MostFolds())
	g.Validate = true
	g.Scale, g.Record = 0, Record{}
	return g
}

// Trial implements game.Tunable. Its loss is the error on a validation fold, or in the convex game the objective.
func (g Game) Trial(ctx context.Context, solver methods.Solver, run game.Run) (game.Score, error) {
	trial := run.Key.Int("trial")
	names := []string{g.Configuration.Name, run.Key.Get("method"), results.Number(g.Lambda), results.Int(trial)}
	k, err := g.Task(run.Seed, trial%g.Folds, names)
	if err != nil {
		return game.Worst(), err
	}
	o, err := k.Solve(ctx, solver)
	if err == nil && !o.Diverged && g.WholeTrial && trial == 0 {
		var whole Outcome
		whole, err = k.onAllRows().Solve(ctx, solver)
		o.Diverged = whole.Diverged
	}
	switch {
	case err != nil || o.Diverged:
		return game.Worst(), err
	case g.Configuration.Convex != 0:
		return game.Score{Loss: o.Objective, Objective: o.Test.All}, nil
	}
	return game.Score{Loss: o.Test.All, Objective: o.Objective}, nil
}

// rows returns what an outcome adds to the tables.
func (k Task) rows(o Outcome) results.Rows {
	own := []string{
		results.Status(o.Diverged), results.Number(o.Test.All), results.Number(o.Test.Positive),
		results.Number(o.Test.Negative), results.Number(o.Train.All), results.Number(o.LeastP),
		results.Int(o.Epochs), results.Int(o.Evaluations),
		results.Number(o.Objective), results.Short(o.GradientTheta), results.Short(o.GradientP),
		results.Short(o.NegativeP), results.Short(o.DistanceP),
		results.Bit(o.OneClass), results.Number(o.Settled()), results.Int(o.Cost),
	}
	rows := results.Rows{results.Own: {append(own, k.Record.Labels...)}}
	for i, p := range o.Curve {
		if every := k.Record.CurveEvery; every > 0 && (len(o.Curve)-1-i)%every == 0 {
			rows.Add("curves", results.Int(p.Epoch), results.Int(p.Evaluations), results.Short(p.Error),
				results.Short(p.Objective), results.Int(p.Cost))
		}
	}
	for i := 0; i < len(o.Scores) && k.Record.Predictions != ""; i++ {
		rows.Add("predictions", results.Int(k.Examples.Origins[k.Test.Index[i]]), results.Bit(k.Test.Positive[i]),
			results.Bit(o.Scores[i] > 0), results.Short(o.Scores[i]))
	}
	return rows
}
