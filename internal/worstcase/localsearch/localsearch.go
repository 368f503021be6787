// Package localsearch is the local minimiser that solver.WorstCase uses for both
// players: a direct search with a quasi-Newton search step.
//
// A poll of the points x ± h·eᵢ gives central differences, and from these BFGS
// proposes a step. With a line search that crosses kinks, BFGS also follows the
// valleys of non-smooth functions. Under noise, plain polls follow it.
package localsearch

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Iterate is a point and its value, which is +Inf if the point failed. Its slices never change.
type Iterate struct {
	At    []float64
	Value float64
	// Against is the opponent's reply, if the landscape has an opponent.
	Against []float64
}

// Landscape is a function to minimise.
type Landscape interface {
	// Visit returns the value at x. It may stop at any lower bound that is at least cutoff.
	Visit(x []float64, cutoff float64) Iterate
	// Around returns cheap lower bounds on the values at some points, which are
	// tight near from. They may be computed in parallel.
	Around(from Iterate, points [][]float64) []float64
	// Done reports whether a search that has reached an iterate should end.
	Done(Iterate) bool
}

// Search is one descent.
type Search struct {
	Landscape Landscape
	Box       *Box
	Random    *rng.Source
	// Tolerance is the least decrease that counts.
	Tolerance float64
	// Stencil is the least radius of differences, for a rough landscape. It may be zero.
	Stencil float64
	// Exact says that Visit returns true values, at the cost of one evaluation.
	Exact bool

	Iterate
	Memory
	swept bool // whether this descent has met kinks
}

// Memory is what a descent learns of the landscape, for the next one nearby.
// The zero value knows nothing. A copy shares nothing that changes.
type Memory struct {
	inverse matrix  // BFGS's inverse Hessian
	radius  float64 // of the differences
	kinked  bool    // whether to sweep the axes next
}

// The range of the radius of differences.
const (
	widest    = 1e-3
	usual     = 1e-7 // rounding is harmless down to here
	narrowest = 1e-12
)

// enough is the tolerance, or the rounding error of the value if that is more.
func (s *Search) enough() float64 { return max(s.Tolerance, 4e-16*math.Abs(s.Value)) }

// Done reports whether the landscape ends the search where it stands.
func (s *Search) Done() bool { return s.Landscape.Done(s.Iterate) }

// Descend takes quasi-Newton steps until they gain nothing.
func (s *Search) Descend() {
	if s.Done() || math.IsInf(s.Value, 0) {
		return
	}
	if s.radius == 0 {
		s.radius = widest
	}
	s.radius = max(s.radius, usual, s.Stencil)
	sweeps := 0
	if s.Exact && s.Stencil == 0 {
		sweeps = 2
	}
	var here slopes
	for idle, failures := 0, 0; idle < 2+s.Box.Dim() && failures < 3 && !s.Done(); {
		swept := s.kinked && sweeps > 0
		if swept {
			s.sweep()
			s.swept = true
			s.Memory, here, sweeps = Memory{radius: usual}, slopes{}, sweeps-1
		}
		if here.gradient == nil {
			here = s.differences()
		}
		if s.inverse == nil {
			s.inverse = here.guessInverse()
		}
		d := s.direction(here.gradient)
		if max(-portable.Dot(d, here.gradient), here.promise(s.Box, s.At)) <= s.enough() {
			s.kinked = s.kinked || swept
			return
		}
		next, ok := s.lineSearch(here.gradient, d)
		if !ok {
			failures++
			here = s.recover(here, failures)
			continue
		}
		idle, failures = idle+1, 0
		if next.Value < s.Value-s.enough() {
			idle = 0
		}
		step := s.Box.Between(s.At, next.At)
		before := here
		s.radius = max(min(4*s.radius, widest, max(s.Box.Distance(s.At, next.At)/10, usual)), s.Stencil)
		s.Iterate = next
		if s.Done() {
			return
		}
		here = s.differences()
		s.inverse = s.inverse.updated(step, before.gradient, here.gradient)
		s.kinked = crossedKink(step, before, here)
	}
}

// recover prepares another try after a line search has failed. It returns the
// slopes if they still hold.
func (s *Search) recover(here slopes, failures int) slopes {
	if !s.Exact { // the trials may have shown that this point's value was too low
		again := s.Landscape.Visit(s.At, math.Inf(1))
		if again.Value > s.Value+s.enough() && !math.IsInf(again.Value, 0) {
			s.Iterate = again
			return slopes{}
		}
	}
	// Either the curvature is out of date, or the differences straddle a kink.
	if failures > 1 || here.smooth(s.radius) {
		s.inverse = nil
	}
	if narrower := max(s.radius/30, narrowest, s.Stencil); narrower < s.radius {
		s.radius = narrower
		return slopes{}
	}
	return here
}
