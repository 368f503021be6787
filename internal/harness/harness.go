// Package harness runs an experiment, one way through:
//
//	flags → settings → tuning → plan → runs → tables → figures and pages
//
// Each step is a function of those to its left, and changes nothing there. job.go has the steps in order.
package harness

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/study"
)

// Experiment is a pointer to an experiment's settings.
type Experiment interface {
	// Flags binds the settings to flags.
	Flags(*cli.Flags)
	// Shrink sets the defaults of -quick.
	Shrink()
	// Check reports flags that are wrong together, or beyond what the experiment can run.
	Check() error
	// Design reads the data, and says which series to run. It may write notes to log.
	Design(seed uint64, log io.Writer) (study.Design, error)
}

// Command is an experiment as a program.
type Command struct {
	Name, Purpose string
	// Example is the flags of a typical call, for the help.
	Example string
	// Defaults returns new settings.
	Defaults func() Experiment
	// Report draws and judges the results. It sees no settings, and any table may be empty.
	Report func(report.Results) report.Report
}

// Main runs the command, and exits.
func (c Command) Main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(c.Run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// Run runs the command with some arguments, and returns the exit code.
func (c Command) Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	j, err := c.parse(args, stdout, stderr)
	var points []*job
	if err == nil {
		points, err = j.sweepPoints(args)
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		fmt.Fprintf(stderr, "%s: %v; -h lists the flags\n", c.Name, err)
		return 2
	case points != nil:
		err = j.doSweep(ctx, points)
	default:
		err = j.do(ctx)
	}
	switch {
	case errors.Is(err, context.Canceled):
		fmt.Fprintf(stderr,
			"%s: interrupted; finished runs are stored, and the same command without -fresh carries on\n", c.Name)
		return 130
	case err != nil:
		fmt.Fprintf(stderr, "%s: %v\n", c.Name, err)
		if remedy, ok := errors.AsType[*cli.Remedy](err); ok {
			fmt.Fprint(stderr, remedy.Advice("./experiments/"+c.Name, args))
		}
		return 1
	}
	return 0
}
