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
	"time"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// worker is one way to get a value from the user's command, for one caller at a time.
type worker interface {
	// ask waits for the reply to a request. If that takes suspiciously long, it calls slow.
	ask(ctx context.Context, r request, slow func(time.Duration)) (reply, error)
	// stop ends all processes, after a time of grace. It reports replies that nobody asked for.
	stop(grace time.Duration) error
}

// fatalError is a fault that no setting of -retries or -failures gets past.
type fatalError struct{ error }

func startError(err error) error {
	return fatalError{
		fmt.Errorf("cannot start the command: %w; a script needs its interpreter before it, as in python3 model.py",
			err),
	}
}

// model is the user's objective: a record in front of a pool of workers. A fault
// that it cannot get past ends the context, with that fault as the cause.
type model struct {
	ctx      context.Context
	fail     context.CancelCauseFunc
	options  options
	stderr   io.Writer
	journal  *journal
	record   *record
	progress *progress
	once     *oneShot
	// idle has a place for each worker. It holds nil for one that is to be started.
	idle chan worker
}

func newModel(ctx context.Context, fail context.CancelCauseFunc, o options, stderr io.Writer) *model {
	m := &model{
		ctx: ctx, fail: fail, options: o, stderr: stderr, record: newRecord(o),
		progress: &progress{out: stderr, budget: o.Budget},
	}
	m.once = newOneShot(o, stderr, m.progress.say)
	return m
}

func (m *model) startWorker() (worker, error) {
	if m.options.Once {
		return m.once, nil
	}
	c, err := startChild(m.options, m.stderr)
	if err != nil {
		return nil, startError(err)
	}
	return c, nil
}

func (m *model) start() (err error) {
	m.idle = make(chan worker, m.options.workers)
	for range m.options.workers {
		var w worker
		if err == nil {
			w, err = m.startWorker()
		}
		m.idle <- w
	}
	return err
}

// stop lets the workers end by themselves if all went well, and kills what is left.
func (m *model) stop() error {
	grace := 2 * time.Second
	if m.ctx.Err() != nil {
		grace = 200 * time.Millisecond
	}
	errs := make([]error, len(m.idle))
	var group sync.WaitGroup
	for i := range errs {
		if w := <-m.idle; w != nil {
			group.Go(func() { errs[i] = w.stop(grace) })
		}
	}
	group.Wait()
	if m.ctx.Err() != nil {
		return nil
	}
	return errors.Join(errs...)
}

// evaluate returns the recorded entry of a request, or else pays for it.
func (m *model) evaluate(r request) entry {
	e, uncounted, found := m.record.find(r)
	if uncounted {
		m.progress.add(e)
	}
	if found {
		return e
	}
	return m.pay(r)
}

// pay asks the command, and records its reply. If the run is over, the entry has failed and is not recorded.
func (m *model) pay(r request) entry {
	if m.ctx.Err() != nil {
		return entry{request: r}
	}
	numbers, err := m.askWithRetries(r)
	_, fatal := errors.AsType[fatalError](err)
	e := entry{request: r}
	switch {
	case err == nil:
		e = newEntry(r, numbers)
	case m.ctx.Err() != nil:
		return e
	case fatal:
		m.fail(err)
		return e
	case m.options.failures == "stop":
		m.fail(fmt.Errorf("at %s: %w; to go on past such points, give -failures skip or -failures worst",
			r.line(), err))
		return e
	default:
		e.Infinite = m.options.failures == "worst"
		e.Fault = err.Error()
	}
	m.record.add(e)
	m.progress.add(e)
	if err := cmp.Or(m.journal.add(e), m.progress.watchFaults(e)); err != nil {
		m.fail(err)
	}
	return e
}

func (m *model) askWithRetries(r request) (reply, error) {
	for try := 0; ; try++ {
		numbers, err := m.ask(r)
		_, fatal := errors.AsType[fatalError](err)
		if err == nil || fatal || try == m.options.retries || m.ctx.Err() != nil {
			return numbers, err
		}
		m.progress.noteRetry(r, err)
	}
}

// ask puts a request to an idle worker. One that fails is stopped, and started anew when it is next needed.
func (m *model) ask(r request) (numbers reply, err error) {
	w := <-m.idle
	defer func() { m.idle <- w }()
	if w == nil {
		w, err = m.startWorker()
		if err != nil {
			return nil, err
		}
	}
	numbers, err = w.ask(m.ctx, r, func(waited time.Duration) {
		m.progress.say(fmt.Sprintf("no reply for %v to %s; if the command is not busy, "+
			"it hangs or does not flush its output (-timeout sets a limit)", waited, r.line()))
	})
	if err != nil {
		_ = w.stop(0) // its first fault is the one to report
		w = nil
	}
	return numbers, err
}

// samples returns those of n noisy values of one point that do not fail, from as many workers as are idle.
func (m *model) samples(x, y []float64, seed uint64, n int) []float64 {
	values := make([]float64, n)
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(n, m.options.workers) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				values[i] = m.evaluate(newRequest(x, y, rng.At(seed, i))).value()
			}
		})
	}
	group.Wait()
	if m.ctx.Err() != nil {
		return nil
	}
	return slices.DeleteFunc(values, func(v float64) bool { return !(v > math.Inf(-1)) })
}
