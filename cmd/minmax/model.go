package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dsminmax/dsminmax/internal/rng"
)

// request is one line to a child.
type request struct {
	X    []float64 `json:"x"`
	Y    []float64 `json:"y"`
	Seed uint64    `json:"seed"`
}

// seeds is the number of seeds, which fit the generators of every language.
const seeds = 1 << 31

func (r request) line() string {
	text, _ := json.Marshal(r) // the solver asks only for finite points
	return string(text)
}

func (r request) point() string { return fmt.Sprintf("x = %v, y = %v", r.X, r.Y) }

// model is the user's objective: a journal in front of a pool of children. Its
// first fault ends the context, with that fault as the cause.
type model struct {
	ctx      context.Context
	fail     context.CancelCauseFunc
	timeout  time.Duration
	journal  *journal
	progress *progress
	children []*child
	idle     chan *child
}

func (m *model) start(command []string, workers int, stderr io.Writer) error {
	for range workers {
		c, err := startChild(command, stderr)
		if err != nil {
			return fmt.Errorf("cannot start the command: %w; a script needs its interpreter before it, as in python3 model.py", err)
		}
		m.children = append(m.children, c)
		m.idle <- c
	}
	return nil
}

// stop lets the children end by themselves if all went well, and kills what is left.
func (m *model) stop() error {
	grace := 2 * time.Second
	if m.ctx.Err() != nil {
		grace = 200 * time.Millisecond
	}
	errs := make([]error, len(m.children))
	var group sync.WaitGroup
	for i, c := range m.children {
		group.Go(func() { errs[i] = c.stop(grace) })
	}
	if group.Wait(); m.ctx.Err() != nil {
		return nil
	}
	return errors.Join(errs...)
}

func (m *model) evaluate(r request) float64 {
	line := r.line()
	if value, ok := m.journal.replay(line); ok {
		m.progress.add()
		return value
	}
	if m.ctx.Err() != nil {
		return math.NaN()
	}
	c := <-m.idle
	defer func() { m.idle <- c }()
	value, err := c.ask(m.ctx, line, m.timeout, func(waited time.Duration) {
		m.progress.say(fmt.Sprintf("no reply for %v to %s; if the command is not busy, it hangs or does not flush its output (-timeout sets a limit)", waited, line))
	})
	if err != nil {
		m.fail(fmt.Errorf("at %s: %w", line, err))
		return math.NaN()
	}
	if err := m.journal.record(r, value); err != nil {
		m.fail(err)
	}
	m.progress.add()
	return value
}

// samples returns n noisy values of one point, from as many children as are idle.
func (m *model) samples(x, y []float64, seed uint64, n int) []float64 {
	values := make([]float64, n)
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(n, len(m.children)) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				values[i] = m.evaluate(request{x, y, rng.At(seed, i) % seeds})
			}
		})
	}
	group.Wait()
	return values
}
