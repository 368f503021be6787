package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Settings controls [Minimize] and [Step].
type Settings struct {
	Search Search

	// Budget is the most evaluations to make; each noisy observation is one.
	// Zero means no limit if the iterations are limited, and 10⁷ otherwise.
	Budget int
	// Seed fixes the random directions and the seeds given to a noisy objective.
	Seed uint64
	// Workers is the number of points evaluated at once. Zero means one.
	Workers int
	// Callback, if set, is called after each iteration and may stop the run. The
	// slices in the state belong to the solver: clone them to keep them.
	Callback func(State) (stop bool)
}

// GameSettings controls [MinMax].
type GameSettings struct {
	// Min and Max are the searches of x and y. Their Iterations limit the polls
	// of one epoch; for Max, zero means 1000.
	Min, Max Search
	// Epochs is the paper's T. Zero means no limit.
	Epochs int
	// KeepMaxStep starts each search for y at the step size where the last one
	// ended. In the paper it starts afresh, at Max.Step.
	KeepMaxStep bool
	// Variant, if set, adds momentum or optimism.
	Variant Variant

	// The rest is as in [Settings], with epochs for iterations.
	Budget   int
	Seed     uint64
	Workers  int
	Callback func(State) (stop bool)
}

// Search describes one player's direct search.
type Search struct {
	// Step is the first step size σ₀. Zero means 1, or MaxStep if that is less.
	Step float64
	// MaxStep is σ_max. Zero means no limit.
	MaxStep float64
	// StepCap, if set, is a further limit on the step size that depends on the
	// iteration, or in [MinMax] on the epoch. Both count from 0.
	StepCap func(iteration int) float64
	// MinStep ends the search once the step size falls below it. Zero means
	// Step·10⁻⁹.
	MinStep float64
	// Forcing is c in the forcing function ρ(σ) = cσ². A value that is set stays
	// fixed, as in the paper. Zero lets c adapt: it follows the scale of the
	// objective, and in [MinMax] it rises until the players stop circling. Under noise,
	// a search along the axes then also adapts its sample and the reach of its polls.
	Forcing float64
	// Gamma is the factor γ > 1 by which the step size grows and shrinks. Zero means 2.
	Gamma float64
	// Iterations is the most polls to make. Zero means no limit.
	Iterations int

	// Directions is the poll set. The zero value is Coordinates.
	Directions Directions
	// Pairs is the number of mirrored pairs ±d in a poll of RandomSphere or
	// RandomSigns. Zero means 1.
	Pairs int
	// Blocks, if set, confines those random directions to a few variables each.
	Blocks []Block
	// FirstSuccess ends a poll at the first point with sufficient decrease. Such
	// a poll evaluates one point at a time, however many workers there are.
	FirstSuccess bool

	// Metric and SearchStep are not in the paper. Both read the slope and the curvature
	// that each mirrored pair ±d measures, and give each of the Blocks a step size of
	// its own. They exclude FirstSuccess and the minimal bases.
	//
	// Metric learns a linear map for the directions, so that the objective curves
	// alike along all of them. The parts of a block share one map, which is a full
	// matrix for parts of up to 64 variables, and diagonal above. With
	// Coordinates it is diagonal too. Random directions need at least 2 Pairs, and zero then means 8.
	Metric bool
	// SearchStep follows each poll with one or two more trial points, which add up the
	// steps to the least point of each pair's parabola.
	SearchStep bool

	// Sampling says how to estimate a noisy objective. An exact one ignores it.
	Sampling Sampling
}

// resolve checks s for n variables and fills in its defaults. name is the
// field that holds s, for errors.
func (s Search) resolve(name string, n int) (Search, error) {
	if s.MaxStep == 0 {
		s.MaxStep = math.Inf(1)
	}
	s.Step = cmp.Or(s.Step, min(1, s.MaxStep))
	s.MinStep = cmp.Or(s.MinStep, s.Step*1e-9)
	s.Gamma = cmp.Or(s.Gamma, 2)
	if s.Metric {
		const enoughToCompare = 8
		s.Pairs = cmp.Or(s.Pairs, enoughToCompare)
	}
	s.Pairs = cmp.Or(s.Pairs, 1)
	var samplingErr error
	s.Sampling, samplingErr = s.Sampling.resolve(s.Forcing)
	err := cmp.Or(
		require(s.MaxStep > 0, "MaxStep", s.MaxStep, "positive"),
		require(positive(s.Step) && s.Step <= s.MaxStep, "Step", s.Step, "positive and at most MaxStep"),
		require(positive(s.MinStep) && s.MinStep <= s.Step, "MinStep", s.MinStep, "positive and at most Step"),
		require(s.Forcing == 0 || positive(s.Forcing), "Forcing", s.Forcing, "positive, or zero to adapt"),
		require(positive(s.Gamma-1), "Gamma", s.Gamma, "greater than 1"),
		require(s.Iterations >= 0, "Iterations", s.Iterations, "zero or more"),
		require(s.Pairs > 0, "Pairs", s.Pairs, "positive"),
		s.checkDirections(n),
		s.checkLearning(),
		samplingErr,
	)
	if err != nil {
		return s, fmt.Errorf("solver: %s.%w", name, err)
	}
	return s, nil
}

func positive(x float64) bool { return x > 0 && portable.Finite(x) }

func require[T ~int | ~float64](ok bool, name string, value T, rule string) error {
	if ok {
		return nil
	}
	return errors.New(name + " is " + fmt.Sprint(value) + "; it must be " + rule)
}
