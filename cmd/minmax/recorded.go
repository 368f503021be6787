package main

import (
	"context"
	"errors"
	"math"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/solver"
)

// judge returns the global method's answer from some evaluations alone. So the solver's rule
// for the best design is the only one, whether a search has run or not.
func (m *model) judge(h solver.History) (solver.Result, error) {
	o := m.options
	o.Noisy = false // the history has the mean of each point
	game := m.game(o, &noiseWatch{model: m})
	return solver.WorstCase(context.WithoutCancel(m.ctx), game, o.x.Start, o.y.Start, globalSettings(o, h))
}

// recordedResult is the answer of a journal that has spent the budget.
func (m *model) recordedResult() (solver.Result, error) {
	o := m.options
	last := m.journal.LastIterate()
	if last.X == nil {
		return solver.Result{}, errors.New("the journal has spent the budget, and holds no finite value; " +
			"raise -budget, or name another file")
	}
	if o.Method == journal.Paper {
		return solver.Result{
			State: last, Status: solver.BudgetSpent, StdErr: math.NaN(), Unsafe: math.IsInf(last.Value, 1),
			FiniteValue: math.NaN(),
		}, nil
	}
	result, err := m.judge(m.journal.History())
	if o.Noisy { // a mean alone is no evidence
		result.StdErr = math.NaN()
		result.Feasible = m.journal.ShowsFeasible(result.X)
	}
	return result, err
}

// reconsider judges the answer on all evaluations of its design. The search has not seen those of a plot.
func (m *model) reconsider(r *solver.Result) error {
	if math.IsNaN(r.Value) {
		return nil
	}
	all, err := m.judge(solver.History{Evaluations: m.journal.Of(r.X), Answer: r.X})
	if err != nil {
		return err
	}
	if all.Value > r.Value {
		r.Value, r.Y = all.Value, all.Y
	}
	r.Unsafe, r.FiniteValue = all.Unsafe, all.FiniteValue
	r.Feasible, r.Constraints = all.Feasible, all.Constraints
	return nil
}
