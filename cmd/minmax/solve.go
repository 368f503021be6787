package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/solver"
)

// mostStarts is the number of start points to try, if the user has not chosen one.
const mostStarts = 100

// solve spends what is left of the budget.
func solve(m *model) (result solver.Result, err error) {
	ctx, o := m.ctx, m.options
	if deadline, ok := ctx.Deadline(); ok && o.plot != "" { // a tenth of the time is the plot's
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-o.Limit/10))
		defer cancel()
	}
	o.Budget -= m.progress.Count()
	watch := newNoiseWatch(m, o.Budget)
	o.Budget -= 2 * watch.probes
	m.startFromJournal(&o)
	result, err = tryStarts(ctx, m.game(o, watch), o, m)
	if errors.Is(err, context.DeadlineExceeded) {
		result.Status = solver.TimeLimit
		err = nil
	}
	if errors.Is(err, context.Canceled) && result.X != nil { // its status says so, and the context has any fault
		err = nil
	}
	watch.probeAnswer(result)
	return result, err
}

// startFromJournal moves the start of a later stage, unless the user has chosen one for the global method.
func (m *model) startFromJournal(o *options) {
	chosen := o.Method == journal.Global && (o.x.Given || o.y.Given)
	if x, y := m.journal.Start(); !chosen && len(x) == len(o.x.All) && len(y) >= len(o.y.All) {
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
	settings := globalSettings(o, m.journal.History())
	settings.Budget += o.Budget
	settings.Callback = m.note
	return solver.WorstCase(ctx, game, o.x.Start, o.y.Start, settings)
}

// globalSettings has a budget that the history has just spent.
func globalSettings(o options, h solver.History) solver.WorstCaseSettings {
	return solver.WorstCaseSettings{
		Budget: len(h.Evaluations), Earlier: h, Target: o.Target, Stall: o.Stall, Batch: o.Batch, Seed: o.Seed,
		Workers: o.program.Workers, XKinds: o.x.Kinds(), YKinds: o.y.Kinds(), Cases: o.cases.Rows,
		Tolerance: o.Tolerance,
	}
}
