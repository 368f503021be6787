package solver

import (
	"errors"
	"fmt"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Problem is a function to minimise. Set exactly one of Func, Sample and Mean.
type Problem struct {
	// Func is an exact objective.
	Func func(x []float64) float64
	// Sample is one noisy observation of the objective. It should take all its
	// randomness from seed.
	Sample func(x []float64, seed uint64) float64
	// Mean is the mean of n noisy observations, for objectives that compute a
	// batch faster than its parts. A call counts as n evaluations.
	Mean func(x []float64, seed uint64, n int) float64

	Bounds Bounds
	// Tracker, if set, is told which variables have moved. Its y is always empty.
	Tracker Tracker
	// Polls, if set, supplies the directions.
	Polls PollSet
}

// Game is a function to minimise over x and maximise over y. Set exactly one
// of Func, Sample and Mean, which are as in [Problem].
type Game struct {
	Func   func(x, y []float64) float64
	Sample func(x, y []float64, seed uint64) float64
	Mean   func(x, y []float64, seed uint64, n int) float64

	// MinLoss, if set, is what x minimises in place of the objective, such as a
	// GAN's non-saturating loss. It is sampled like Sample; beside Func its seed
	// is 0. Only [MinMax] accepts it.
	MinLoss func(x, y []float64, seed uint64) float64

	XBounds, YBounds Bounds
	// Tracker, if set, is told which variables have moved.
	Tracker Tracker
	// XPolls and YPolls, if set, supply a player's directions in [MinMax].
	XPolls, YPolls PollSet

	// Constraints is the number of values that must be at most 0 for every y. If there
	// are any, set one of the two functions below in place of Func or Sample. They also
	// fill in the constraints. Only [WorstCase] accepts them.
	Constraints       int
	ConstrainedFunc   func(x, y, constraints []float64) float64
	ConstrainedSample func(x, y []float64, seed uint64, constraints []float64) float64
}

// Bounds is a box. A nil slice or an infinite entry leaves that side open.
// Trial points are projected onto the box.
type Bounds struct{ Lower, Upper []float64 }

// ErrStart is wrapped by the error for an objective that is NaN or infinite at
// the start point. [WorstCase] accepts +Inf there.
var ErrStart = errors.New("the objective is not finite at the start point")

func startError(value float64) error {
	return fmt.Errorf("solver: %w (it is %v); start where it is defined", ErrStart, value)
}

// game returns p as a game that ignores y.
func (p Problem) game() Game {
	g := Game{XBounds: p.Bounds, Tracker: p.Tracker}
	if p.Func != nil {
		g.Func = func(x, _ []float64) float64 { return p.Func(x) }
	}
	if p.Sample != nil {
		g.Sample = func(x, _ []float64, seed uint64) float64 { return p.Sample(x, seed) }
	}
	if p.Mean != nil {
		g.Mean = func(x, _ []float64, seed uint64, n int) float64 { return p.Mean(x, seed, n) }
	}
	return g
}

func (g Game) noisy() bool { return g.Func == nil && g.ConstrainedFunc == nil }

// MostConstraints is the largest number of constraints.
const MostConstraints = 100

func (g Game) constrained() bool {
	return g.Constraints != 0 || g.ConstrainedFunc != nil || g.ConstrainedSample != nil
}

// checkOutputs is checkObjective for a method that accepts constraints.
func (g Game) checkOutputs() error {
	switch {
	case !g.constrained():
		return g.checkObjective()
	case g.Constraints < 1 || g.Constraints > MostConstraints:
		return fmt.Errorf("solver: Constraints is %d; with a constrained function it must be from 1 to %d",
			g.Constraints, MostConstraints)
	case (g.ConstrainedFunc == nil) == (g.ConstrainedSample == nil) || g.Func != nil || g.Sample != nil ||
		g.Mean != nil:
		return errors.New("solver: with Constraints, set exactly one of ConstrainedFunc and ConstrainedSample, " +
			"and no other objective")
	}
	return nil
}

func (g Game) checkObjective() error {
	if g.constrained() {
		return errors.New("solver: the paper's algorithms know no constraints; use WorstCase")
	}
	set := 0
	for _, present := range []bool{g.Func != nil, g.Sample != nil, g.Mean != nil} {
		if present {
			set++
		}
	}
	if set != 1 {
		return fmt.Errorf("solver: set exactly one of Func, Sample and Mean; %d are set", set)
	}
	return nil
}

func (g Game) check(x0, y0 []float64) error {
	return errors.Join(g.checkObjective(), g.XBounds.check("x", x0), g.YBounds.check("y", y0))
}

// at returns the bounds of variable i.
func (b Bounds) at(i int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if b.Lower != nil {
		lower = b.Lower[i]
	}
	if b.Upper != nil {
		upper = b.Upper[i]
	}
	return lower, upper
}

func (b Bounds) clip(i int, value float64) float64 {
	lower, upper := b.at(i)
	return min(max(value, lower), upper)
}

func (b Bounds) check(name string, start []float64) error {
	if len(start) == 0 {
		return fmt.Errorf("solver: %s0 is empty; give a start value for each variable", name)
	}
	for _, limits := range [][]float64{b.Lower, b.Upper} {
		if limits != nil && len(limits) != len(start) {
			return fmt.Errorf("solver: %s0 has %d variables but its bounds have %d; make them agree",
				name, len(start), len(limits))
		}
	}
	for i, v := range start {
		switch lower, upper := b.at(i); {
		case !(lower <= upper):
			return fmt.Errorf("solver: the bounds of %s[%d] are [%v, %v]; the lower must not exceed the upper",
				name, i, lower, upper)
		case !portable.Finite(v):
			return fmt.Errorf("solver: %s0[%d] is %v; give a finite start", name, i, v)
		case v < lower || v > upper:
			return fmt.Errorf("solver: %s0[%d] = %v is outside its bounds [%v, %v]; start inside or on them",
				name, i, v, lower, upper)
		}
	}
	return nil
}
