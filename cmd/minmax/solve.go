package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/simulator/journal"
	"github.com/dsminmax/dsminmax/solver"
)

// mostStarts is the number of start points to try, if the user has not chosen one.
const mostStarts = 100

// solve spends what is left of the budget.
func solve(m *model) (result solver.Result, noise string, err error) {
	ctx, o := m.ctx, m.options
	if deadline, ok := ctx.Deadline(); ok && o.plot != "" { // a tenth of the time is the plot's
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-o.Limit/10))
		defer cancel()
	}
	o.Budget -= m.progress.Count()
	watch := &noiseWatch{model: m, off: o.Noisy || o.Budget < leastForProbes}
	if !watch.off {
		o.Budget -= noiseProbes
	}
	m.startFromJournal(&o)
	result, err = tryStarts(ctx, m.game(o, watch), o, m)
	if errors.Is(err, context.DeadlineExceeded) {
		result.Status = solver.TimeLimit
		err = nil
	}
	watch.probeAnswer(result)
	return result, watch.warning, err
}

// startFromJournal starts a later stage at a point that is known not to fail, unless the user has chosen one
// for the global method.
func (m *model) startFromJournal(o *options) {
	if m.journal == nil {
		return
	}
	x, y := m.journal.Start()
	earlier := m.journal.Earlier()
	i := slices.IndexFunc(earlier, func(e journal.Entry) bool { return !math.IsNaN(e.Number()) })
	if i >= 0 && o.Method == journal.Global && !o.Noisy {
		x, y = earlier[i].X, earlier[i].Y
		if o.x.Given || o.y.Given {
			return
		}
	}
	if len(x) == len(o.x.All) && len(y) >= len(o.y.All) {
		o.x.Start = x
		o.y.Start = y[:len(o.y.All)]
	}
}

func (m *model) game(o options, watch *noiseWatch) solver.Game {
	game := solver.Game{XBounds: o.x.Bounds(), YBounds: o.y.Bounds(), Constraints: o.Constraints}
	switch {
	case o.Constraints > 0 && o.Noisy:
		game.ConstrainedSample = func(x, y []float64, seed uint64, constraints []float64) float64 {
			return m.evaluate(simulator.NewRequest(x, y, seed)).Outputs(constraints)
		}
	case o.Constraints > 0:
		game.ConstrainedFunc = func(x, y, constraints []float64) float64 {
			return watch.evaluate(x, y).Outputs(constraints)
		}
	case o.Noisy:
		game.Mean = func(x, y []float64, seed uint64, n int) float64 { return stats.Mean(m.samples(x, y, seed, n)) }
	default:
		game.Func = func(x, y []float64) float64 { return watch.evaluate(x, y).Number() }
	}
	return game
}

// tryStarts runs the method, from random starts if the model fails at the first.
func tryStarts(ctx context.Context, game solver.Game, o options, m *model) (solver.Result, error) {
	method := worstCase
	if o.Method == journal.Paper {
		method = directSearch
	}
	random := rng.New(rng.Derive(o.Seed, "starts"))
	first := simulator.Request{X: o.x.Start, Y: o.y.Start}
	end := m.progress.Count() + o.Budget
	for try := 1; ; try++ {
		result, err := method(ctx, game, o, m)
		if !errors.Is(err, solver.ErrStart) {
			return result, err
		}
		o.Budget = end - m.progress.Count()
		fixed := o.x.Given && (o.y.Given || len(o.y.All) == 0)
		if fixed || try == mostStarts || o.Budget < 1 {
			return solver.Result{}, fmt.Errorf("the command gave no finite value at the start, %s, "+
				"nor at any of %d others; give -x0 and -y0 where it is defined",
				first.Point(), try-1)
		}
		o.x.Redraw(random)
		o.y.Redraw(random)
	}
}

func worstCase(ctx context.Context, game solver.Game, o options, m *model) (solver.Result, error) {
	earlier := m.journal.History(o.Constraints)
	return solver.WorstCase(ctx, game, o.x.Start, o.y.Start, solver.WorstCaseSettings{
		Budget: len(earlier.Evaluations) + max(o.Budget, 0), Target: o.Target, Stall: o.Stall, Batch: o.Batch,
		Seed: o.Seed, Workers: o.program.Workers, Callback: m.progress.Note,
		XKinds: o.x.Kinds(), YKinds: o.y.Kinds(), Cases: o.cases.Rows, Earlier: earlier, Tolerance: o.Tolerance,
	})
}

// recordedResult is the answer of a journal that has spent the budget.
func recordedResult(m *model) (solver.Result, error) {
	o, j := m.options, m.journal
	best := j.Best(o.Settings)
	if best.X == nil {
		return solver.Result{}, errors.New("the journal has spent the budget, and holds no finite value; " +
			"raise -budget, or name another file")
	}
	if o.Method == journal.Global && (!o.Noisy || o.Constraints > 0) {
		o.Budget, o.Noisy = 0, false
		result, err := worstCase(m.ctx, m.game(o, &noiseWatch{model: m, off: true}), o, m)
		if m.options.Noisy { // the search has seen one sample of each point, and that is no evidence
			result.Feasible = j.Shown(result.X, o.Settings)
		}
		return result, err
	}
	return solver.Result{
		State: best, Status: solver.BudgetSpent, StdErr: math.NaN(), Unsafe: math.IsInf(best.Value, 1),
		FiniteValue: math.NaN(),
	}, nil
}
