package main

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/dsminmax/dsminmax/solver"
)

// progress counts the evaluations, and reports in plain lines, between which
// the children's own messages can fall.
type progress struct {
	out    io.Writer
	budget int

	mu          sync.Mutex
	evaluations int
	best        string
}

func (p *progress) add() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.evaluations++
}

func (p *progress) count() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.evaluations
}

// note is the solver's callback.
func (p *progress) note(s solver.State) (stop bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.best = fmt.Sprintf(", value %.6g", s.Value)
	return false
}

func (p *progress) say(message string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	fmt.Fprintln(p.out, "minmax:", message)
}

// start reports at growing intervals, up to a minute, and once more when stop is called.
func (p *progress) start() (stop func()) {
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
			line := fmt.Sprintf("%d/%d evaluations in %v%s", p.evaluations, p.budget, time.Since(began).Round(time.Second), p.best)
			p.mu.Unlock()
			p.say(line)
		}
	})
	return func() {
		close(quit)
		group.Wait()
	}
}
