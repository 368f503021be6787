// Tune chooses the methods' hyperparameters, on seeds and folds that no experiment reports.
//
//	go run ./cmd/tune classifier -out internal/tuning/tables/classifier.csv
//	go run ./cmd/tune poisoning -data mine.csv -out mine-tuning.csv
//	go run ./cmd/tune benchmark -out internal/tuning/tables/benchmark.csv
//	go run ./cmd/tune gan -share 0.25 -out internal/study/ganstudy/recipes/ring-ds.json ring ds
//
// Each tries a method's candidates, and with -generations improves the best by an
// evolution strategy. Add -h to any of them for its flags.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/runner"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	code := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}

// subcommand is one game's flags.
type subcommand interface {
	flags(*cli.Flags)
	// check reports flags and arguments that do not go together.
	check(args []string) error
	// tune returns the file to write.
	tune(context.Context, options) ([]byte, error)
}

var subcommands = map[string]func() subcommand{
	"classifier": newClassifier, "gan": newGAN, "poisoning": newPoisoning, "benchmark": newBenchmark,
}

// options is what every subcommand is given.
type options struct {
	tuning.Tuner
	tuning.Strategy
	out string
}

// run is the command. It returns the exit code.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	sub, o, err := parse(args, stdout, stderr)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		fmt.Fprintf(stderr, "tune: %v; -h lists the flags\n", err)
		return 2
	}
	text, err := sub.tune(ctx, o)
	if err == nil {
		err = o.write(text, stdout)
	}
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, "tune:", err)
	if remedy, ok := errors.AsType[*cli.Remedy](err); ok {
		fmt.Fprint(stderr, remedy.Advice("./cmd/tune", args))
	}
	return 1
}

// help is what -h says above the flags of a subcommand, and alone without one.
var help = cli.Help{
	Purpose: "Chooses the methods' hyperparameters, on seeds and folds that no experiment reports.",
	Usage: "tune classifier|poisoning|benchmark [flags], or tune gan [flags] PROBLEM METHOD. " +
		"-h after the first word lists its flags.",
	Examples: [2]string{
		"go run ./cmd/tune classifier -methods adam -out internal/tuning/tables/classifier.csv",
		"go run ./cmd/tune gan -out my-recipe.json ring ds",
	},
}

const (
	// usualSpread lets a trial move each hyperparameter by about two fifths.
	usualSpread = 0.35
	// ganGenerations is the default for a GAN, which has no list of candidates to choose from.
	ganGenerations = 10
)

func parse(args []string, stdout, stderr io.Writer) (sub subcommand, o options, err error) {
	if len(args) == 0 || subcommands[args[0]] == nil {
		if err := cli.New("tune").Parse(args, help, stdout); errors.Is(err, flag.ErrHelp) {
			return nil, o, err
		}
		return nil, o, errors.New("say what to tune: classifier, gan, poisoning or benchmark")
	}
	sub = subcommands[args[0]]()
	o.Runner = runner.Runner{Name: "tune", Workers: runtime.GOMAXPROCS(0), Log: stderr}
	o.Spread = usualSpread
	if args[0] == "gan" {
		o.Generations = ganGenerations
	}
	f := cli.New("tune " + args[0])
	f.Uint64Var(&o.Seed, "seed", tuning.Seed, "base seed; the experiments report 1")
	f.Count(&o.Runner.Workers, "workers", 1, "runs to do at once")
	f.Count(&o.Generations, "generations", 0, "generations of 12 trials each, which improve the best candidate")
	f.Number(&o.Spread, "spread", "standard deviation of the logarithm of each hyperparameter in those trials")
	sub.flags(f)
	f.Under(cli.Output)
	f.StringVar(&o.out, "out", "", "`file` to write once tuning is over (default: standard output)")
	if err := f.Parse(args[1:], help, stdout); err != nil {
		return nil, o, err
	}
	if args[0] != "gan" && f.NArg() > 0 {
		return nil, o, fmt.Errorf("tune %s takes only flags", args[0])
	}
	return sub, o, sub.check(f.Args())
}

func (o options) write(text []byte, stdout io.Writer) (err error) {
	if o.out != "" {
		err = files.Replace(files.Set{o.out: text}, true)
		if err == nil {
			return nil
		}
		err = fmt.Errorf("%w; the result is on standard output instead", err)
	}
	_, printErr := stdout.Write(text)
	return errors.Join(err, printErr)
}

// table tunes some problems. It returns their rows, among those that the output file has of other problems.
func (o options) table(ctx context.Context, problems []tuning.Problem) ([]byte, error) {
	var table tuning.Table
	if text, err := os.ReadFile(o.out); err == nil && len(text) > 0 {
		table, err = tuning.Decode(text)
		if err != nil {
			return nil, fmt.Errorf("%s is no table of tuning, so it is left as it is: %w; name another file", o.out,
				err)
		}
	}
	problems = slices.DeleteFunc(problems, func(p tuning.Problem) bool {
		return len(p.Candidates) == 1 && o.Generations == 0
	})
	choices, err := o.Tune(ctx, problems)
	for i := 0; i < len(problems) && err == nil; i++ {
		choice := choices[problems[i].Key]
		if o.Generations > 0 {
			choice.Rows, err = o.improve(ctx, problems[i], choice)
		}
		if err == nil {
			fmt.Fprintln(o.Runner.Log, choice.Rows.Note())
			table = table.With(choice.Rows)
		}
	}
	return table.Encode(), err
}

// improve adds a row for the candidate at which the evolution strategy ends, and chooses again.
func (o options) improve(ctx context.Context, p tuning.Problem, choice tuning.Choice) (tuning.Table, error) {
	evolved, err := o.Evolve(ctx, p, tuning.Candidate{Game: p.Game, Solver: choice.Solver}, o.Strategy)
	if err != nil {
		return nil, err
	}
	last, err := o.Score(ctx, p, evolved)
	if err != nil {
		return nil, err
	}
	last[0].Trials += tuning.TrialsPerGeneration * o.Generations
	rows := slices.Concat(choice.Rows, last)
	rows.Choose()
	return rows, nil
}
