// Minmax finds the design x with the best worst case over y, for an objective
// written in any language.
//
//	minmax -x-bounds 0:10,0:10 -y-bounds -1:1 -budget 10000 -- python3 model.py
//
// It starts the command once for each worker. The command reads lines such as
// {"x":[1,2],"y":[0.5],"seed":7} and answers each with a line that holds one
// number, or nan for a point that fails. With -once the command is started for
// each point instead, and gets it in its arguments. The result is one line of JSON.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/plot"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/sources"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
	"github.com/dsminmax/dsminmax/solver"
)

func main() {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // nohup has it ignored, and Notify would undo that
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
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
	if o.version {
		fmt.Fprintln(stdout, version())
		return 0
	}
	if o.frames {
		o.program.Caller = &simulator.Caller{Requests: stdout, Replies: os.Stdin}
	}
	result, err := optimise(ctx, o, stderr)
	for _, warning := range result.Warnings {
		fmt.Fprintln(stderr, "minmax: warning:", warning)
	}
	line, _ := json.Marshal(result) // every number in it is finite
	if err != nil {
		fmt.Fprintln(stderr, "minmax:", err)
		if result.Value != nil && !errors.As(err, new(unsound)) {
			fmt.Fprintf(stderr, "minmax: the best so far is %s\n", line)
		}
		return 1
	}
	if _, err := fmt.Fprintf(stdout, "%s\n", line); err != nil {
		fmt.Fprintf(stderr, "minmax: %v; the result is %s\n", err, line)
		return 1
	}
	switch {
	case ctx.Err() != nil:
		return 130
	case result.Status == noEquilibrium:
		fmt.Fprintln(stderr, "minmax: no equilibrium was found")
		return 3
	}
	return 0
}

// build is a checksum of this program. Another build may take another path through the same problem.
func build() string {
	path, _ := os.Executable() // a program that cannot be found counts as empty
	return sources.Checksum(path)
}

// version names the commit if the build knows it, and the program's checksum in any case.
func version() string {
	module := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		module = info.Main.Version
	}
	return fmt.Sprintf("minmax %s, build %s, journal format %d, %s",
		module, build(), journal.Format, runtime.Version())
}

// optimise opens the journal, starts the workers, solves, and leaves no process running.
func optimise(ctx context.Context, o options, stderr io.Writer) (output, error) {
	if !o.frames {
		if _, err := exec.LookPath(o.Command[0]); err != nil {
			return output{}, fmt.Errorf("cannot start the command: %w; give a program and its arguments as separate "+
				"words after --", err)
		}
	}
	if o.plot != "" {
		if err := plot.Check(o.plot); err != nil {
			return output{}, err
		}
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	if o.Limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.Limit)
		defer cancel()
	}
	if o.journal != "" {
		o.Sources = build()
	}
	m, err := newModel(ctx, fail, o, stderr)
	if err != nil {
		return output{}, err
	}
	result, err := search(m)
	if err != nil {
		fail(err)
	}
	closing := errors.Join(m.pool.Stop(ctx), m.journal.Close())
	cause := context.Cause(ctx)
	if cause != nil && !errors.Is(cause, context.Canceled) && !errors.Is(cause, context.DeadlineExceeded) {
		return result, cause
	}
	return result, closing
}

// introduce says how the cases were read, which placeholders look wrong, and how to keep the workers busy.
func introduce(o options, say func(string)) {
	const manyWorkers = 4
	if o.cases.Rows != nil {
		say(fmt.Sprintf("read %d different cases of %s", len(o.cases.Rows), datafile.List(o.cases.Names)))
	}
	for _, note := range o.cases.Notes {
		say("-y-cases: " + note)
	}
	if o.Once {
		for _, note := range o.program.Names.Strangers(o.Command, o.program.Templates) {
			say(note)
		}
	}
	if o.program.Workers >= manyWorkers && o.Batch == 0 && o.Method == journal.Global {
		say(fmt.Sprintf("some workers will be idle; -batch %d keeps them busy, at some cost in evaluations",
			o.program.Workers))
	}
}

// search goes on from the journal, if there is one, and draws the plot.
func search(m *model) (output, error) {
	o := m.options
	spent := m.progress.Count() >= o.Budget
	result, err := findResult(m, spent)
	if result.X == nil {
		return output{}, err
	}
	var sections []plot.Section
	if o.plot != "" && !spent {
		sections = m.sections(result)
	}
	surprise := ""
	if m.journal.KeepsAll() {
		before := result.Value
		err = errors.Join(err, m.reconsider(&result))
		if sections != nil && result.Value > before+1e-6*math.Abs(before) {
			surprise = fmt.Sprintf("the plot has found a worse case than the search's %.6g, and the result has it; "+
				"raise -budget", before)
		}
	}
	if result.Failed != nil && result.Failed.Decisive && o.failures != "skip" {
		err = errors.Join(err, failureDecides(result, o))
	}
	if o.Method == journal.Global && !spent && m.ctx.Err() == nil {
		err = errors.Join(err, m.journal.Conclude(journal.Answer{X: result.X, Y: result.Y, Checked: result.Checked}))
	}
	out := newOutput(result, m, surprise)
	if o.plot != "" {
		err = errors.Join(err, m.draw(result, sections))
	}
	return out, err
}

func findResult(m *model, spent bool) (solver.Result, error) {
	err := m.pool.Start()
	if err == nil {
		err = m.checkJournal()
	}
	switch {
	case err != nil:
		return solver.Result{}, err
	case spent:
		return m.recordedResult()
	}
	m.checkWorkers()
	defer m.progress.Start()()
	return solve(m)
}
