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
	// Iterations counts polls, epochs in MinMax, or calls of the callback in WorstCase.
	Iterations int
	// Evaluations counts the observations of the objective.
	Evaluations int
	// Infeasible is set by WorstCase if X is not known to meet the constraints.
	Infeasible bool
}

// Result is the end of a run. Its slices are the caller's to keep.
type Result struct {
	State
	// Status says why the run stopped.
	Status Status
	// Capped reports that [Sampling.Cap] held an estimate below the size that
	// the paper's guarantees need.
	Capped bool
	// StdErr is the standard error of Value as an estimate of X's worst case: that
	// of the mean, and the uncertainty about Y. It is set only under noise. In [WorstCase]
	// it is NaN if the run ended before a fresh estimate was made. [MinMax] sets it only under
	// stochastic approximation, and then for the maximum near Y.
	StdErr float64
	// Failures counts the evaluations that gave NaN or -Inf.
	Failures int

	// Circling and Diverging report what the players of [MinMax] were doing in the
	// second half of the run. Either way, X and Y are no equilibrium.
	Circling, Diverging bool
	// Stalled reports that X has hardly moved under noise. It may then be far from any solution.
	Stalled bool

	// Checked reports that [WorstCase] has searched all over y for X's worst case. With
	// one or two variables in y, Value is then within 5% of the truth in at least 97 of
	// 100 runs on our test problems. Without it, Value may be far too low.
	Checked bool
	// Unsafe reports that WorstCase found no design without an infinite case, though one
	// may exist. Value is then +Inf, at Y. X is the design whose finite cases are best,
	// and FiniteValue is the worst of those, or NaN if it has none.
	Unsafe      bool
	FiniteValue float64

	// The rest is set only by WorstCase.

	// CheckNeeds is the further evaluations that a check would take, if X is not Checked.
	CheckNeeds int
	// Feasible reports that X is safe and has met every constraint in every case that was
	// tried. If no such design was found, X is the one with the least violation.
	Feasible bool
	// Constraints holds the worst case of each.
	Constraints []Constraint
	// Case is the place of Y's row in [WorstCaseSettings.Cases], from 0.
	Case int
	// Failed, if set, is a region of y in which evaluations near X fail. Value leaves it out.
	Failed *Region
	// Flat reports that all values of the objective were equal.
	Flat bool
	// Coverage says how finely y was covered for X. No check is a proof.
	Coverage Coverage
}

// Coverage is the number of values of y at which a design was tried, and about the farthest that any
// other y lies from them, as a share of its range. A peak that is narrower than twice that may have been missed.
type Coverage struct {
	Tried int
	Gap   float64
}

// Constraint is the worst case of a constraint. Its Case is like [Result.Case].
type Constraint struct {
	Value float64
	Y     []float64
	Case  int
}

// Region is a box around some values of y, with the first and the last of their places in the list of cases.
type Region struct {
	Bounds
	FirstCase, LastCase int
	// Decisive says that X fails for most of y, or where other designs do not. It may then have won only by
	// failing, so it is not Checked.
	Decisive bool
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
	// Diverged: in [MinMax], the players ran away until they could go no further.
	Diverged
	// TimeLimit: [WorstCase] ended in good time before the context's deadline.
	TimeLimit
	// TargetReached: a checked worst case is at most [WorstCaseSettings.Target].
	TargetReached
	// Stalled: [WorstCaseSettings.Stall] evaluations brought no gain.
	Stalled
)

// String returns a short name in snake case, fit for a table.
func (s Status) String() string {
	if s < Converged || s > Stalled {
		return "Status(" + strconv.Itoa(int(s)) + ")"
	}
	return [...]string{
		"converged", "succeeded", "iteration_limit", "budget_spent", "stopped", "canceled", "diverged", "time_limit",
		"target_reached", "stalled",
	}[s-1]
}
