// Package external runs a method or a game that is a program of the user's. It speaks binary frames over its
// standard input and output. Each run starts a method anew, and a game's processes serve many runs.
package external

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/process"
)

// Patience is how long a program may be silent, unless a flag says otherwise. It covers the import of a large library.
const Patience = time.Minute

// grace is how long a program has to end by itself, once its run is over.
const grace = 2 * time.Second

// leastBudget is the budget below which a method may well end no epoch. Its start is then its answer.
const leastBudget = 1000

// Program is an external method with one choice of settings.
type Program struct {
	// Settings is one of the candidates that the program has declared, or empty.
	Settings json.RawMessage

	command *command
}

// MarshalJSON adds the command and the checksum of its files. A stored run is reused only while they stay the same.
func (p *Program) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Command  []string
		Checksum string
		Settings json.RawMessage `json:",omitzero"`
	}{p.command.words, p.command.checksum, p.Settings})
}

// UnmarshalJSON reads only the settings, so that those from a table of tuning run today's command.
func (p *Program) UnmarshalJSON(text []byte) error {
	type settingsOnly Program
	return json.Unmarshal(text, (*settingsOnly)(p))
}

// Candidates returns those of the method that a command runs. It starts the program once, to ask for them.
func Candidates(line string, patience time.Duration) (func(methods.Traits) []methods.Solver, error) {
	c, declared, err := newCommand(line, patience)
	if len(declared) == 0 {
		declared = []json.RawMessage{nil}
	}
	return func(methods.Traits) (all []methods.Solver) {
		for _, settings := range declared {
			all = append(all, &Program{slices.Clone(settings), c})
		}
		return all
	}, err
}

// Solve implements [methods.Solver].
func (p *Program) Solve(ctx context.Context, game methods.Problem) error {
	if err := p.command.watch(ctx, nil, time.Now()); err != nil {
		return methods.Fault{Err: err}
	}
	began := time.Now()
	child, err := p.command.start(p.Settings)
	if err != nil {
		return err
	}
	err = p.play(ctx, child.Child, game)
	if edited := p.command.watch(ctx, child.finish().Files, began); edited != nil {
		return methods.Fault{Err: edited}
	}
	return err
}

func (p *Program) play(ctx context.Context, child *process.Child, game methods.Problem) error {
	patience := p.command.patience
	var hung atomic.Bool
	watchdog := time.AfterFunc(patience, func() {
		hung.Store(true)
		child.Kill()
	})
	// The meter ends the context too, when the budget is spent.
	release := context.AfterFunc(ctx, func() { time.AfterFunc(grace, child.Kill) })
	s := &session{
		Problem: game, wire: wire{in: bufio.NewReaderSize(child.Out, 1<<16), out: child.In},
		alive: func() { watchdog.Reset(patience) },
	}
	fault := s.serve(ctx)
	release()
	watchdog.Stop()
	diverged := errors.Is(fault, methods.ErrDiverged)
	if fault == nil || diverged {
		_ = s.wire.write(stop, nil) // the program may have ended already
	}
	exit := child.Stop(grace)
	switch {
	case diverged:
		return fault
	case ctx.Err() != nil && (s.epochs > 0 || fault == nil && game.Budget < leastBudget):
		return ctx.Err()
	case hung.Load():
		fault = fmt.Errorf("it hangs: it sent nothing for %v; if it needs longer, raise -external-timeout", patience)
	case fault == nil && exit != nil && ctx.Err() == nil:
		fault = fmt.Errorf("it crashed (%w)", exit)
	case fault == nil && s.epochs == 0:
		fault = errors.New("it gave no answer; call dsminmax.run, and in each epoch end_epoch with the current point")
	case fault == nil:
		return nil
	}
	return methods.Fault{Err: fmt.Errorf("%w%s", fault, child.LastWords())}
}
