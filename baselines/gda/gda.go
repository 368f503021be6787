// Package gda is gradient descent-ascent, the baseline of the paper: x steps
// down its gradient and y steps up its own. It also offers the stronger rivals
// that are built on it:
//
//   - Adam for either player, by [Update.Adam];
//   - the extragradient method, by [Extragradient];
//   - several ascent steps for each descent step, by [MultiStep];
//   - descent-ascent from function values alone, by [Estimate].
//
// Like package solver, it gives the same bits on every processor and never
// changes the caller's slices.
package gda

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// Gradient writes a gradient at (x, y) into grad. It must neither change nor keep x and y.
type Gradient func(grad, x, y []float64)

// Game is min over x, max over y of a function, given by its two gradients.
// Use [Estimate] if only its values are known.
type Game struct {
	GradX, GradY Gradient
	// Each step is projected onto the bounds.
	XBounds, YBounds solver.Bounds
}

// Settings controls [Solve].
type Settings struct {
	// Epochs is the number of epochs, and must be positive.
	Epochs int
	// Min and Max are the updates of x and y.
	Min, Max Update
	// Alternating updates y first, and x against the new y. Otherwise both
	// gradients are taken at the same point.
	Alternating bool
	// Schedule, if set, multiplies both rates. Epochs count from 0.
	Schedule func(epoch int) float64
	// MinSchedule and MaxSchedule, if set, multiply the rate of one player further.
	MinSchedule, MaxSchedule func(epoch int) float64
	// Limit is the size of a variable beyond which the run has diverged. Zero means 10¹².
	Limit float64
	// Callback, if set, is called after each epoch and may stop the run. The
	// slices in the state belong to Solve: clone them to keep them.
	Callback func(State) (stop bool)
}

// State is where a run stands.
type State struct {
	X, Y   []float64
	Epochs int
	// Gradients counts the calls of GradX and GradY.
	Gradients int
}

// Result is the end of a run.
type Result struct {
	State
	// Diverged reports that the run stopped because a step was not finite or
	// passed the limit. That step is not taken, so X and Y are finite.
	Diverged bool
}

// Solve runs gradient descent-ascent from (x0, y0). If the context ends, it
// returns the point reached and the context's error.
func Solve(ctx context.Context, game Game, x0, y0 []float64, s Settings) (Result, error) {
	if s.Alternating {
		return run(ctx, game, x0, y0, s, alternating)
	}
	return run(ctx, game, x0, y0, s, simultaneous)
}

// epoch is one round of a method. It reports whether the players stayed finite.
type epoch func(game Game, x, y *player) (ok bool)

func simultaneous(game Game, x, y *player) bool {
	x.look(game.GradX, x.at, y.at)
	y.look(game.GradY, x.at, y.at)
	return x.step() && y.step()
}

func alternating(game Game, x, y *player) bool {
	for range y.Steps {
		y.look(game.GradY, x.at, y.at)
		if !y.step() {
			return false
		}
	}
	for range x.Steps {
		x.look(game.GradX, x.at, y.at)
		if !x.step() {
			return false
		}
	}
	return true
}

func run(ctx context.Context, game Game, x0, y0 []float64, s Settings, play epoch) (Result, error) {
	if err := s.check(game, x0, y0); err != nil {
		return Result{}, fmt.Errorf("gda: %w", err)
	}
	limit := cmp.Or(s.Limit, 1e12)
	x := newPlayer(s.Min, -1, x0, game.XBounds, limit)
	y := newPlayer(s.Max, +1, y0, game.YBounds, limit)
	state := func(epochs int) State { return State{x.at, y.at, epochs, x.gradients + y.gradients} }

	for t := range s.Epochs {
		if err := ctx.Err(); err != nil {
			return Result{State: state(t)}, err
		}
		both := factor(s.Schedule, t)
		x.factor = both * factor(s.MinSchedule, t)
		y.factor = both * factor(s.MaxSchedule, t)
		if !play(game, x, y) {
			return Result{State: state(t), Diverged: true}, nil
		}
		if s.Callback != nil && s.Callback(state(t+1)) {
			return Result{State: state(t + 1)}, nil
		}
	}
	return Result{State: state(s.Epochs)}, nil
}

func factor(schedule func(int) float64, epoch int) float64 {
	if schedule == nil {
		return 1
	}
	return schedule(epoch)
}

func (s Settings) check(game Game, x0, y0 []float64) error {
	switch {
	case game.GradX == nil || game.GradY == nil:
		return errors.New("set both GradX and GradY")
	case s.Epochs <= 0:
		return fmt.Errorf("the number of Epochs is %d; it must be positive", s.Epochs)
	case !(s.Limit >= 0) || math.IsInf(s.Limit, 0):
		return fmt.Errorf("the Limit is %v; it must be finite and not negative", s.Limit)
	case !s.Alternating && max(s.Min.Steps, s.Max.Steps) > 1:
		return errors.New("several Steps in an epoch need Alternating updates")
	}
	return cmp.Or(s.Min.check("Min"), s.Max.check("Max"), checkStart("x0", x0, game.XBounds),
		checkStart("y0", y0, game.YBounds))
}

func checkStart(name string, start []float64, b solver.Bounds) error {
	if len(start) == 0 || (b.Lower != nil && len(b.Lower) != len(start)) ||
		(b.Upper != nil && len(b.Upper) != len(start)) {
		return fmt.Errorf("%s has %d variables; it needs at least one, and as many as its bounds", name, len(start))
	}
	inside := slices.Clone(start)
	project(inside, b)
	for i, v := range start {
		if !portable.Finite(v) || v != inside[i] {
			return fmt.Errorf("%s[%d] is %v; it must be finite and within its bounds", name, i, v)
		}
	}
	return nil
}

func project(x []float64, b solver.Bounds) {
	for i, lower := range b.Lower {
		x[i] = max(x[i], lower)
	}
	for i, upper := range b.Upper {
		x[i] = min(x[i], upper)
	}
}
