package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/dsminmax/dsminmax/solver"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/progress"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// model is the user's objective: a journal in front of a pool of workers. A fault
// that it cannot get past ends the context, with that fault as the cause.
type model struct {
	ctx      context.Context
	fail     context.CancelCauseFunc
	options  options
	journal  *journal.Journal
	progress *progress.Log
	pool     *simulator.Pool
}

// newModel opens the journal, and counts what its earlier stages have paid for.
func newModel(ctx context.Context, fail context.CancelCauseFunc, o options, stderr io.Writer) (*model, error) {
	log := progress.New(stderr, o.Budget)
	introduce(o, log.Say)
	j, err := journal.Open(o.journal, o.Settings, log.Say)
	if err != nil {
		return nil, err
	}
	for _, e := range j.Earlier() {
		log.Add(e)
	}
	pool := simulator.NewPool(o.program, stderr, log)
	return &model{ctx: ctx, fail: fail, options: o, journal: j, progress: log, pool: pool}, nil
}

// note is the solver's callback.
func (m *model) note(s solver.State) (stop bool) {
	if m.options.report && m.options.frames {
		m.options.program.Caller.Report(s.X, s.Y)
	}
	return m.progress.Note(s)
}

// evaluate returns the recorded entry of a request, or else pays for it.
func (m *model) evaluate(r simulator.Request) journal.Entry {
	e, uncounted, found := m.journal.Find(r)
	if uncounted {
		m.progress.Add(e)
	}
	if found {
		return e
	}
	return m.pay(r)
}

// pay asks the command, and records its reply. If the run is over, the entry has failed and is not recorded.
func (m *model) pay(r simulator.Request) journal.Entry {
	if m.ctx.Err() != nil {
		return journal.Entry{Request: r}
	}
	numbers, err := m.pool.Ask(m.ctx, r)
	e := journal.Entry{Request: r}
	switch {
	case err == nil:
		e = journal.NewEntry(r, numbers)
	case m.ctx.Err() != nil:
		return e
	case simulator.IsFatal(err):
		m.fail(err)
		return e
	case m.options.failures == "stop" && errors.Is(err, simulator.ErrTakenForFlag):
		m.fail(fmt.Errorf("at %s: %w", r.Line(), err))
		return e
	case m.options.failures == "stop":
		m.fail(fmt.Errorf("at %s: %w; to go on past such points, give -failures skip or -failures worst",
			r.Line(), err))
		return e
	default:
		e.Infinite = m.options.failures == "worst"
		e.Fault = err.Error()
	}
	m.progress.Add(e)
	if err := cmp.Or(m.journal.Add(e), m.progress.WatchFaults(e)); err != nil {
		m.fail(err)
	}
	return e
}

// samples returns those of n noisy values of one point that do not fail, from as many workers as are idle.
func (m *model) samples(x, y []float64, seed uint64, n int) []float64 {
	values := make([]float64, n)
	var next atomic.Int64
	var group sync.WaitGroup
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			values[i] = m.evaluate(simulator.NewRequest(x, y, rng.At(seed, i))).Number()
		}
	}
	for range min(n, m.options.program.Workers) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	if m.ctx.Err() != nil {
		return nil
	}
	return slices.DeleteFunc(values, func(v float64) bool { return !(v > math.Inf(-1)) })
}
