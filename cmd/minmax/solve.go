package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report/stats"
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
	o.Budget -= m.progress.count()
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
	watch.probe(result.X, result.Y, result.Value)
	return result, watch.warning, err
}

// startFromJournal starts a later stage at a point that is known not to fail, unless the user has chosen one
// for the global method.
func (m *model) startFromJournal(o *options) {
	if m.journal == nil {
		return
	}
	x, y := m.journal.stage.X, m.journal.stage.Y
	earlier := m.journal.entries[:m.journal.earlier]
	i := slices.IndexFunc(earlier, func(e entry) bool { return !math.IsNaN(e.value()) })
	if i >= 0 && o.Method == global && !o.Noisy {
		x, y = earlier[i].X, earlier[i].Y
		if o.x.given || o.y.given {
			return
		}
	}
	if len(x) == len(o.x.all) && len(y) >= len(o.y.all) {
		o.x.start = x
		o.y.start = y[:len(o.y.all)]
	}
}

func (m *model) game(o options, watch *noiseWatch) solver.Game {
	game := solver.Game{XBounds: o.x.bounds(), YBounds: o.y.bounds(), Constraints: o.Constraints}
	switch {
	case o.Constraints > 0 && o.Noisy:
		game.ConstrainedSample = func(x, y []float64, seed uint64, constraints []float64) float64 {
			return m.evaluate(newRequest(x, y, seed)).outputs(constraints)
		}
	case o.Constraints > 0:
		game.ConstrainedFunc = func(x, y, constraints []float64) float64 {
			return watch.evaluate(x, y).outputs(constraints)
		}
	case o.Noisy:
		game.Mean = func(x, y []float64, seed uint64, n int) float64 { return stats.Mean(m.samples(x, y, seed, n)) }
	default:
		game.Func = func(x, y []float64) float64 { return watch.evaluate(x, y).value() }
	}
	return game
}

// tryStarts runs the method, from random starts if the model fails at the first.
func tryStarts(ctx context.Context, game solver.Game, o options, m *model) (solver.Result, error) {
	method := worstCase
	if o.Method == paper {
		method = directSearch
	}
	random := rng.New(rng.Derive(o.Seed, "starts"))
	first := request{X: o.x.start, Y: o.y.start}
	end := m.progress.count() + o.Budget
	for try := 1; ; try++ {
		result, err := method(ctx, game, o, m)
		if !errors.Is(err, solver.ErrStart) {
			return result, err
		}
		o.Budget = end - m.progress.count()
		fixed := o.x.given && (o.y.given || len(o.y.all) == 0)
		if fixed || try == mostStarts || o.Budget < 1 {
			return solver.Result{}, fmt.Errorf("the command gave no finite value at the start, %s, "+
				"nor at any of %d others; give -x0 and -y0 where it is defined",
				first.point(), try-1)
		}
		o.x.redraw(random)
		o.y.redraw(random)
	}
}

func worstCase(ctx context.Context, game solver.Game, o options, m *model) (solver.Result, error) {
	earlier := m.journal.history(o.Constraints)
	return solver.WorstCase(ctx, game, o.x.start, o.y.start, solver.WorstCaseSettings{
		Budget: len(earlier.Evaluations) + max(o.Budget, 0), Target: o.Target, Stall: o.Stall, Batch: o.Batch,
		Seed: o.Seed, Workers: o.workers, Callback: m.progress.note,
		XKinds: o.x.kinds(), YKinds: o.y.kinds(), Cases: o.cases.rows, Earlier: earlier,
	})
}

// recordedResult is the answer of a journal that has spent the budget.
func recordedResult(m *model) (solver.Result, error) {
	o, j := m.options, m.journal
	x, y, value := bestRecorded(j.entries, o)
	if x == nil {
		return solver.Result{}, errors.New("the journal has spent the budget, and holds no finite value; " +
			"raise -budget, or name another file")
	}
	if o.Method == global && (!o.Noisy || o.Constraints > 0) {
		o.Budget = 0
		o.Noisy = false
		return worstCase(m.ctx, m.game(o, &noiseWatch{model: m, off: true}), o, m)
	}
	state := solver.State{X: x, Y: y, Value: value}
	return solver.Result{
		State: state, Status: solver.BudgetSpent, StdErr: math.NaN(), Unsafe: math.IsInf(value, 1),
		FiniteValue: math.NaN(),
	}, nil
}
