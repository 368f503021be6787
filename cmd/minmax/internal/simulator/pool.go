// Package simulator gets values from a user's program. The program either keeps running and answers
// a line for each point, or is started for each point and gets it in its arguments or in a template.
package simulator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"sync"
	"time"
)

// Program says how to run the user's command.
type Program struct {
	Command []string
	// Caller, if set, takes the place of that command.
	Caller *Caller
	// Once starts it for each point. Names are then filled in, in its arguments and in any
	// Templates, and Pattern, if set, finds the numbers in its output.
	Once      bool
	Names     Names
	Templates []Template
	Pattern   *regexp.Regexp

	// Constraints is the numbers that follow the value.
	Constraints int
	// Timeout, if not zero, limits one evaluation.
	Timeout          time.Duration
	Workers, Retries int
}

// Listener is told what a pool meets on its way.
type Listener interface {
	Say(message string)
	NoteRetry(r Request, cause error)
}

// worker is one way to get a value from the user's command, for one caller at a time.
type worker interface {
	// ask waits for the reply to a request. If that takes suspiciously long, it calls slow.
	ask(ctx context.Context, r Request, slow func(time.Duration)) (Reply, error)
	// stop ends all processes, after a time of grace. It reports replies that nobody asked for.
	stop(grace time.Duration) error
}

// fatalError is a fault that no setting of -retries or -failures gets past.
type fatalError struct{ error }

func (e fatalError) Unwrap() error { return e.error }

func startError(err error) error {
	return fatalError{
		fmt.Errorf("cannot start the command: %w; a script needs its interpreter before it, as in python3 model.py",
			err),
	}
}

// IsFatal reports whether an error of Ask rules out any further evaluation.
func IsFatal(err error) bool {
	_, fatal := errors.AsType[fatalError](err)
	return fatal
}

// Pool is the workers of one program.
type Pool struct {
	program  Program
	stderr   io.Writer
	listener Listener
	once     *oneShot
	// idle has a place for each worker. It holds nil for one that is to be started.
	idle chan worker
}

// NewPool returns a pool that has started nothing yet. The program's own messages go to stderr.
func NewPool(p Program, stderr io.Writer, listener Listener) *Pool {
	return &Pool{program: p, stderr: stderr, listener: listener, once: newOneShot(p, stderr, listener.Say)}
}

func (p *Pool) startWorker() (worker, error) {
	switch {
	case p.program.Once:
		return p.once, nil
	case p.program.Caller != nil:
		return caller{*p.program.Caller, p.program.Constraints}, nil
	}
	c, err := startChild(p.program, p.stderr)
	if err != nil {
		return nil, startError(err)
	}
	return c, nil
}

// Start starts all workers.
func (p *Pool) Start() (err error) {
	p.idle = make(chan worker, p.program.Workers)
	for range p.program.Workers {
		var w worker
		if err == nil {
			w, err = p.startWorker()
		}
		p.idle <- w
	}
	return err
}

// Stop lets the workers end by themselves if the context has not ended, and kills what is left.
func (p *Pool) Stop(ctx context.Context) error {
	grace := 2 * time.Second
	if ctx.Err() != nil {
		grace = 200 * time.Millisecond
	}
	errs := make([]error, len(p.idle))
	var group sync.WaitGroup
	for i := range errs {
		if w := <-p.idle; w != nil {
			group.Go(func() { errs[i] = w.stop(grace) })
		}
	}
	group.Wait()
	if ctx.Err() != nil {
		return nil
	}
	return errors.Join(errs...)
}

// Ask returns the program's reply to a request, after as many retries as it may have.
func (p *Pool) Ask(ctx context.Context, r Request) (Reply, error) {
	for try := 0; ; try++ {
		numbers, err := p.askOnce(ctx, r)
		if err == nil || IsFatal(err) || try == p.program.Retries || ctx.Err() != nil {
			return numbers, err
		}
		p.listener.NoteRetry(r, err)
	}
}

// askOnce puts a request to an idle worker. One that fails is stopped, and started anew when it is next needed.
func (p *Pool) askOnce(ctx context.Context, r Request) (numbers Reply, err error) {
	w := <-p.idle
	defer func() { p.idle <- w }()
	if w == nil {
		w, err = p.startWorker()
		if err != nil {
			return nil, err
		}
	}
	numbers, err = w.ask(ctx, r, func(waited time.Duration) {
		p.listener.Say(fmt.Sprintf("no reply for %v to %s; if the command is not busy, "+
			"it hangs or does not flush its output (-timeout sets a limit)", waited, r.Line()))
	})
	if err != nil {
		_ = w.stop(0) // its first fault is the one to report
		w = nil
	}
	return numbers, err
}

// KeepOne makes all further requests take turns. No request may be under way.
func (p *Pool) KeepOne() {
	for len(p.idle) > 1 {
		<-p.idle
	}
}
