// Package poisoning is the poisoning attack on logistic regression of Liu et al., "Min-Max Optimization
// without Gradients" (ICML 2020). An attacker adds one bounded δ to some of the training rows, to raise the
// loss of a learner who fits them. The game offers values and gradients.
package poisoning

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/solver"
)

const (
	// Budget is what every method may spend.
	Budget = 100_000
	// LeastBudget is the budget below which no method gets anywhere.
	LeastBudget = 100
)

// The kinds of rows, as the tuning table names them.
const (
	SyntheticRows = "synthetic"
	DigitImages   = "digits"
	OwnTable      = "table"
)

// Game is an attack on some rows. Each seed draws synthetic ones anew, or splits the examples anew.
type Game struct {
	Rows     string
	Examples data.Table `json:"-"`
	// Checksum stands for the examples of a user.
	Checksum string `json:",omitzero"`
	// Rate is the fraction of the training rows that are poisoned.
	Rate   float64
	Budget int
	Curve  bool `json:",omitzero"`
}

// The columns of a run's own row, and of its curve. The cell delta holds δ, with spaces between its entries.
var (
	Columns = []string{"status", "evaluations", "loss", "accuracy", "cost", "clean_loss", "clean_accuracy",
		"delta"}
	CurveColumns = []string{"cost", "loss", "accuracy"}
)

// Traits implements game.Tunable.
func (Game) Traits() methods.Traits { return methods.Traits{Wide: true} }

// Attack returns the attack with seed i.
func (g Game) Attack(base uint64, i int) (a Attack, err error) {
	a = Attack{Budget: g.Budget, Seed: Seed(base, i)}
	if g.Rows == SyntheticRows {
		a.Task = Synthetic(a.Seed)
	} else {
		a.Task, err = FromTable(g.Examples, a.Seed)
	}
	a.Task = a.Poisoning(g.Rate)
	if g.Curve {
		const perDecade = 3
		a.Marks = slices.DeleteFunc(methods.Thin(g.Budget, perDecade), func(cost int) bool {
			return cost < LeastBudget
		})
	}
	return a, err
}

// Play implements game.Game.
func (g Game) Play(ctx context.Context, solver methods.Solver, run game.Run) (results.Rows, error) {
	attack, err := g.Attack(run.Seed, run.Key.Int("seed"))
	if err != nil {
		return nil, err
	}
	o, err := attack.Run(ctx, solver)
	if err != nil {
		return nil, err
	}
	clean := attack.Retrain(ctx, make([]float64, attack.Features()))
	rows := results.Rows{}
	rows.Add(results.Own, results.Status(o.Diverged), results.Int(o.Evaluations()),
		results.Number(o.Loss), results.Number(o.Accuracy), results.Int(o.Cost()),
		results.Short(clean.Loss), results.Short(clean.Accuracy), encodeDelta(o.Delta))
	for i, score := range o.Curve {
		rows.Add("curves", results.Int(attack.Marks[i]), results.Short(score.Loss), results.Short(score.Accuracy))
	}
	return rows, ctx.Err()
}

// Trial implements game.Tunable. Its loss is minus that of the retrained learner.
func (g Game) Trial(ctx context.Context, solver methods.Solver, run game.Run) (game.Score, error) {
	attack, err := g.Attack(run.Seed, run.Key.Int("trial"))
	if err != nil {
		return game.Worst(), err
	}
	o, err := attack.Run(ctx, solver)
	if err != nil || o.Diverged {
		return game.Worst(), err
	}
	return game.Score{Loss: -o.Loss}, nil
}

func encodeDelta(delta []float64) string {
	cells := make([]string, len(delta))
	for i, v := range delta {
		cells[i] = results.Number(v)
	}
	return strings.Join(cells, " ")
}

// DecodeDelta returns the δ in a cell.
func DecodeDelta(cell string) (delta []float64) {
	for entry := range strings.FieldsSeq(cell) {
		delta = append(delta, results.Parse(entry))
	}
	return delta
}

// Attack is one run.
type Attack struct {
	Task
	Budget int
	Seed   uint64
	// Marks is the costs at which the curve has a point.
	Marks []int
}

// Outcome is the δ that a method has found, with its score.
type Outcome struct {
	Score
	methods.Usage
	Delta    []float64
	Diverged bool
	// Curve has a score for each mark.
	Curve []Score
}

// Run plays the game by a method, from δ = θ = 0.
func (a Attack) Run(ctx context.Context, settings methods.Solver) (Outcome, error) {
	g, box := newObjective(a.Task), a.Bounds()
	var curve []Score
	played, err := methods.Play(ctx, settings, methods.Problem{
		X:     methods.Player{Start: make([]float64, a.Features()), Bounds: box},
		Y:     methods.Player{Start: make([]float64, a.Parameters())},
		Value: g.value, GradX: g.gradDelta, GradY: g.gradTheta,
		Limit: methods.Limit{Budget: a.Budget}, Seed: a.Seed,
	}, methods.Curve{Costs: a.Marks, Record: func(_ int, at methods.Checkpoint) {
		curve = append(curve, a.Retrain(ctx, allowed(at.X, box)))
	}})
	if err != nil {
		return Outcome{}, err
	}
	delta := allowed(played.X, box)
	return Outcome{a.Retrain(ctx, delta), played.Usage, delta, played.Diverged, curve}, ctx.Err()
}

// allowed returns δ within its bounds, and with the digits that the tables keep.
// An entry that is no number adds nothing.
func allowed(delta []float64, box solver.Bounds) []float64 {
	out := make([]float64, len(delta))
	for i, v := range delta {
		if !math.IsNaN(v) {
			out[i] = results.Parse(results.Short(min(max(v, box.Lower[i]), box.Upper[i])))
		}
	}
	return out
}
