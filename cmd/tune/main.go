// Tune chooses the methods' settings, on seeds and folds that no experiment reports.
//
//	go run ./cmd/tune classifier -out internal/tuning/tables/classifier.csv
//	go run ./cmd/tune poisoning -data mine.csv -out mine-tuning.csv
//	go run ./cmd/tune benchmark -out internal/tuning/tables/benchmark.csv
//	go run ./cmd/tune gan -setup printed -share 0.25 -out internal/study/ganstudy/recipes/printed-ring-ds.json ring ds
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
	"path/filepath"
	"runtime"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	code := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}

// game is a subcommand.
type game interface {
	flags(*cli.Flags)
	// Check reports flags that do not go together.
	Check() error
	// problems returns the table in use, and the problems whose rows are to be replaced.
	problems(options) (tuning.Table, []tuning.Problem, error)
}

var games = map[string]func() game{
	"classifier": newClassifierGame, "gan": newGANGame, "poisoning": newPoisoningGame, "benchmark": newBenchmarkGame,
}

// options is what every game is given.
type options struct {
	tuning.Tuner
	out  string
	args []string
}

// usageError is a fault in the command line.
type usageError struct{ error }

// run is the command. It returns the exit code.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	err := dispatch(ctx, args, stdout, stderr)
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return 0
	}
	fmt.Fprintln(stderr, "tune:", err)
	if _, usage := errors.AsType[usageError](err); usage {
		return 2
	}
	return 1
}

// help is what -h says above the flags of a subcommand, and alone without one.
var help = cli.Help{
	Purpose: "Chooses the methods' settings, on seeds and folds that no experiment reports.",
	Usage: "tune classifier|poisoning|benchmark [flags], or tune gan [flags] PROBLEM METHOD. " +
		"-h after the first word lists its flags.",
	Examples: [2]string{
		"go run ./cmd/tune classifier -methods adam -out internal/tuning/tables/classifier.csv",
		"go run ./cmd/tune gan -setup printed -out my-recipe.json ring ds",
	},
}

// usualSpread lets a trial move each setting by about two fifths.
const usualSpread = 0.35

func parse(args []string, stdout, stderr io.Writer) (g game, o options, err error) {
	if len(args) == 0 || games[args[0]] == nil {
		if err := cli.New("tune").Parse(args, help, stdout); errors.Is(err, flag.ErrHelp) {
			return nil, o, err
		}
		return nil, o, errors.New("say what to tune: classifier, gan, poisoning or benchmark")
	}
	g = games[args[0]]()
	o.Tuner = tuning.Tuner{Spread: usualSpread, Workers: runtime.GOMAXPROCS(0), Log: stderr}
	if _, ok := g.(*ganGame); ok {
		o.Generations = ganGenerations
	}
	f := cli.New("tune " + args[0])
	f.Uint64Var(&o.Seed, "seed", tuning.Seed, "base seed; the experiments report 1")
	f.Count(&o.Workers, "workers", 1, "runs to do at once")
	f.Count(&o.Generations, "generations", 0, "generations of 12 trials each, which improve the best candidate")
	f.Number(&o.Spread, "spread", "standard deviation of the logarithm of each setting in those trials")
	g.flags(f)
	f.Under(cli.Output)
	f.StringVar(&o.out, "out", "", "`file` to write once tuning is over (default: standard output)")
	if err := f.Parse(args[1:], help, stdout); err != nil {
		return nil, o, err
	}
	o.args = f.Args()
	return g, o, g.Check()
}

// tune returns the file to write. A table keeps the rows of the problems that were not tuned.
func tune(ctx context.Context, g game, o options) ([]byte, error) {
	table, problems, err := g.problems(o)
	if err != nil {
		return nil, err
	}
	for _, p := range problems {
		rows, err := o.Tune(ctx, p)
		if err != nil {
			return nil, err
		}
		table.Put(rows)
	}
	if _, ok := g.(*ganGame); ok && filepath.Ext(o.out) != ".csv" {
		return recipeFile(table, problems[0].Key)
	}
	return table.Encode(), nil
}

func dispatch(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	g, o, err := parse(args, stdout, stderr)
	if errors.Is(err, flag.ErrHelp) {
		return err
	} else if err != nil {
		return usageError{fmt.Errorf("%w; -h lists the flags", err)}
	}
	text, err := tune(ctx, g, o)
	if err != nil {
		return err
	}
	if o.out != "" {
		err = os.WriteFile(o.out, text, 0o666)
		if err == nil {
			return nil
		}
		err = fmt.Errorf("%w; the result is on standard output instead", err)
	}
	_, printErr := stdout.Write(text)
	return errors.Join(err, printErr)
}
