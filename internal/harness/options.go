package harness

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/report/chart"
)

// options are the flags that every experiment has.
type options struct {
	out, runs                    string // the folders of the outputs and the stored runs
	beside                       string
	paper, dryRun, bare          bool
	seed                         uint64
	workers                      int
	quick, fresh, replot, verify bool
	only                         selection
	sample                       sample
	formats                      []string
	shard                        shard
}

const defaultSeed = 1

func (o *options) bind(f *cli.Flags) {
	f.Under(cli.Output)
	f.StringVar(&o.out, "out", "", "`folder` to write to (default figures, or out if a setting is changed)")
	f.Choices(&o.formats, "format", chart.Formats, "formats of the figures")
	f.BoolVar(&o.replot, "replot", false, "draw from the tables, with no training")
	f.BoolVar(&o.bare, "no-captions", false, "write only the figures, without titles and notes, as NAME_bare")
	f.StringVar(&o.beside, "beside", "",
		"`folder` of results, such as figures, from which to take every run that -only does not select")
	f.BoolVar(&o.verify, "verify", false,
		"recompute, and compare with the tables in the output folder, which stays as it is")
	f.Var(&o.sample, "sample", "with -verify: only `n:word` runs of each method in each table, drawn by that word")

	f.Under(cli.What)
	f.Uint64Var(&o.seed, "seed", defaultSeed, "base seed")
	f.Count(&o.workers, "workers", 1, "runs to do at once")
	f.BoolVar(&o.quick, "quick", false, "a first look on a small budget")
	f.Var(&o.only, "only", "only the runs that match each `key=value`, such as method=ds,seed=1|2 or method!=ds")
	f.BoolVar(&o.paper, "paper", false, "do only the runs behind the paper's figures, and write only those figures")
	f.BoolVar(&o.dryRun, "dry-run", false, "check the flags and the data, count the runs, and stop")
	f.BoolVar(&o.fresh, "fresh", false, "ignore stored runs")
	f.Var(&o.shard, "shard", "do share `i/n` of the runs and only store them")
}

// help is what -h says above the flags.
func (l Layout) help() cli.Help {
	command := "go run ./experiments/" + l.Name
	return cli.Help{
		Purpose: l.Purpose, Usage: l.Name + " [flags]",
		Examples: [2]string{command + " -quick", command + " " + l.Example},
	}
}

// figuresOnly reports whether the tables and the pages stay as they are.
func (o *options) figuresOnly() bool { return o.paper || o.bare }

// narrowed reports whether some of the experiment's runs may be left out.
func (o *options) narrowed() bool { return len(o.only) > 0 || o.paper || o.sample.count > 0 }

// parse sets the experiment's settings and returns the other options.
func parse(e Experiment, args []string, help io.Writer) (options, error) {
	o := options{workers: runtime.GOMAXPROCS(0), formats: []string{"png"}}
	f := cli.New(e.Layout().Name)
	o.bind(f)
	e.Flags(f)
	defaults, _ := json.Marshal(e)

	err := f.Parse(args, e.Layout().help(), help)
	if err == nil && o.quick { // flags that were given outrank the quick defaults
		e.Shrink()
		o.only = nil
		err = f.Parse(args, e.Layout().help(), help)
	}
	switch {
	case err != nil:
		return o, err
	case f.NArg() > 0:
		return o, fmt.Errorf("%q is not a flag", f.Arg(0))
	case o.replot && (o.verify || o.fresh || o.shard.count > 0), o.verify && o.shard.count > 0:
		return o, errors.New("-replot, -verify and -shard exclude each other, and -replot excludes -fresh")
	case o.sample.count > 0 && !o.verify:
		return o, errors.New("-sample chooses the runs to check; add -verify")
	case o.replot && o.dryRun:
		return o, errors.New("-replot does no runs; leave out -dry-run")
	case o.beside != "" && (o.replot || o.verify || o.paper):
		return o, errors.New("-beside writes new tables; leave out -replot, -verify and -paper")
	case o.beside != "" && len(o.only) == 0:
		return o, errors.New("-beside needs -only, which selects the runs to compute, such as -only method=ds")
	}

	if err := e.Check(); err != nil {
		return o, err
	}

	settings, _ := json.Marshal(e)
	changed := o.quick || o.seed != defaultSeed || !bytes.Equal(settings, defaults) || (len(o.only) > 0 && !o.verify)
	switch {
	case o.out != "":
		o.runs = o.out
	case changed:
		o.out, o.runs = "out", "out"
	default:
		o.out, o.runs = "figures", "out"
	}
	return o, nil
}

// shard is the flag -shard. Shares 0 and n are the same, so that arrays may count from 0 or 1.
type shard struct{ index, count int }

func (s *shard) String() string {
	if s.count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.index, s.count)
}

func (s *shard) Set(text string) error {
	first, second, _ := strings.Cut(text, "/")
	i, errI := strconv.Atoi(first)
	n, errN := strconv.Atoi(second)
	if errI != nil || errN != nil || n < 1 || i < 0 || i > n {
		return errors.New("give i/n with i from 1 to n, such as 2/8")
	}
	s.index, s.count = i, n
	return nil
}
