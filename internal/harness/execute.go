package harness

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dsminmax/dsminmax/internal/sources"
)

// result is the outcome of a run. Its exported fields are stored.
type result struct {
	Rows    Rows
	Seconds float64
	Sources sources.Files `json:",omitempty"`
	reused  bool
	err     error
}

// longestFirst orders runs so that no core waits for a long one at the end.
func longestFirst(runs []Run) []int {
	order := make([]int, len(runs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(runs[b].Cost, runs[a].Cost) })
	return order
}

// InParallel calls do(0) to do(n-1), starting them in order.
func InParallel(workers, n int, do func(i int)) {
	var group sync.WaitGroup
	var next atomic.Int64
	for range min(workers, n) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				do(i)
			}
		})
	}
	group.Wait()
}

// execute returns the result of every run, from the store if there is one and it has it.
func (j *job) execute(ctx context.Context, runs []Run, s *store) ([]result, error) {
	if err := j.tune(ctx, runs, s); err != nil {
		return nil, err
	}
	outcomes := make([]result, len(runs))
	p := &progress{name: j.layout.Name, out: j.stderr, terminal: isTerminal(j.stderr)}
	var todo []int
	var pending []Run
	for _, i := range longestFirst(runs) {
		if s != nil && !j.fresh {
			var err error
			outcomes[i], err = s.load(runs[i])
			if err != nil {
				p.warn(fmt.Sprintf("the stored run %s is damaged (%v); recomputing it", runs[i].Key, err))
			}
		}
		if !outcomes[i].reused {
			todo = append(todo, i)
			pending = append(pending, runs[i])
		}
	}
	todo = scoutsFirst(todo, runs)
	defer p.start(pending, len(runs)-len(todo), j.workers)()

	InParallel(j.workers, len(todo), func(rank int) {
		if ctx.Err() != nil {
			return
		}
		run := runs[todo[rank]]
		r := attempt(ctx, run)
		outcomes[todo[rank]] = r
		switch {
		case ctx.Err() != nil: // the run may have been cut short
			return
		case r.err != nil:
			p.warn(fmt.Sprintf("the run %s failed: %v", run.Key, r.err))
		case s != nil:
			if err := s.save(run, r); err != nil && !s.failed.Swap(true) {
				p.warn(fmt.Sprintf("runs cannot be stored (%v); an interruption would lose them", err))
			}
		}
		p.finish(run, r.Seconds)
	})
	return outcomes, ctx.Err()
}

// tune does the tuning that some runs need.
func (j *job) tune(ctx context.Context, runs []Run, s *store) error {
	var needed []*Tuning
	var trials []Run
	for _, r := range runs {
		if r.Tuning != nil && !slices.Contains(needed, r.Tuning) {
			needed, trials = append(needed, r.Tuning), append(trials, r.Tuning.Trials...)
		}
	}
	if needed == nil {
		return nil
	}
	fmt.Fprintf(j.stderr, "%s: tuning comes first\n", j.layout.Name)
	outcomes, err := j.execute(ctx, trials, s)
	if err != nil {
		return err
	}
	for _, t := range needed {
		var rows []Rows
		for range t.Trials {
			rows, outcomes = append(rows, outcomes[0].Rows), outcomes[1:]
		}
		t.Choose(rows)
	}
	return nil
}

// attempt does a run, and turns a panic into its error.
func attempt(ctx context.Context, run Run) (r result) {
	defer func() {
		if cause := recover(); cause != nil {
			r = result{err: fmt.Errorf("panic: %v", cause)}
		}
	}()
	began := time.Now()
	read := sources.Files{}
	rows, err := run.Do(read.Record(ctx))
	if err != nil {
		return result{err: err}
	}
	return result{Rows: rows, Seconds: time.Since(began).Seconds(), Sources: read}
}

func countFailed(outcomes []result) int {
	failed := 0
	for _, r := range outcomes {
		if r.err != nil {
			failed++
		}
	}
	return failed
}

func failures(outcomes []result) error {
	if failed := countFailed(outcomes); failed > 0 {
		return fmt.Errorf("%d of %d runs failed, as reported above; the others are kept, "+
			"and the same command tries the failed ones again", failed, len(outcomes))
	}
	return nil
}
