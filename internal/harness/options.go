package harness

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report/chart"
)

// options are the flags that every experiment has.
type options struct {
	out, runs                    string // the folders of the outputs and the stored runs
	beside, from                 string
	paper, dryRun, bare          bool
	seed                         uint64
	workers                      int
	quick, fresh, replot, verify bool
	only                         selection
	sample                       sample
	formats                      []string
	formatsGiven                 bool
	shard                        shard
	sweeps                       sweeps
	// swept has the values that a sweep has given its flags.
	swept plan.Key
}

const defaultSeed = 1

// committed is the output folder of the default settings, and scratch that of any others.
const committed, scratch = "figures", "out"

func (o *options) bind(f *cli.Flags) {
	f.Under(cli.Output)
	f.StringVar(&o.out, "out", "", "`folder` to write to (default figures, or out if a setting is changed)")
	f.Choices(&o.formats, "format", chart.Formats, "formats of the figures")
	f.Then("format", func() { o.formatsGiven = true })
	f.BoolVar(&o.replot, "replot", false, "draw from the tables, with no training")
	f.StringVar(&o.from, "from", "", "with -replot: `folder` whose tables to draw (default: that of -out, or figures)")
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
	f.Var(&o.sweeps, "sweep", "run with each value of another flag, as `FLAG=a,b,c`; two of these make a grid")
	f.BoolVar(&o.paper, "paper", false, "do only the runs behind the paper's figures, and write only those figures")
	f.BoolVar(&o.dryRun, "dry-run", false,
		"check the flags and the data, count the runs, estimate their time, and stop")
	f.BoolVar(&o.fresh, "fresh", false, "ignore stored runs")
	f.Var(&o.shard, "shard", "do part `i/n` of the runs and only store them")
}

// help is what -h says above the flags.
func (c Command) help() cli.Help {
	command := "go run ./experiments/" + c.Name
	return cli.Help{
		Purpose: c.Purpose, Usage: c.Name + " [flags]",
		Examples: [2]string{command + " -quick", command + " " + c.Example},
	}
}

// narrowed reports whether some of the experiment's runs may be left out.
func (o *options) narrowed() bool { return len(o.only) > 0 || o.paper || o.sample.count > 0 }

// parse returns the job that some arguments ask for.
func (c Command) parse(args []string, stdout, stderr io.Writer) (*job, error) {
	j := &job{Command: c, settings: c.Defaults(), stdout: stdout, stderr: stderr}
	j.options = options{workers: runtime.GOMAXPROCS(0), formats: []string{"png"}}
	f := cli.New(c.Name)
	j.bind(f)
	shared := f.Defined()
	j.settings.Flags(f)
	defaults, _ := json.Marshal(j.settings) // they are plain data
	err := f.Parse(args, c.help(), stdout)
	if err == nil && j.quick { // flags that were given outrank the quick defaults
		j.settings.Shrink()
		j.only, j.sweeps = nil, nil
		err = f.Parse(args, c.help(), stdout)
	}
	if err == nil && f.NArg() > 0 {
		err = fmt.Errorf("%q is not a flag", f.Arg(0))
	}
	if err := cmp.Or(err, j.options.check(shared)); err != nil {
		return nil, err
	}
	if err := j.settings.Check(); err != nil {
		return nil, err
	}
	settings, _ := json.Marshal(j.settings)
	changed := j.quick || j.seed != defaultSeed || !bytes.Equal(settings, defaults) || j.sweeps != nil ||
		j.only != nil && !j.verify || j.from != ""
	j.runs = cmp.Or(j.out, scratch)
	if changed {
		j.out = j.runs
	}
	j.out = cmp.Or(j.out, committed)
	return j, nil
}

// check refuses options that do not go together. The flags that all experiments share have the given names.
func (o *options) check(shared []string) error {
	for _, axis := range o.sweeps {
		if slices.Contains(shared, axis.Column) && axis.Column != "seed" {
			return fmt.Errorf("-sweep: -%s changes no result; name a setting of the experiment", axis.Column)
		}
	}
	switch {
	case o.replot && (o.verify || o.fresh || o.shard.count > 0), o.verify && o.shard.count > 0:
		return errors.New("-replot, -verify and -shard exclude each other, and -replot excludes -fresh")
	case o.sample.count > 0 && !o.verify:
		return errors.New("-sample chooses the runs to check; add -verify")
	case o.from != "" && !o.replot:
		return errors.New("-from names the tables to draw; add -replot")
	case o.replot && o.dryRun:
		return errors.New("-replot does no runs; leave out -dry-run")
	case o.sweeps != nil && (o.replot || o.verify || o.beside != ""):
		return errors.New("-sweep writes a table of its own; leave out -replot, -verify and -beside")
	case o.beside != "" && (o.replot || o.verify || o.paper):
		return errors.New("-beside writes new tables; leave out -replot, -verify and -paper")
	case o.beside != "" && o.only == nil:
		return errors.New("-beside needs -only, which selects the runs to compute, such as -only method=ds")
	}
	return nil
}

// shard is the flag -shard. Shards 0 and n are the same, so that arrays may count from 0 or 1.
type shard struct{ index, count int }

// start is how far through some runs that all shards need this one begins.
func (s shard) start() float64 { return float64(s.index%max(s.count, 1)) / float64(max(s.count, 1)) }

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
