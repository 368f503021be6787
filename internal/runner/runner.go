// Package runner does runs in parallel. It stores each result, shows progress, and estimates how long runs will take.
package runner

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dsminmax/dsminmax/internal/progress"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/sources"
)

// Task is one run, or one trial of tuning.
type Task struct {
	// Name is for messages.
	Name string
	// Tasks of one Kind take a time that is about proportional to their Size.
	Kind string
	Size float64
	// Identity is a hash of all that the result depends on. See [Identify].
	Identity string
	Do       func(context.Context) (results.Rows, error)
}

// Outcome is the result of a task.
type Outcome struct {
	Rows    results.Rows
	Seconds float64
	// Sources are the files of the user's that the run has read.
	Sources sources.Files `json:",omitempty"`
	Reused  bool          `json:"-"`
	Err     error         `json:"-"`
}

// Runner does tasks.
type Runner struct {
	// Name begins each message.
	Name    string
	Workers int
	// Store may be nil. With Fresh, it is only written to.
	Store *Store
	Fresh bool
	// From is the fraction of the way through the tasks at which to begin. Shards that
	// all need the same tasks begin at different places, and find the rest in their store.
	From float64
	Log  io.Writer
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

// Do returns the outcome of every task. The noun says what the tasks are, such as "runs".
func (r Runner) Do(ctx context.Context, noun string, tasks []Task) ([]Outcome, error) {
	d := &display{name: r.Name, noun: noun, out: r.Log, workers: r.Workers}
	outcomes := make([]Outcome, len(tasks))
	var todo []int
	for i, task := range tasks {
		var err error
		outcomes[i], err = r.stored(task)
		if err != nil {
			d.warn(fmt.Sprintf("the stored run %s is damaged (%v); recomputing it", task.Name, err))
		}
		if !outcomes[i].Reused {
			todo = append(todo, i)
		}
	}
	from := int(r.From * float64(len(todo)))
	todo = scoutsFirst(slices.Concat(todo[from:], todo[:from]), tasks)
	defer d.start(tasks, todo)()
	InParallel(r.Workers, len(todo), func(rank int) {
		if i := todo[rank]; ctx.Err() == nil {
			report, finish := d.begin(i)
			outcomes[i] = r.doOne(progress.With(ctx, report), tasks[i], d)
			finish()
		}
	})
	return outcomes, ctx.Err()
}

func (r Runner) stored(task Task) (Outcome, error) {
	if r.Store == nil || r.Fresh {
		return Outcome{}, nil
	}
	return r.Store.load(task)
}

func (r Runner) doOne(ctx context.Context, task Task, d *display) Outcome {
	if o, _ := r.stored(task); o.Reused { // another process has done it meanwhile
		return o
	}
	o := attempt(ctx, task)
	switch {
	case ctx.Err() != nil: // the run may have been cut short
	case o.Err != nil:
		d.fail(task, o.Err)
	case r.Store != nil:
		if err := r.Store.save(task, o); err != nil && !r.Store.failed.Swap(true) {
			d.warn(fmt.Sprintf("runs cannot be stored (%v); an interruption would lose them", err))
		}
	}
	return o
}

// attempt does a task, and turns a panic into its error.
func attempt(ctx context.Context, task Task) (o Outcome) {
	defer func() {
		if cause := recover(); cause != nil {
			o = Outcome{Err: fmt.Errorf("panic: %v", cause)}
		}
	}()
	began := time.Now()
	read := sources.Files{}
	rows, err := task.Do(read.Record(ctx))
	if err != nil {
		return Outcome{Err: err}
	}
	return Outcome{Rows: rows, Seconds: time.Since(began).Seconds(), Sources: read}
}

// scoutsFirst moves the first task of each kind to the front, so that all kinds are timed early.
func scoutsFirst(order []int, tasks []Task) []int {
	var scouts, rest []int
	seen := map[string]bool{}
	for _, i := range order {
		if seen[tasks[i].Kind] {
			rest = append(rest, i)
		} else {
			scouts = append(scouts, i)
		}
		seen[tasks[i].Kind] = true
	}
	return append(scouts, rest...)
}

// Failures counts the tasks that have failed.
func Failures(outcomes []Outcome) (n int) {
	for _, o := range outcomes {
		if o.Err != nil {
			n++
		}
	}
	return n
}
