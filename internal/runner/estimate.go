package runner

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/progress"
)

const (
	// probesPerKind tasks are timed, each for probeTime from its first sign of progress.
	probesPerKind = 5
	probeTime     = 100 * time.Millisecond
	// A probe goes on until it has fewestPaces, but not beyond longestProbe.
	fewestPaces, longestProbe = 15, 500 * time.Millisecond
	// A pace is taken over this fraction of a task, so that it spans the cheap and the dear steps of an epoch.
	leastStride = 1e-3
)

// Estimate returns how many of the tasks are not stored, and about how many seconds those will take
// on the runner's workers. It starts a few tasks of each kind, and stops them early.
func (r Runner) Estimate(ctx context.Context, tasks []Task) (todo int, seconds float64, _ error) {
	byKind := map[string][]Task{}
	for _, task := range tasks {
		if o, _ := r.stored(task); !o.Reused { // a damaged one is done again
			byKind[task.Kind] = append(byKind[task.Kind], task)
			todo++
		}
	}
	kinds := slices.Sorted(maps.Keys(byKind))
	totals, errs := make([]float64, len(kinds)), make([]error, len(kinds))
	InParallel(r.Workers, len(kinds), func(i int) { totals[i], errs[i] = estimateKind(ctx, byKind[kinds[i]]) })
	for _, total := range totals {
		seconds += total / float64(min(r.Workers, todo))
	}
	return todo, seconds, cmp.Or(ctx.Err(), cmp.Or(errs...))
}

// estimateKind probes the largest tasks of one kind, and returns the seconds that all take on one core.
func estimateKind(ctx context.Context, tasks []Task) (seconds float64, _ error) {
	largest := slices.MaxFunc(tasks, func(a, b Task) int { return cmp.Compare(a.Size, b.Size) }).Size
	large := slices.DeleteFunc(slices.Clone(tasks), func(t Task) bool { return t.Size < largest/2 })
	probes := min(probesPerKind, len(large))
	for i := range probes {
		probed := large[(2*i+1)*len(large)/(2*probes)]
		startup, work, err := probe(ctx, probed)
		if err != nil {
			return 0, fmt.Errorf("the run %s fails: %w", probed.Name, err)
		}
		for _, task := range tasks {
			seconds += (startup + work*task.Size/probed.Size) / float64(probes)
		}
	}
	return seconds, nil
}

// probe returns the seconds until a task's first sign of progress, and about how many it needs from there.
// That comes from its median pace, since a run pauses often at first, to score the early points of its curve.
func probe(ctx context.Context, task Task) (startup, work float64, _ error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	began := time.Now()
	var paces []float64
	var lastTime, lastDone float64
	o := attempt(progress.With(ctx, func(done float64) {
		now := time.Since(began).Seconds()
		switch {
		case startup == 0:
			startup = now
		case work != 0, done <= lastDone, done < lastDone+leastStride && now-lastTime < probeTime.Seconds():
			return
		default:
			paces = append(paces, (now-lastTime)/(done-lastDone))
		}
		lastTime, lastDone = now, done
		if now-startup > probeTime.Seconds() && (len(paces) >= fewestPaces || now-startup > longestProbe.Seconds()) {
			work = stats.Median(paces)
			stop()
		}
	}), task)
	if work == 0 { // it has ended by itself
		return startup, o.Seconds - startup, o.Err
	}
	return startup, work, nil
}
