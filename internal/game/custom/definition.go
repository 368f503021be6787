package custom

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/methods/external"
)

// all is the games that are written in Go. The flag -game NAME runs one.
var all = map[string]Definition{
	"dirac": dirac,
}

// Definition is min over x of max over y of F. Only the two starts and F are required.
type Definition struct {
	X, Y methods.Player
	// F may depend on the seed only if Noisy is set. Like the other functions, it must not change x or y.
	F     func(x, y []float64, seed uint32) float64
	Noisy bool
	// GradX and GradY set grad to a gradient of F.
	GradX, GradY func(grad, x, y []float64, seed uint32)
	// Score is what a run is judged by, and lower is better. Without it, that is the worst case of x.
	Score func(x, y []float64) float64
}

// source lends a definition to one run. A fault of its functions calls failed, and done returns that fault.
type source func(ctx context.Context, failed func()) (d Definition, done func() error, err error)

// Open returns a game that is written in Go, or else the one that a command runs. It checks the game's functions.
func Open(ctx context.Context, name, command string, patience time.Duration) (g Game, _ error) {
	d, listed := all[name]
	switch {
	case command != "":
		program, err := external.OpenGame(ctx, command, patience)
		if err != nil {
			return g, err
		}
		g.Program, g.source = program.Checksum(), sourceOf(program)
	case listed:
		g = Game{source: lend(d)}
	default:
		return g, fmt.Errorf("there is no such game in Go; choose from %s, or give NAME=COMMAND",
			strings.Join(slices.Sorted(maps.Keys(all)), ", "))
	}
	g.Name = name
	return g, g.use(ctx, g.examine)
}

func lend(d Definition) source {
	return func(context.Context, func()) (Definition, func() error, error) {
		return d, func() error { return nil }, nil
	}
}

func sourceOf(program *external.Game) source {
	return func(ctx context.Context, failed func()) (d Definition, done func() error, _ error) {
		c, err := program.Connect(ctx)
		if err != nil {
			return d, nil, err
		}
		c.Failed = failed
		d = Definition{X: program.X, Y: program.Y, F: c.Value, Noisy: program.Noisy}
		if program.Gradients {
			d.GradX, d.GradY = c.GradX, c.GradY
		}
		if program.Scored {
			d.Score = c.Score
		}
		return d, func() error { return c.Close(ctx) }, nil
	}
}

// use calls a function with the game's definition. A fault of the game ends that function's context, and is returned.
func (g *Game) use(ctx context.Context, f func(context.Context, Definition) error) error {
	running, stop := context.WithCancel(ctx)
	defer stop()
	d, done, err := g.source(ctx, stop)
	if err != nil {
		return err
	}
	err = f(running, d)
	return cmp.Or(done(), err)
}
