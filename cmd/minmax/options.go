package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/plot"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/space"
	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/solver"
)

// options is the settings, with what has been read for them and the flags that change no answer.
type options struct {
	journal.Settings
	x, y    space.Variables
	cases   space.Cases
	program simulator.Program

	journal, failures, plot        string
	version, check, frames, report bool

	casesPath     string
	templatePaths []string
}

const (
	// mostWorkers limits the processes, and the points of a batch.
	mostWorkers = 1024
	// mostBudget is a count that a float64 still holds exactly.
	mostBudget = 1e15
)

var help = cli.Help{
	Purpose: "Minimises over x the maximum over y. The command reads lines such as\n" +
		`{"x":[1,2],"y":[0.5],"seed":7}` + ", and for each prints one number, or nan, and flushes.\n" +
		"With -once it gets the point in its arguments or a template instead.",
	Usage: "minmax [flags] -- command [arguments]",
	Examples: [2]string{
		"minmax -x-bounds 0:10,0:10 -y-bounds -1:1 -- python3 model.py",
		"minmax -once -x-bounds width=1:5,teeth=12:40:int -y-cases loads.csv -budget 300 -- ./simulate {width} " +
			"{teeth} {load}",
	},
}

func (o *options) bind(f *cli.Flags) {
	f.BoolVar(&o.Once, "once", false,
		"start the command for each evaluation, with {name}, {x1}, {y1}, ... and {seed} replaced in its arguments")
	f.Func("template", "`file` that -once fills in and copies to a fresh folder for each evaluation; may be repeated",
		func(path string) error {
			o.templatePaths = append(o.templatePaths, path)
			return nil
		})
	f.StringVar(&o.Value, "value", "", "`pattern` whose last match in the output of -once gives the value, "+
		"and the constraints, as its groups (default: the last numbers)")
	f.IntVar(&o.program.Workers, "workers", 1, "copies of the command to run; the answer does not depend on it")
	f.Func("timeout", "`time` allowed for one evaluation, such as 30s or 5m (default: no limit)",
		duration(&o.program.Timeout))
	f.Count(&o.program.Retries, "retries", 0,
		"further tries of an evaluation that crashes, times out or gives a bad reply")
	f.StringVar(&o.failures, "failures", "stop",
		"`rule` for a crash, a timeout or a bad reply: stop, skip the point, or count it as the worst, +Inf")

	f.BoolVar(&o.frames, "frames", false, "ask for values in binary on standard output, as the Python package does")

	f.BoolVar(&o.report, "report", false, "with -frames: also send each design that is the best so far")
	f.Under(cli.Data)
	f.StringVar(&o.XBounds, "x-bounds", "",
		"`ranges` of the design, such as 0:10,teeth=12:40:int,gain=1e-6:1e3:log; an empty side is open")
	f.StringVar(&o.YBounds, "y-bounds", "", "`ranges` of the adversary's variables")
	f.StringVar(&o.casesPath, "y-cases", "",
		"`file` with a table of cases for the adversary, one to a row, with names in the header")
	f.StringVar(&o.X0, "x0", "", "start `values` of the design, such as 1,0.5 (default: the centre)")
	f.StringVar(&o.Y0, "y0", "", "start `values` of the adversary (default: the centre)")
	f.Count(&o.Constraints, "constraints", 0,
		"constraints that the command prints after the value; each must be at most 0 for all y")
	f.NumberOrZero("tolerance", "`excess` over 0 that a constraint may have, as an equality needs (default 0)",
		func(v float64) { o.Tolerance = v })
	f.BoolVar(&o.Noisy, "noisy", false, "the value is random; it should take its randomness from the request's seed")

	f.Under(cli.Method)
	f.StringVar(&o.Method, "method", journal.Global,
		"global, for the best worst case, or ds, the paper's search for an equilibrium")
	f.BoolVar(&o.check, "check", false, "find the worst case of the design -x0, and look for no better design")
	f.Func("budget", "most `evaluations` (default 10000)", o.setBudget)
	f.Func("time", "`time` after which to have a checked answer, such as 2h (default: no limit)", duration(&o.Limit))
	f.Func("target", "stop once a checked worst case is at most this `value`", func(text string) error {
		o.Target = known(space.Number(text, math.NaN()))
		if o.Target == nil {
			return errors.New("give a finite number")
		}
		return nil
	})
	f.Count(&o.Stall, "stall", 1, "evaluations without a gain after which to stop, with a checked answer")
	f.Count(&o.Batch, "batch", 0,
		"points to propose at once; set it to -workers to keep them busy, at some cost in evaluations")
	f.Uint64Var(&o.Seed, "seed", 1, "seed of the search")
	f.Float64Var(&o.Forcing, "forcing", 0,
		"forcing constant c of -method ds, which then stays fixed as in the paper (default: it adapts)")
	o.bindDirectSearch(f)

	f.Under(cli.Output)
	f.StringVar(&o.journal, "journal", "",
		"`file` that records each evaluation, so that the same command resumes, and a larger -budget carries on")
	f.StringVar(&o.plot, "plot", "",
		"`file` for a plot of the search and of the answer's worst cases: .png, .svg or .pdf")
	f.BoolVar(&o.version, "version", false, "print the version, and stop")
}

func (o *options) setBudget(text string) error {
	budget := space.Number(text, math.NaN())
	if !(budget >= 1 && budget <= mostBudget) || budget != math.Floor(budget) {
		return errors.New("give a whole number from 1 to 1e15")
	}
	o.Budget = int(budget)
	return nil
}

func parse(args []string, helpOut io.Writer) (options, error) {
	o := options{Settings: journal.Settings{Budget: 10_000}}
	f := cli.New("minmax")
	o.bind(f)
	if err := f.Parse(args, help, helpOut); err != nil || o.version {
		return o, err
	}
	o.Command = f.Args()
	if variant, named := strings.CutPrefix(o.Method, journal.Paper+"-"); named && o.Variant == "" {
		o.Method, o.Variant = journal.Paper, variant
	}
	for _, step := range []func() error{o.checkFlags, o.readVariables, o.checkMethod, o.checkDirectSearch,
		o.readConnection} {
		if err := step(); err != nil {
			return o, err
		}
	}
	return o, nil
}

func (o *options) checkFlags() error {
	switch {
	case o.frames && (len(o.Command) > 0 || o.Once || o.program.Workers > 1 || o.program.Timeout > 0):
		return errors.New("-frames asks the caller for one value at a time; give no command, -once, -workers or " +
			"-timeout")
	case len(o.Command) == 0 && !o.frames:
		return errors.New("there is no command; end the flags with -- and the command, such as -- python3 model.py")
	case o.Method != journal.Global && o.Method != journal.Paper:
		return fmt.Errorf("-method is %q; use global or ds", o.Method)
	case o.program.Workers < 1 || o.program.Workers > mostWorkers:
		return fmt.Errorf("-workers is %d; give 1 to %d", o.program.Workers, mostWorkers)
	case o.Batch > mostWorkers:
		return fmt.Errorf("-batch is %d; give at most %d", o.Batch, mostWorkers)
	case o.Constraints > solver.MostConstraints:
		return fmt.Errorf("-constraints is %d; give at most %d, and let the command print the largest of any others",
			o.Constraints, solver.MostConstraints)
	case !(o.Forcing >= 0) || !portable.Finite(o.Forcing):
		return fmt.Errorf("-forcing is %v; give a positive number", o.Forcing)
	case !slices.Contains([]string{"stop", "skip", "worst"}, o.failures):
		return fmt.Errorf("-failures is %q; use stop, skip or worst", o.failures)
	case o.plot != "" && !slices.Contains(chart.Formats, plot.Format(o.plot)):
		return fmt.Errorf("-plot is %q; end its name with .png, .svg or .pdf", o.plot)
	case o.check && o.X0 == "":
		return errors.New("-check needs a design; give its values with -x0")
	case o.Tolerance > 0 && o.Constraints == 0:
		return errors.New("-tolerance is for constraints; add -constraints")
	case !o.Once && (o.Value != "" || o.templatePaths != nil):
		return errors.New("-template and -value are for a command that runs once for each point; add -once")
	}
	return nil
}

func (o *options) readVariables() error {
	for _, text := range []*string{&o.XBounds, &o.YBounds, &o.X0, &o.Y0} {
		if path, named := strings.CutPrefix(*text, "@"); named { // a command line has no room for many variables
			content, err := os.ReadFile(path)
			if err != nil {
				return fmt.Errorf("%w; after @, name a file with the flag's value", err)
			}
			*text = strings.TrimSpace(string(content))
		}
	}
	var xErr, yErr, casesErr error
	o.x, xErr = space.Parse("x", o.XBounds, o.X0)
	o.y, yErr = space.Parse("y", o.YBounds, o.Y0)
	if o.casesPath != "" {
		o.cases, casesErr = space.ReadCases(o.casesPath)
	}
	switch err := cmp.Or(xErr, yErr, casesErr); {
	case err != nil:
		return err
	case len(o.x.All) == 0:
		return errors.New("give -x-bounds, such as 0:10,0:10, or for variables with no bounds -x0")
	case len(o.y.All) == 0 && o.casesPath == "":
		return errors.New("give -y-bounds, such as 0:10,0:10, or -y-cases, or for variables with no bounds -y0")
	}
	if o.check {
		o.x = o.x.Pinned()
	}
	o.XBounds, o.X0 = o.x.Spelled()
	o.YBounds, o.Y0 = o.y.Spelled()
	o.Cases = o.cases.Checksum()
	var err error
	o.program.Names, err = simulator.NewNames(o.x, o.y, o.cases)
	return err
}

// checkMethod refuses what the paper's method cannot do.
func (o *options) checkMethod() error {
	for _, need := range []struct {
		asked        bool
		cause, which string
	}{
		{o.check, "checks no worst case", "-check"},
		{o.Target != nil, "checks no worst case", "-target"},
		{o.Stall > 0, "checks no worst case", "-stall"},
		{o.Constraints > 0, "knows no constraints", "-constraints"},
		{o.casesPath != "", "cannot search a list", "-y-cases"},
		{o.Batch > 0, "shares each poll among the workers", "-batch"},
		{!o.x.AllReal() || !o.y.AllReal(), "takes steps of one length in all variables", ":int and :log"},
	} {
		if need.asked && o.Method == journal.Paper {
			return fmt.Errorf("-method ds %s; leave out %s, or use -method global", need.cause, need.which)
		}
	}
	return nil
}

// readConnection reads how a point gets to the command of -once, and its value back.
func (o *options) readConnection() (err error) {
	o.program.Command, o.program.Once, o.program.Constraints = o.Command, o.Once, o.Constraints
	if !o.Once {
		return nil
	}
	o.program.Templates, err = simulator.ReadTemplates(o.templatePaths)
	if err != nil {
		return err
	}
	o.Templates = simulator.Checksum(o.program.Templates)
	if o.Value != "" {
		o.program.Pattern, err = simulator.CompileValue(o.Value, o.Constraints)
	}
	return cmp.Or(err, o.program.Names.Check(o.Command, o.program.Templates))
}

// duration returns the setter of a flag for a time. A plain number is seconds.
func duration(d *time.Duration) func(string) error {
	return func(text string) (err error) {
		if _, plain := strconv.ParseFloat(text, 64); plain == nil {
			text += "s"
		}
		*d, err = time.ParseDuration(text)
		if err != nil || *d < 0 {
			return errors.New("give a time such as 30s or 5m")
		}
		return nil
	}
}
