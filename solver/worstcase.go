package solver

import (
	"context"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase"
)

// WorstCaseSettings controls [WorstCase], which has nothing to tune.
type WorstCaseSettings struct {
	// Budget is the number of evaluations to make, with those of Earlier. Zero means 5000 for each variable.
	Budget int
	// Target, if set, ends the search once a checked worst case is at most this.
	// Under noise a fresh estimate must be two standard errors below it.
	Target *float64
	// The next three are as in [Settings]. Callback sees the answer so far, each time
	// that it has changed or been checked.
	Seed     uint64
	Workers  int
	Callback func(State) (stop bool)

	// Stall, if not zero, ends the search with a last check once so many evaluations have brought no gain.
	Stall int
	// Batch is the number of points that are proposed at once, for the workers to share.
	// Unlike Workers, it changes the answer. Restarts take the places that the main search
	// leaves empty, so it costs evaluations. Zero proposes only what each step needs.
	Batch int

	// XKinds and YKinds, if set, give the kind of each variable.
	XKinds, YKinds []Kind
	// Cases, if set, is a list from which the adversary picks one row. The objective's y
	// is the variables of y0, which may then be empty, and after them that row.
	Cases [][]float64
	// Earlier is what earlier runs on the same function have learned.
	Earlier History
	// Tolerance is how far above zero a constraint may lie. An equality, written as two constraints, needs one.
	Tolerance float64
}

// History is evaluations that have been paid for. Those outside the present bounds are ignored.
type History struct {
	Evaluations []Evaluation
	// Answer is the design that the last run returned, or nil. Checked says that it was
	// checked against the present range of y.
	Answer  []float64
	Checked bool
}

// Evaluation is the outputs at one point.
type Evaluation struct {
	X, Y        []float64
	Value       float64
	Constraints []float64
}

// WorstCase looks for the x whose worst case, the maximum over y, is least, among those
// that meet any constraints for every y. It is not from the paper, and has no proof of convergence.
//
// It keeps every evaluation in an archive, and pays for no point twice. On a small
// budget, a Gaussian process finds where to begin. Each step then goes to the best design
// under planes for the worst cases, and an adversary answers it. Checks look for unknown
// worst cases, a direct search polishes the best design, and restarts look for a better
// one, until the budget is spent. In a box with few points it ends early, as [Converged].
//
// These hold for an exact objective:
//   - Result.Value is the worst value that the run or its History has seen for Result.X, at Result.Y.
//   - The answer is never worse than a design that has been checked. The Answer of a
//     History gives way only to a design that has faced at least as many cases.
//   - A Checked answer has faced the cases in which the nearest other designs violated a constraint.
//   - If the bounds leave x no room, the whole budget goes to its worst case.
//   - With one or two variables in y and a budget of 300 or more, the answer is Checked. Constraints
//     and cases need more, and Result.CheckNeeds says how much.
//
// No search by function values can rule out a worse case. Under noise, Value is a fresh
// estimate that had no part in the search, and Result.StdErr is its standard error.
//
// A value of +Inf, such as an unstable system's, ranks its design below every
// design that has none; see [Result.Unsafe]. If the context has a deadline, the
// search paces itself to end before that, as [TimeLimit].
//
// Bounds set each variable's scale and where restarts fall. For a variable
// without both, the scale is the size of its start value, or 1 if that is more.
func WorstCase(ctx context.Context, game Game, x0, y0 []float64, settings WorstCaseSettings) (Result, error) {
	m, err := newModel(ctx, game, x0, y0, settings)
	if err != nil {
		return Result{}, err
	}
	problem, started := m.problem(x0, y0, settings)
	if !started {
		return m.finish(State{X: slices.Clone(x0), Y: slices.Clone(m.ys.outward(problem.Start.Y)), Value: math.NaN()},
			Stopped)
	}
	last := State{X: x0}
	problem.Notify = func(a worstcase.Answer) {
		if m.halt == Stopped {
			return
		}
		state := m.state(a, last.Iterations+1)
		state.Moved = !slices.Equal(state.X, last.X)
		last = m.state(a, state.Iterations)
		if settings.Callback != nil && settings.Callback(state) {
			m.halt = Stopped
		}
	}
	answer := worstcase.Solve(problem)
	return m.result(answer, last.Iterations)
}
