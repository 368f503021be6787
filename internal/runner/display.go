package runner

import (
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"sync"
	"sync/atomic"
	"time"
)

// display reports progress: in one line that is redrawn on a terminal, and otherwise in a plain line every ten seconds.
type display struct {
	name, noun string
	out        io.Writer
	workers    int

	mu              sync.Mutex
	began           time.Time
	tasks           []Task
	running         map[int]*gauge
	finished, count int
	kinds           map[string]tally
	reported        map[string]bool // the causes of failure
}

// gauge is how far a running task has come.
type gauge struct {
	began time.Time
	done  atomic.Uint64 // the bits of a fraction
}

// tally holds the sizes of some tasks that are left and that are done, and the seconds that the latter took.
type tally struct{ left, done, seconds float64 }

func (t tally) after(size, seconds float64) tally {
	return tally{t.left - size, t.done + size, t.seconds + seconds}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// start begins to report on some of the tasks, until the function that it returns is called.
func (d *display) start(tasks []Task, todo []int) (stop func()) {
	d.began = time.Now()
	d.tasks, d.count = tasks, len(todo)
	d.running, d.kinds, d.reported = map[int]*gauge{}, map[string]tally{}, map[string]bool{}
	for _, i := range todo {
		d.kinds[tasks[i].Kind] = tally{left: d.kinds[tasks[i].Kind].left + tasks[i].Size}
	}
	d.write(fmt.Sprintf("%d %s to do, %d stored, %d at a time", d.count, d.noun, len(tasks)-d.count, d.workers), true)
	every := 10 * time.Second
	if isTerminal(d.out) {
		every = 250 * time.Millisecond
	}
	quit := make(chan struct{})
	var group sync.WaitGroup
	group.Go(func() {
		for tick := time.Tick(every); ; {
			select {
			case <-tick:
				d.show(false)
			case <-quit:
				d.show(true)
				return
			}
		}
	})
	return func() {
		close(quit)
		group.Wait()
	}
}

// begin notes that a task has started. It returns the functions by which the task reports, and ends.
func (d *display) begin(i int) (report func(float64), finish func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	g := &gauge{began: time.Now()}
	d.running[i] = g
	report = func(done float64) { g.done.Store(math.Float64bits(done)) }
	return report, func() {
		d.mu.Lock()
		defer d.mu.Unlock()
		task := d.tasks[i]
		delete(d.running, i)
		d.finished++
		d.kinds[task.Kind] = d.kinds[task.Kind].after(task.Size, time.Since(g.began).Seconds())
	}
}

// forecast returns the seconds of work that are done and that are left. A kind of task is timed by those
// of its kind, finished or not. While one has made no progress, the forecast is NaN.
func (d *display) forecast() (done, left float64) {
	kinds := maps.Clone(d.kinds)
	for i, g := range d.running {
		task, fraction := d.tasks[i], math.Float64frombits(g.done.Load())
		kinds[task.Kind] = kinds[task.Kind].after(fraction*task.Size, time.Since(g.began).Seconds())
	}
	timed := 0
	for _, t := range kinds {
		done += t.seconds
		if t.done > 0 {
			left += t.left * t.seconds / t.done
			timed++
		}
	}
	// A kind that has not been timed counts as the mean of the others.
	untimed := float64(len(kinds) - timed)
	return done, left + untimed*(done+left)/float64(timed)
}

func (d *display) show(last bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	line := fmt.Sprintf("%d/%d %s in %v", d.finished, d.count, d.noun, time.Since(d.began).Round(time.Second))
	if done, left := d.forecast(); left > 0 && !last {
		wait := left / float64(min(d.workers, d.count-d.finished))
		line += fmt.Sprintf(", %.0f%% of the work, about %s left", 100*done/(done+left), Duration(wait))
	}
	d.write(line, last || !isTerminal(d.out))
}

// Duration writes some seconds for a reader, with no false precision.
func Duration(seconds float64) string {
	switch {
	case seconds < 100:
		return fmt.Sprintf("%.0f s", max(seconds, 1))
	case seconds < 100*60:
		return fmt.Sprintf("%.0f min", seconds/60)
	}
	return fmt.Sprintf("%.1f h", seconds/3600)
}

// fail reports the first task that fails for each cause.
func (d *display) fail(task Task, err error) {
	d.mu.Lock()
	known := d.reported[err.Error()]
	d.reported[err.Error()] = true
	d.mu.Unlock()
	if !known {
		d.warn(fmt.Sprintf("the run %s failed: %v", task.Name, err))
	}
}

func (d *display) warn(message string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.write("warning: "+message, true)
}

func (d *display) write(line string, keep bool) {
	line = d.name + ": " + line
	if isTerminal(d.out) {
		line = "\r\x1b[K" + line
	}
	if keep {
		line += "\n"
	}
	fmt.Fprint(d.out, line)
}
