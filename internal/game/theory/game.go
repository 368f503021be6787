// Package theory runs the solver on functions with known constants, with settings that meet the paper's theorems.
package theory

import (
	"context"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Game is the effort of each measurement. A run has the key columns study, case and seed, and needs no solver.
type Game struct {
	// Walks is the number of step-size walks for each seed, and Steps their length.
	Walks, Steps int
	// Replicates is the number of times that one iteration is repeated to estimate its expectation.
	Replicates int
	// Accuracies is the number of values of ε, each smaller than the last.
	Accuracies int
	// Dimension is the largest dimension.
	Dimension int
}

// The columns of a run's own row, and of its curve. What x and y are depends on the study. The column bound is
// what the paper proves of y, and value sums a run up. In the study of the game, inner_accuracy is the largest
// gradient that y was left with, over what Theorem 7 allows.
var (
	Columns      = []string{"status", "value", "evaluations", "inner_accuracy"}
	CurveColumns = []string{"x", "y", "bound", "evaluations"}
)

// Study is one kind of measurement.
type Study struct {
	Name    string
	Cases   []string
	measure func(t *trial) error
}

// Studies lists them.
var Studies = []Study{
	{"walk", []string{"0.6", "0.75", "0.9"}, measureWalk},
	{"path", []string{"0.6"}, measurePath},
	{"lyapunov", []string{noisy}, measureLyapunov},
	{"unsuccessful", []string{noiseless, noisy}, measureUnsuccessful},
	{"nonconvex", []string{noiseless, noisy}, measureNonconvex},
	{"pl", []string{noiseless, noisy}, measurePL},
	{"game", []string{noiseless}, measureGame},
	{"stochastic", stochasticCases(), measureStochastic},
	{"variants", variantCases(), measureVariant},
	{"dimension", []string{"spanning", "random"}, measureDimension},
	{"sampling", []string{"growing", "100", "10000"}, measureSampling},
}

// trial is one run, and what it has recorded.
type trial struct {
	Game
	ctx     context.Context
	variant string // the case
	random  *rng.Source
	shared  uint64 // a seed that all cases of the study have

	value, inner float64
	evaluations  int
	curve        [][]string
}

func (t *trial) record(x, y, bound float64, evaluations int) {
	t.curve = append(t.curve,
		[]string{results.Short(x), results.Short(y), results.Short(bound), results.Int(evaluations)})
}

// Play implements game.Game.
func (g Game) Play(ctx context.Context, _ methods.Solver, run game.Run) (results.Rows, error) {
	study := Studies[slices.IndexFunc(Studies, func(s Study) bool { return s.Name == run.Key.Get("study") })]
	t := trial{
		Game: g, ctx: ctx, variant: run.Key.Get("case"), inner: math.NaN(),
		random: rng.New(rng.Derive(run.Seed, run.Key...)),
		shared: rng.Derive(run.Seed, study.Name, run.Key.Get("seed")),
	}
	err := study.measure(&t)
	row := []string{results.OK, results.Number(t.value), results.Int(t.evaluations), results.Short(t.inner)}
	return results.Rows{results.Own: {row}, "curves": t.curve}, err
}
