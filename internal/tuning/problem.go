// Package tuning chooses the hyperparameters of a method for any game, on seeds that no experiment reports.
// Candidates are tried in trials, and a table stores each one's score and which was chosen.
package tuning

import (
	"fmt"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
)

// Seed is the base seed of tuning. It is far from the one that the experiments report.
const Seed = 1001

// Key names a method on one problem. Only the classifier has a λ.
type Key struct {
	Problem, Method string
	Lambda          float64
}

func (k Key) String() string {
	if k.Lambda == 0 {
		return k.Method + " on " + k.Problem
	}
	return fmt.Sprintf("%s on %s at λ = %v", k.Method, k.Problem, k.Lambda)
}

// Problem is the choice of a method's hyperparameters for a game.
type Problem struct {
	Key        Key
	Method     methods.Method
	Game       game.Tunable
	Candidates []methods.Solver
	// Cautious are tried too if all the candidates diverge.
	Cautious []methods.Solver
	// Trials is the number of runs that score a candidate.
	Trials int
	// Usual says that the game and the candidates are those for which the committed tables were made.
	Usual bool
}

// NewProblem returns the choice among the candidates that a method lists for a game.
func NewProblem(name string, m methods.Method, g game.Tunable, trials int) Problem {
	return Problem{
		Key: Key{Problem: name, Method: m.Name}, Method: m, Game: g, Candidates: m.Candidates(g.Traits()),
		Trials: trials,
	}
}

// Choice is the outcome of a problem.
type Choice struct {
	Solver methods.Solver
	// Rows has the scores of all candidates, unless the choice is a committed one or there was none to make.
	Rows Table
}

// Choices holds those that have been made.
type Choices map[Key]Choice

// Of returns the chosen hyperparameters. Until the choice is made, that is the first candidate.
func (c Choices) Of(p Problem) methods.Solver {
	if choice, made := c[p.Key]; made {
		return choice.Solver
	}
	return p.Candidates[0]
}

// Recall makes the choices that need no trial: from a user's table, or else from the committed ones.
func Recall(problems []Problem, own Table) (Choices, error) {
	choices := Choices{}
	for _, p := range problems {
		choice := Choice{Solver: p.Candidates[0], Rows: own.Of(p.Key)}
		row, found := choice.Rows.Chosen()
		if !found && p.Usual {
			row, found = Committed().Of(p.Key).Chosen()
		}
		var err error
		switch {
		case found:
			choice.Solver, err = p.Method.Decode([]byte(row.Settings))
		case len(p.Candidates) > 1:
			continue
		}
		if err != nil {
			return nil, err
		}
		choices[p.Key] = choice
	}
	return choices, nil
}
