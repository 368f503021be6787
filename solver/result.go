package solver

import "strconv"

// State is where a run stands.
type State struct {
	// X and Y are the current point. Y is nil outside games.
	X, Y []float64
	// Value is the objective there. Under noise, [Minimize], [Step] and [MinMax]
	// give their last estimate, which flatters a point that was just accepted.
	// With [Game.MinLoss] it is the loss of the player who polled last.
	Value float64
	// Step is the step size for x. After an iteration of Minimize it is σ_{k+1}.
	// It is zero in [WorstCase].
	Step float64
	// Moved reports whether the last iteration changed X.
	Moved bool
	// Iterations counts polls, epochs in MinMax, or checked designs in WorstCase.
	Iterations int
	// Evaluations counts the observations of the objective.
	Evaluations int
}

// Result is the end of a run. Its slices are the caller's to keep.
type Result struct {
	State
	// Status says why the run stopped.
	Status Status
	// Capped reports that [Sampling.Cap] held an estimate below the size that
	// the paper's guarantees need.
	Capped bool
	// StdErr is the standard error of Value. Only [WorstCase] sets it, and only
	// under noise; it is NaN if the run ended before a fresh estimate was made.
	StdErr float64
}

// Status is the reason why a run stopped.
type Status int

// The zero Status belongs to the empty result that comes with an error.
const (
	// Converged: the step size fell below MinStep. In a game, y has also reached
	// its MinStep, or failed every poll that its settings allow.
	Converged Status = iota + 1
	// Succeeded: [Step] found a point with sufficient decrease.
	Succeeded
	// IterationLimit: all iterations or epochs were done.
	IterationLimit
	// BudgetSpent: the budget could not pay for the next estimate.
	BudgetSpent
	// Stopped: the callback asked to stop.
	Stopped
	// Canceled: the context ended.
	Canceled
)

// String returns a short name in snake case, fit for a table.
func (s Status) String() string {
	if s < Converged || s > Canceled {
		return "Status(" + strconv.Itoa(int(s)) + ")"
	}
	return [...]string{"converged", "succeeded", "iteration_limit", "budget_spent", "stopped", "canceled"}[s-1]
}
