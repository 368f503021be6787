// Package harness runs an experiment. Data flows one way: settings, a list of
// runs, their results, tables, and from the tables alone, figures and a report.
package harness

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Experiment is a pointer to an experiment's settings. Its exported fields are
// saved in the manifest, and are restored for -replot.
type Experiment interface {
	Layout() Layout
	// Flags binds the settings to flags.
	Flags(*cli.Flags)
	// Shrink sets the defaults of -quick.
	Shrink()
	// Check reports flags that are wrong together, or beyond what the experiment can run.
	Check() error
	// Plan reads the data and lists the runs. It may write notes to log.
	Plan(seed uint64, log io.Writer) ([]Run, error)
	// Report draws and judges the tables, any of which may be empty.
	Report(Tables) report.Report
}

// Exporter is an experiment that writes further files from its tables.
type Exporter interface {
	// Export returns the content of each file by its path, or nothing if none is due.
	// The folder is that of the tables. It may write warnings to log.
	Export(folder string, seed uint64, t Tables, log io.Writer) (map[string][]byte, error)
}

// Layout names an experiment and its tables.
type Layout struct {
	Name, Purpose string
	// Example is the flags of a typical call, for the help.
	Example string
	Tables  []Schema
}

// Tables holds an experiment's tables by name.
type Tables map[string]results.Table

// Main runs an experiment as a command, and exits.
func Main(e Experiment) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(Command(ctx, e, os.Args[1:], os.Stdout, os.Stderr))
}

// Command runs an experiment with the given arguments, and returns the exit code.
func Command(ctx context.Context, e Experiment, args []string, stdout, stderr io.Writer) int {
	name := e.Layout().Name
	o, err := parse(e, args, stdout)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		fmt.Fprintf(stderr, "%s: %v; -h lists the flags\n", name, err)
		return 2
	}
	err = (&job{Experiment: e, layout: e.Layout(), options: o, stdout: stdout, stderr: stderr}).do(ctx)
	switch {
	case errors.Is(err, context.Canceled):
		fmt.Fprintf(stderr,
			"%s: interrupted; finished runs are stored, and the same command without -fresh carries on\n", name)
		return 130
	case err != nil:
		fmt.Fprintf(stderr, "%s: %v\n", name, err)
		if remedy, ok := errors.AsType[*Remedy](err); ok {
			for _, loss := range remedy.Losses {
				fmt.Fprintf(stderr, "The command below leaves out %s.\n", loss)
			}
			fmt.Fprintf(stderr, "This command works. Where there is a choice it takes the likeliest, "+
				"so check it:\n  %s\n", remedy.command(name, args))
		}
		return 1
	}
	return 0
}

// job is one call of an experiment.
type job struct {
	Experiment
	options
	layout         Layout
	stdout, stderr io.Writer

	table    string // the path of its table, if it is one of several
	plan     []Run
	takeover *takeover
	// contrasts are those of the report, once it is published.
	contrasts []report.Contrast
}

func (j *job) do(ctx context.Context) error {
	parts, err := j.parts()
	switch {
	case err != nil:
		return err
	case parts != nil:
		return j.doParts(ctx, parts)
	}
	if err := j.makePlan(); err != nil {
		return err
	}
	return j.carryOut(ctx)
}

func (j *job) selects(r Run) bool { return j.only.admits(r) && (r.Paper || !j.paper) }

// makePlan reads the data and lists the runs. It finds every fault that needs no run.
func (j *job) makePlan() (err error) {
	if j.replot {
		return nil
	}
	j.plan, err = j.Plan(j.seed, j.stderr)
	for _, c := range j.only {
		err = cmp.Or(err, c.check(Each(j.plan)))
	}
	switch {
	case err != nil:
		return err
	case count(j.plan, j.only.admits) == 0:
		return fmt.Errorf("-only: no run matches all of %s; drop a condition", &j.only)
	case j.paper && count(j.plan, j.selects) == 0:
		return errors.New("none of these runs is in a figure of the paper; leave out -paper")
	case j.beside != "":
		j.takeover, err = j.takeOver(those(j.plan, j.only.wants), those(j.plan, j.selects))
	}
	return err
}

func (j *job) carryOut(ctx context.Context) error {
	switch {
	case j.replot:
		return j.redraw()
	case j.dryRun:
		fmt.Fprintf(j.stdout, "%s: the flags are in order, and select %d of %d runs\n",
			j.layout.Name, count(j.plan, j.selects), count(j.plan, j.only.wants))
		return nil
	}
	runs := those(j.plan, j.selects)
	if j.verify {
		return j.check(ctx, runs)
	}
	s, err := j.prepare()
	if err != nil {
		return err
	}
	if j.shard.count > 0 {
		return j.doShard(ctx, runs, s)
	}
	return j.compute(ctx, runs, j.takeover, s)
}

// compute does the runs, and publishes them with any that are taken over.
func (j *job) compute(ctx context.Context, runs []Run, beside *takeover, s *store) error {
	began := time.Now()
	outcomes, err := j.execute(ctx, runs, s)
	if err != nil {
		return err
	}
	if beside != nil {
		runs = beside.runs
		outcomes = beside.merge(outcomes)
	}
	m, err := j.newManifest(runs, outcomes, time.Since(began))
	if err != nil {
		return err
	}
	if beside != nil {
		m.Only, m.Beside = "", beside
	}
	if err := j.publish(m, j.tabulate(runs, outcomes, folderFormat)); err != nil {
		return err
	}
	return failures(outcomes)
}

// doShard does a share of the runs, into the store alone.
func (j *job) doShard(ctx context.Context, runs []Run, s *store) error {
	var share []Run
	for rank, i := range longestFirst(runs) {
		if rank%j.shard.count == j.shard.index%j.shard.count {
			share = append(share, runs[i])
		}
	}
	outcomes, err := j.execute(ctx, share, s)
	if err != nil {
		return err
	}
	if s.failed.Load() {
		return fmt.Errorf("some runs could not be stored in %s; make room there and run this shard again", s.dir)
	}
	fmt.Fprintf(j.stdout, "Shard %s: %d of %d runs are in %s. The same command without -shard gathers them.\n",
		&j.shard, len(share), len(runs), s.dir)
	return failures(outcomes)
}
