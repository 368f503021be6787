package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"
	"sync/atomic"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// oracle is the only way to the objective. It keeps the budget, watches the
// context and runs the workers.
type oracle struct {
	ctx      context.Context
	budget   int
	reserve  int // beside the budget; see answer.go
	workers  int
	used     int
	failures int
	capped   bool
	halt     Status // why no more evaluations can be made, or zero
	err      error  // why the run is void
	trail    trail
}

// newOracle checks the limits of a run. iterations is the run's other limit.
func newOracle(ctx context.Context, budget, workers, iterations int) (*oracle, error) {
	err := cmp.Or(
		require(budget >= 0, "Budget", budget, "zero or more"),
		require(workers >= 0, "Workers", workers, "zero or more"),
	)
	if err != nil {
		return nil, fmt.Errorf("solver: %w", err)
	}
	if budget == 0 {
		budget = math.MaxInt
		if iterations == 0 {
			budget = 10_000_000
		}
	}
	return &oracle{ctx: ctx, budget: budget, workers: max(workers, 1)}, nil
}

// afford returns how many of count estimates, with n observations each, the
// budget can pay for. If that is not all of them, the run is over.
func (o *oracle) afford(count, n int) int {
	if o.halted() {
		return 0
	}
	if left := (o.budget - o.used) / n; left < count {
		o.halt = BudgetSpent
		return left
	}
	return count
}

func (o *oracle) halted() bool {
	if o.halt == 0 && o.ctx.Err() != nil {
		o.halt = Canceled
	}
	return o.halt != 0
}

// estimate is the mean of some observations, how many were made, and how many of those failed.
type estimate struct {
	value        float64
	used, failed int
}

func (o *oracle) charge(e estimate) { o.used, o.failures = o.used+e.used, o.failures+e.failed }

// failed is 1 for a value that says nothing: NaN or -Inf.
func failed(value float64) int {
	if value > math.Inf(-1) {
		return 0
	}
	return 1
}

// observe averages those of n observations of g that do not fail. It stops at
// +Inf, and when the context ends. It may be called from any worker.
func (o *oracle) observe(g *Game, x, y []float64, seed uint64, n int) estimate {
	switch {
	case o.ctx.Err() != nil:
		return estimate{value: math.NaN()}
	case g.Func != nil:
		value := g.Func(x, y)
		return estimate{value, 1, failed(value)}
	case g.Mean != nil:
		value := g.Mean(x, y, seed, n)
		return estimate{value, n, n * failed(value)}
	}
	var e estimate
	for ; e.used < n && !math.IsInf(e.value, 1); e.used++ {
		if e.used > 0 && o.ctx.Err() != nil {
			return estimate{math.NaN(), e.used, e.failed}
		}
		if value := g.Sample(x, y, rng.At(seed, e.used)); failed(value) == 0 {
			e.value += value
		} else {
			e.failed++
		}
	}
	e.value /= float64(e.used - e.failed)
	return e
}

// tasks is a batch of independent evaluations. Task i writes only to slot i.
type tasks interface{ do(worker, i int) }

// spread does tasks from to end-1 on the workers. A panic in one of them is
// raised again in the caller.
func (o *oracle) spread(t tasks, from, end int) {
	if o.workers == 1 || end-from < 2 {
		for i := from; i < end; i++ {
			t.do(0, i)
		}
		return
	}
	var (
		group   sync.WaitGroup
		taken   atomic.Int64
		failure atomic.Pointer[func()]
	)
	for worker := range min(o.workers, end-from) {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.Store(new(func() { panic(cause) }))
				}
			}()
			for i := int(taken.Add(1)) - 1; i < end-from; i = int(taken.Add(1)) - 1 {
				t.do(worker, from+i)
			}
		})
	}
	group.Wait()
	if raise := failure.Load(); raise != nil {
		(*raise)()
	}
}

// finish builds the result of a run that ended in state s for the given
// reason, unless the oracle has a reason of its own.
func (o *oracle) finish(s State, reason Status) (Result, error) {
	if o.err != nil {
		return Result{}, o.err
	}
	s.Evaluations = o.used
	r := Result{State: s, Status: cmp.Or(o.halt, reason), Capped: o.capped, Failures: o.failures}
	if r.Status == Canceled {
		return r, o.ctx.Err()
	}
	return r, nil
}

// checkStart voids the run unless value, the first estimate, is finite.
func (o *oracle) checkStart(value float64) {
	switch {
	case o.halt == BudgetSpent && o.used == 0:
		o.err = fmt.Errorf("solver: a Budget of %d cannot pay for one estimate of the start point; "+
			"raise it or lower the batch", o.budget)
	case !o.halted() && !portable.Finite(value):
		o.err, o.halt = startError(value), Stopped
	}
}
