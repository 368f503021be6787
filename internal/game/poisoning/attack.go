package poisoning

import (
	"context"
	"math"

	"github.com/dsminmax/dsminmax/data"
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

// Oracles is what the game offers.
var Oracles = []methods.Oracle{methods.Values, methods.Gradients}

// Traits describes the game to a method.
var Traits = methods.Traits{Wide: true}

// The problems in the tuning table. A user's table that has no rows there takes the settings of the digits.
const (
	SyntheticRows = "synthetic"
	DigitImages   = "digits"
	OwnTable      = "table"
)

// Rows is a table to attack, by its name in the tuning table. Synthetic ones are drawn anew for each seed.
type Rows struct {
	Name     string
	Examples data.Table
}

// Task returns a seed's synthetic table, or its split of the examples.
func (r Rows) Task(seed uint64) (Task, error) {
	if r.Name == SyntheticRows {
		return Synthetic(seed), nil
	}
	return FromTable(r.Examples, seed)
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
	g, box := newGame(a.Task), a.Bounds()
	var curve []Score
	played, err := methods.Play(ctx, settings, methods.Problem{
		X:     methods.Player{Start: make([]float64, a.Features()), Bounds: box},
		Y:     methods.Player{Start: make([]float64, a.Parameters())},
		Value: g.value, GradX: g.gradDelta, GradY: g.gradTheta, Budget: a.Budget, Seed: a.Seed,
	}, methods.Curve{Costs: a.Marks, Record: func(_ int, at methods.Reading) {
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
