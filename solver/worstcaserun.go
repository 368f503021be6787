package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// This file turns the arguments of WorstCase into a problem for package worstcase, and its answer into a Result.

func newModel(ctx context.Context, game Game, x0, y0 []float64, s WorstCaseSettings) (*model, error) {
	const perVariable = 5000
	variables := len(x0) + len(y0) + min(len(s.Cases), 1)
	o, err := newOracle(ctx, cmp.Or(s.Budget, perVariable*variables), s.Workers, 0)
	err = cmp.Or(game.checkOutputs(), game.XBounds.check("x", x0), err)
	if err == nil && (len(y0) > 0 || len(s.Cases) == 0) {
		err = game.YBounds.check("y", y0)
	}
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(require(s.Stall >= 0, "Stall", s.Stall, "zero or more"),
		require(s.Tolerance >= 0 && portable.Finite(s.Tolerance), "Tolerance", s.Tolerance, "zero or more"),
		require(s.Batch >= 0 && s.Batch <= mostBatch, "Batch", s.Batch, "from 0 to 1024")); err != nil {
		return nil, fmt.Errorf("solver: %w", err)
	}
	if game.MinLoss != nil || game.Tracker != nil {
		return nil, errors.New("solver: WorstCase solves zero-sum games, at points in no order; " +
			"leave MinLoss and Tracker unset, or use MinMax")
	}
	xs, xErr := newSpace("x", x0, game.XBounds, s.XKinds, nil)
	ys, yErr := newSpace("y", y0, game.YBounds, s.YKinds, s.Cases)
	return &model{
		oracle: o, game: game, xs: xs, ys: ys, clock: newClock(ctx), tolerance: s.Tolerance, seed: s.Seed, size: 1,
		shared: true,
	}, cmp.Or(xErr, yErr)
}

// mostBatch bounds the searches that run side by side.
const mostBatch = 1024

// problem takes in the history, and evaluates the start unless that knows it. It reports whether the search can begin.
func (m *model) problem(x0, y0 []float64, s WorstCaseSettings) (p worstcase.Problem, started bool) {
	if len(s.Cases) > 0 {
		y0 = slices.Concat(y0, s.Cases[0])
	}
	p = worstcase.Problem{
		Noisy: m.game.noisy(),
		Model: m, Outputs: 1 + m.game.Constraints, Seed: s.Seed, Target: math.Inf(-1), Stall: s.Stall, Batch: s.Batch,
		Start:     worstcase.Evaluation{X: m.xs.inward(x0), Y: m.ys.inward(y0)},
		Incumbent: m.xs.inward(s.Earlier.Answer), IncumbentChecked: s.Earlier.Checked,
	}
	p.Xs = m.xs.box(p.Start.X)
	p.Ys = m.ys.box(p.Start.Y)
	if s.Target != nil {
		p.Target = *s.Target
	}
	for _, e := range s.Earlier.Evaluations {
		inner := worstcase.Evaluation{
			X: m.xs.inward(e.X), Y: m.ys.inward(e.Y), Values: append([]float64{e.Value}, e.Constraints...),
		}
		if inner.X == nil || inner.Y == nil || len(inner.Values) != p.Outputs {
			continue
		}
		m.relax(inner.Values)
		p.Earlier = append(p.Earlier, inner)
		m.charge(estimate{used: 1, failed: failed(e.Value)})
		if failed(e.Value) == 0 && slices.Equal(e.X, x0) && slices.Equal(e.Y, y0) {
			p.Start = inner
		}
	}
	m.budget = max(m.budget, m.used)
	m.clock.used = m.used
	if p.Start.Values == nil && m.used == m.budget { // any point that is known will do for a start
		sound := slices.IndexFunc(p.Earlier, func(e worstcase.Evaluation) bool { return failed(e.Values[0]) == 0 })
		p.Start = p.Earlier[max(sound, 0)]
	}
	if p.Start.Values == nil {
		start := &archive.Entry{
			Point:  archive.Point{Design: &archive.Design{X: p.Start.X}, Y: p.Start.Y},
			Values: make([]float64, p.Outputs),
		}
		m.Evaluate([]*archive.Entry{start})
		p.Start.Values = start.Values
	}
	m.checkStart(min(p.Start.Values[0], math.MaxFloat64))
	return p, m.err == nil && !math.IsNaN(p.Start.Values[0])
}

func (m *model) state(a worstcase.Answer, iterations int) State {
	return State{
		X: slices.Clone(m.xs.outward(a.X)), Y: slices.Clone(m.ys.outward(a.Worst[0].Y)), Value: a.Worst[0].Value,
		Iterations: iterations, Evaluations: m.used, Infeasible: len(a.Worst) > 1 && !a.Feasible,
	}
}

func (m *model) result(a worstcase.Answer, iterations int) (Result, error) {
	status := BudgetSpent
	switch {
	case a.Reached:
		status = TargetReached
	case a.Stalled:
		status = Stalled
	case a.Exhausted && m.used < m.budget:
		status = Converged
	case m.clock.bound:
		status = TimeLimit
	}
	r, err := m.finish(m.state(a, iterations), status)
	r.StdErr = a.StdErr
	r.Checked = a.Checked
	r.CheckNeeds = a.Need
	r.Flat = a.Flat
	r.Coverage = Coverage{a.Faced, a.Gap}
	r.Unsafe = math.IsInf(r.Value, 1)
	r.FiniteValue = a.FiniteValue
	r.Case = m.ys.place(a.Worst[0].Y)
	r.Feasible = !r.Unsafe && (a.Feasible || len(a.Worst) == 1)
	for _, worst := range a.Worst[1:] {
		r.Constraints = append(r.Constraints,
			Constraint{worst.Value + m.tolerance, slices.Clone(m.ys.outward(worst.Y)), m.ys.place(worst.Y)})
	}
	if a.FailedFrom != nil {
		r.Failed = &Region{
			Bounds: Bounds{
				Lower: slices.Clone(m.ys.outward(a.FailedFrom)[:m.ys.size]),
				Upper: slices.Clone(m.ys.outward(a.FailedTo)[:m.ys.size]),
			},
			FirstCase: m.ys.place(a.FailedFrom), LastCase: m.ys.place(a.FailedTo), Decisive: a.FailureDecides,
		}
	}
	return r, err
}
