// Package benchmark is min-max problems whose answers are known. They offer only values.
package benchmark

import (
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Game is all the Problems. A run has the key columns problem, budget and seed.
type Game struct {
	// Noise is the deviation of each value's error, as a fraction of the problem's spread.
	Noise float64 `json:",omitzero"`
	// Budget is that of the runs that record a curve, and of a trial of tuning.
	Budget int `json:",omitzero"`
}

// UsualNoise is the noise of the noisy runs, unless a flag changes it.
const UsualNoise = 0.01

// The columns of a run's own row, and of its curve.
var (
	Columns      = []string{"status", "regret", "evaluations"}
	CurveColumns = []string{"evaluations", "regret"}
)

// Traits implements game.Tunable.
func (g Game) Traits() methods.Traits {
	if g.Noise > 0 {
		return methods.Traits{Noise: methods.PerCall}
	}
	return methods.Traits{}
}

// Play implements game.Game.
func (g Game) Play(ctx context.Context, solver methods.Solver, run game.Run) (results.Rows, error) {
	problems := Problems()
	p := problems[slices.IndexFunc(problems, func(p Problem) bool { return p.Name == run.Key.Get("problem") })]
	t := Trial{Problem: p, Budget: run.Key.Int("budget"), Seed: p.SeedOf(run.Seed, run.Key.Int("seed")), Noise: g.Noise}
	if t.Budget == g.Budget {
		const perDecade, first = 2, 100
		t.Marks = slices.DeleteFunc(methods.Thin(t.Budget, perDecade), func(n int) bool {
			return n < min(first, t.Budget)
		})
	}
	o, err := t.Run(ctx, solver)
	rows := results.Rows{}
	rows.Add(results.Own, results.Status(o.Diverged), results.Number(o.Regret), results.Int(o.Evaluations))
	for k, regret := range o.Curve {
		rows.Add("curves", results.Int(t.Marks[k]), results.Short(regret))
	}
	return rows, err
}

// Trial implements game.Tunable. The trials take the problems in turn, so one choice serves them all.
// The loss is the logarithm of the regret.
func (g Game) Trial(ctx context.Context, solver methods.Solver, run game.Run) (game.Score, error) {
	problems, i := Problems(), run.Key.Int("trial")
	p := problems[i%len(problems)]
	o, err := Trial{Problem: p, Budget: g.Budget, Seed: p.SeedOf(run.Seed, i/len(problems)), Noise: g.Noise}.Run(
		ctx, solver)
	if err != nil { // the candidate may still be best on the other problems
		o.Regret = Ceiling
	}
	return game.Score{Loss: LogRegret(o.Regret)}, ctx.Err()
}

// SaddleGame is one of the Saddles, at one size and noise.
type SaddleGame struct {
	Name              string
	Variables, Budget int
	Noise             float64
}

// SaddleColumns are those of its runs. The column left is the fraction of the start's regret.
var SaddleColumns = []string{"status", "left"}

// Traits implements game.Tunable.
func (SaddleGame) Traits() methods.Traits { return methods.Traits{Noise: methods.PerCall} }

func (g SaddleGame) left(ctx context.Context, solver methods.Solver, base uint64, seed string) (float64, error) {
	saddles := Saddles()
	s := saddles[slices.IndexFunc(saddles, func(s Saddle) bool { return s.Name == g.Name })]
	return s.Left(ctx, solver, g.Variables, g.Budget, g.Noise, rng.Derive(base, g.Name, seed))
}

// Play implements game.Game.
func (g SaddleGame) Play(ctx context.Context, solver methods.Solver, run game.Run) (results.Rows, error) {
	left, err := g.left(ctx, solver, run.Seed, run.Key.Get("seed"))
	return results.Rows{results.Own: {{results.OK, results.Short(left)}}}, err
}

// Trial implements game.Tunable.
func (g SaddleGame) Trial(ctx context.Context, solver methods.Solver, run game.Run) (game.Score, error) {
	left, err := g.left(ctx, solver, run.Seed, run.Key.Get("trial"))
	return game.Score{Loss: left}, err
}

// SizingGame is all the Sizings. Only the global method takes constraints, so it needs no solver.
type SizingGame struct{}

// SizingColumns are those of its runs.
var SizingColumns = []string{"status", "excess", "feasible", "certified"}

// Play implements game.Game.
func (SizingGame) Play(ctx context.Context, _ methods.Solver, run game.Run) (results.Rows, error) {
	sizings := Sizings()
	p := sizings[slices.IndexFunc(sizings, func(p Sizing) bool { return p.Name == run.Key.Get("problem") })]
	o, err := p.Solve(ctx, rng.Derive(run.Seed, p.Name, run.Key.Get("seed")))
	row := []string{results.OK, results.Number(o.Excess), results.YesNo(o.Feasible), results.YesNo(o.Certified)}
	return results.Rows{results.Own: {row}}, err
}
