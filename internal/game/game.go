// Package game says what a game is. Each folder below it holds one, whose file game.go says what it
// offers to a method, how a run is scored, and what a trial of tuning is. No game draws anything,
// and none asks which method it faces.
package game

import (
	"context"
	"math"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Game is a struct of plain data. Its JSON spells out all that a result depends on, beside
// the method's hyperparameters and the Run.
type Game interface {
	// Play does one run. The solver is nil for a control that plays no game.
	Play(ctx context.Context, solver methods.Solver, run Run) (results.Rows, error)
}

// Run tells the runs of a series apart.
type Run struct {
	// Seed is the experiment's base seed, from which a game derives the run's own.
	Seed uint64
	Key  plan.Key
}

// Tunable is a game for which methods can be tuned.
type Tunable interface {
	Game
	// Traits describes the game to a method, which lists its candidates by them.
	Traits() methods.Traits
	// Trial does a run of tuning, whose key has the columns method and trial. In trials
	// of one number, all candidates get the same data and the same start.
	Trial(ctx context.Context, solver methods.Solver, run Run) (Score, error)
}

// Score is the outcome of a trial. Lower is better, and Objective breaks ties.
type Score struct{ Loss, Objective float64 }

// Worst is the score of a trial that has failed or diverged. It makes its candidate's mean the worst too.
func Worst() Score { return Score{math.NaN(), math.NaN()} }
