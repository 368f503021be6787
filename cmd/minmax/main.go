// Minmax finds the design x with the best worst case over y, for an objective
// written in any language.
//
//	minmax -x-bounds 0:10,0:10 -y-bounds -1:1 -budget 10000 -- python3 model.py
//
// It starts the command once for each worker. The command reads lines such as
// {"x":[1,2],"y":[0.5],"seed":7} and answers each with a line that holds one
// number, or nan for a point that fails. The result is one line of JSON.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	code := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}

// run is the command. It returns the exit code.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	o, err := parse(args, stdout)
	if errors.Is(err, flag.ErrHelp) {
		return 0
	}
	if err != nil {
		fmt.Fprintf(stderr, "minmax: %v; -h lists the flags\n", err)
		return 2
	}
	result, err := optimise(ctx, o, stderr)
	line, _ := json.Marshal(result) // every number in it is finite
	if err != nil {
		if fmt.Fprintln(stderr, "minmax:", err); result.Value != nil {
			fmt.Fprintf(stderr, "minmax: the best so far is %s\n", line)
		}
		return 1
	}
	if _, err := fmt.Fprintf(stdout, "%s\n", line); err != nil {
		fmt.Fprintf(stderr, "minmax: %v; the result is %s\n", err, line)
		return 1
	}
	if ctx.Err() != nil {
		return 130
	}
	return 0
}

// optimise starts the children, solves, and leaves no child running.
func optimise(ctx context.Context, o options, stderr io.Writer) (output, error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	m := &model{ctx: ctx, fail: fail, timeout: o.timeout, idle: make(chan *child, o.workers), progress: &progress{out: stderr, budget: o.Budget}}
	if _, err := exec.LookPath(o.Command[0]); err != nil {
		return output{}, fmt.Errorf("cannot start the command: %w; give a program and its arguments as separate words after --", err)
	}
	if o.journal != "" {
		var err error
		if m.journal, err = openJournal(o.journal, o.settings, m.progress); err != nil {
			return output{}, err
		}
	}
	var result output
	if err := m.start(o.Command, o.workers, stderr); err != nil {
		fail(err)
	} else {
		stop := m.progress.start()
		result, err = solve(ctx, o, m)
		stop()
		if err != nil {
			fail(err)
		}
	}
	closing := errors.Join(m.stop(), m.journal.close())
	if cause := context.Cause(ctx); cause != nil && !errors.Is(cause, context.Canceled) {
		return result, cause
	}
	return result, closing
}
