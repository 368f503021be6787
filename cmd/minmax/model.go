package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/simulator/journal"
	"github.com/dsminmax/dsminmax/internal/simulator/progress"
)

// model is the user's objective: a record in front of a pool of workers. A fault
// that it cannot get past ends the context, with that fault as the cause.
type model struct {
	ctx      context.Context
	fail     context.CancelCauseFunc
	options  options
	journal  *journal.Journal
	record   *journal.Record
	progress *progress.Log
	pool     *simulator.Pool
}

func newModel(ctx context.Context, fail context.CancelCauseFunc, o options, stderr io.Writer) *model {
	log := progress.New(stderr, o.Budget)
	return &model{
		ctx: ctx, fail: fail, options: o, record: journal.NewRecord(o.Settings), progress: log,
		pool: simulator.NewPool(o.program, stderr, log),
	}
}

// resume takes in what the journal holds.
func (m *model) resume() error {
	if err := m.journal.Resume(m.options.Settings); err != nil {
		return err
	}
	m.record.Load(m.journal)
	for _, e := range m.journal.Earlier() {
		m.progress.Add(e)
	}
	return nil
}

// evaluate returns the recorded entry of a request, or else pays for it.
func (m *model) evaluate(r simulator.Request) journal.Entry {
	e, uncounted, found := m.record.Find(r)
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
	case m.options.failures == "stop":
		m.fail(fmt.Errorf("at %s: %w; to go on past such points, give -failures skip or -failures worst",
			r.Line(), err))
		return e
	default:
		e.Infinite = m.options.failures == "worst"
		e.Fault = err.Error()
	}
	m.record.Add(e)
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
	for range min(n, m.options.program.Workers) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				values[i] = m.evaluate(simulator.NewRequest(x, y, rng.At(seed, i))).Number()
			}
		})
	}
	group.Wait()
	if m.ctx.Err() != nil {
		return nil
	}
	return slices.DeleteFunc(values, func(v float64) bool { return !(v > math.Inf(-1)) })
}
