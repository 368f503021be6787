// Tune chooses the methods' settings, on seeds and folds that no experiment reports.
//
//	go run ./cmd/tune classifier -out internal/game/classifier/tuning.csv
//	go run ./cmd/tune poisoning -out internal/game/poisoning/tuning.csv
//	go run ./cmd/tune gan -setup printed -out internal/game/gan/recipes/printed/ring_ds.json ring ds
//
// The first two try each method's candidates. The third improves a GAN recipe by an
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

	"github.com/dsminmax/dsminmax/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	code := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}

// tuner is a subcommand.
type tuner interface {
	flags(*cli.Flags)
	// tune returns the file to write.
	tune(ctx context.Context, o options) ([]byte, error)
}

// options is what every tuner is given.
type options struct {
	seed    uint64
	workers int
	args    []string
	log     io.Writer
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
	Usage: "tune classifier|poisoning [flags], or tune gan [flags] PROBLEM METHOD. -h after the first word lists " +
		"its flags.",
	Examples: [2]string{
		"go run ./cmd/tune classifier -methods adam -out internal/game/classifier/tuning.csv",
		"go run ./cmd/tune gan -setup printed -out internal/game/gan/recipes/printed/ring_ds.json ring ds",
	},
}

// tuningSeed is far from the base seed that the experiments report.
const tuningSeed = 1001

func dispatch(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	tuners := map[string]tuner{
		"classifier": newClassifierTuner(), "gan": newGANTuner(), "poisoning": newPoisoningTuner(),
	}
	if len(args) == 0 || tuners[args[0]] == nil {
		if err := cli.New("tune").Parse(args, help, stdout); errors.Is(err, flag.ErrHelp) {
			return err
		}
		return usageError{errors.New("say what to tune: classifier, gan or poisoning; -h after that lists the flags")}
	}
	t := tuners[args[0]]
	o := options{workers: runtime.GOMAXPROCS(0), log: stderr}
	f := cli.New("tune " + args[0])
	f.Uint64Var(&o.seed, "seed", tuningSeed, "base seed; the experiments report 1")
	f.Count(&o.workers, "workers", 1, "runs to do at once")
	t.flags(f)
	f.Under(cli.Output)
	out := f.String("out", "", "`file` to write once tuning is over (default: standard output)")
	if err := f.Parse(args[1:], help, stdout); errors.Is(err, flag.ErrHelp) {
		return err
	} else if err != nil {
		return usageError{fmt.Errorf("%w; -h lists the flags", err)}
	}
	o.args = f.Args()
	text, err := t.tune(ctx, o)
	if err != nil {
		return err
	}
	if *out != "" {
		err = os.WriteFile(*out, text, 0o666)
		if err == nil {
			return nil
		}
		err = fmt.Errorf("%w; the result is on standard output instead", err)
	}
	_, printErr := stdout.Write(text)
	return errors.Join(err, printErr)
}
