// Package progress counts the evaluations of a user's program, reports on them, and notices a program
// that hardly works.
package progress

import (
	"fmt"
	"io"
	"math/bits"
	"slices"
	"sync"
	"time"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/solver"
)

// Log counts the evaluations, and reports in plain lines, between which
// the children's own messages can fall.
type Log struct {
	out    io.Writer
	budget int

	mu              sync.Mutex
	evaluations     int
	failures        int
	faults, retries int            // of the command, in this process
	recent          uint64         // a bit for each of the last 64 requests, set if it met a fault
	commandWorks    designWatch    // of the fresh evaluations, where nan is a proper reply
	modelWorks      designWatch    // of all evaluations, where nan is a failure
	trace           []solver.State // for the plot
	best            string
}

// New returns the log of a run with a budget.
func New(out io.Writer, budget int) *Log { return &Log{out: out, budget: budget} }

// Failures is the evaluations that have failed. It is for use after the run, as Trace is.
func (p *Log) Failures() int { return p.failures }

// Trace is the answers that the solver has given on its way.
func (p *Log) Trace() []solver.State { return p.trace }

// Add counts an evaluation.
func (p *Log) Add(e journal.Entry) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.evaluations++
	p.modelWorks.add(e.X, e.Failed())
	if e.Failed() {
		p.failures++
	}
}

// mostTold is the failures, and the retries, that are told one by one: enough to name every kept folder.
const mostTold = simulator.MostKeptFolders

// orNarrow ends the advice about a model that fails nearly everywhere.
const orNarrow = "or narrow the bounds to where it works"

// WatchFaults follows the fresh evaluations. If the command has failed on nearly all of
// the last ones, it returns the error with which to give up.
func (p *Log) WatchFaults(e journal.Entry) error {
	const hopeless = 60 // of the last 64
	const enough = 128  // failures at other designs: the search has then tried small steps as well as large ones
	p.mu.Lock()
	defer p.mu.Unlock()
	p.recent <<= 1
	p.commandWorks.add(e.X, e.Fault != "")
	if e.Fault == "" {
		return nil
	}
	p.recent |= 1
	p.faults++
	if p.faults <= mostTold {
		fmt.Fprintf(p.out, "minmax: going on after a failure at %s: %s\n", e.Line(), e.Fault)
	}
	if failed := bits.OnesCount64(p.recent); failed > hopeless {
		return fmt.Errorf("giving up: the command failed on %d of the last 64 points or fewer, last at %s: %s; "+
			"mend it, "+orNarrow,
			failed, e.Line(), e.Fault)
	}
	if p.commandWorks.onlyOneWorks() && p.commandWorks.failures >= enough {
		return fmt.Errorf("giving up: the command works for one design and has failed at %d points with others, "+
			"last at %s: %s; mend it, "+orNarrow,
			p.commandWorks.failures, e.Line(), e.Fault)
	}
	return nil
}

// Warning says if the model has worked for one design alone. Otherwise it is empty.
func (p *Log) Warning() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.modelWorks.onlyOneWorks() {
		return ""
	}
	return "the model failed for every other design that was tried, so x was compared with none; " +
		"mend the model, " + orNarrow
}

// designWatch notices a model that works for one design alone. The search would
// spend its budget on checks of that design, which hide the failures among them.
type designWatch struct {
	working  []float64 // the first design that has worked
	several  bool      // another has too
	failures int       // at other designs
}

func (w *designWatch) add(x []float64, failed bool) {
	switch {
	case w.working == nil && !failed:
		w.working = slices.Clone(x)
	case w.working == nil || slices.Equal(x, w.working):
	case !failed:
		w.several = true
	default:
		w.failures++
	}
}

func (w *designWatch) onlyOneWorks() bool {
	return !w.several && w.failures > 0
}

// NoteRetry reports the first few retries.
func (p *Log) NoteRetry(r simulator.Request, cause error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.retries++
	if p.retries <= mostTold {
		fmt.Fprintf(p.out, "minmax: trying %s again: %v\n", r.Line(), cause)
	}
}

// Count is the evaluations so far.
func (p *Log) Count() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.evaluations
}

// Note is the solver's callback.
func (p *Log) Note(s solver.State) (stop bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.best = fmt.Sprintf(", value %.6g", s.Value)
	if s.Infeasible {
		p.best += ", infeasible"
	}
	if n := len(p.trace); n == 0 || s.Infeasible != p.trace[n-1].Infeasible ||
		p.evaluations > p.trace[n-1].Evaluations+p.trace[n-1].Evaluations/200 {
		p.trace = append(p.trace, solver.State{Value: s.Value, Evaluations: p.evaluations, Infeasible: s.Infeasible})
	}
	return false
}

// Say prints a message on a line of its own.
func (p *Log) Say(message string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	fmt.Fprintln(p.out, "minmax:", message)
}

// Start reports at growing intervals, up to a minute, and once more when stop is called.
func (p *Log) Start() (stop func()) {
	began, quit := time.Now(), make(chan struct{})
	var group sync.WaitGroup
	group.Go(func() {
		for running := true; running; {
			select {
			case <-time.After(min(time.Second+time.Since(began)/5, time.Minute)):
			case <-quit:
				running = false
			}
			p.mu.Lock()
			line := fmt.Sprintf("%d/%d evaluations in %v%s",
				p.evaluations, p.budget, time.Since(began).Round(time.Second), p.best)
			p.mu.Unlock()
			p.Say(line)
		}
	})
	return func() {
		close(quit)
		group.Wait()
	}
}
