// Package external runs a method that is a program of the user's. Each run starts the program
// anew, and answers the binary frames that it sends over its standard input and output.
package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/palette"
	"github.com/dsminmax/dsminmax/internal/simulator/process"
)

// Patience is how long a program may be silent, unless a flag says otherwise. It covers the import of a large library.
const Patience = time.Minute

// grace is how long a program has to end by itself, once its run is over.
const grace = 2 * time.Second

// leastBudget is the budget below which a method may well end no epoch. Its start is then its answer.
const leastBudget = 1000

// Program is the settings of an external method. A stored run is reused only while both stay the same.
type Program struct {
	Command  []string
	Checksum string

	patience time.Duration
}

// Method returns the method that a command runs.
func Method(name, command string, needs methods.Oracle, patience time.Duration) (methods.Method, error) {
	words, err := process.Split(command)
	if err != nil {
		return methods.Method{}, err
	}
	sum, err := checksum(words)
	return methods.Method{
		Name: name, Label: name, Color: palette.Brown, Needs: needs,
		Candidates: func(methods.Traits) []methods.Solver { return []methods.Solver{&Program{words, sum, patience}} },
	}, err
}

// Solve implements [methods.Solver].
func (p *Program) Solve(ctx context.Context, game methods.Problem) error {
	child, err := process.Start(p.Command, process.Options{Env: []string{fmt.Sprint("DSMINMAX_FRAMES=", Version)}})
	if err != nil {
		return err
	}
	var hung atomic.Bool
	watchdog := time.AfterFunc(p.patience, func() {
		hung.Store(true)
		child.Kill()
	})
	// The meter ends the context too, when the budget is spent.
	release := context.AfterFunc(ctx, func() { time.AfterFunc(grace, child.Kill) })
	s := &session{
		Problem: game, wire: wire{in: bufio.NewReaderSize(child.Out, 1<<16), out: child.In},
		alive: func() { watchdog.Reset(p.patience) },
	}
	fault := s.serve(ctx)
	release()
	watchdog.Stop()
	if fault == nil {
		_ = s.wire.write(stop, nil) // the program may have ended already
	}
	exit := child.Stop(grace)
	switch {
	case ctx.Err() != nil && (s.epochs > 0 || fault == nil && game.Budget < leastBudget):
		return ctx.Err()
	case hung.Load():
		fault = fmt.Errorf("it hangs: it sent nothing for %v; if it needs longer, raise -external-timeout", p.patience)
	case fault == nil && exit != nil && ctx.Err() == nil:
		fault = fmt.Errorf("it crashed (%w)", exit)
	case fault == nil && s.epochs == 0:
		fault = errors.New("it gave no answer; call dsminmax.run, and in each epoch end_epoch with the current point")
	case fault == nil:
		return nil
	}
	return methods.Fault{Err: fmt.Errorf("%w%s", fault, child.LastWords())}
}
