package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/space"
	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/solver"
)

// Under noise, direct search has these settings.
const (
	noisyPolls = 10 // of each player in an epoch
	// The budget pays for so many batches. One in so many evaluations goes to a fresh estimate of the last point.
	batches, freshOneIn = 2000, 20
	mostSamples         = 10_000
	// fixedMaxForcing is y's c beside a c for x that is fixed. It only rules out a crawl.
	fixedMaxForcing = 1e-3
	// mostPairs keeps the directions of a poll within memory.
	mostPairs = 10_000
)

var (
	variants   = map[string]solver.Variant{"momentum": solver.Momentum, "optimistic": solver.Optimistic}
	directions = map[string]solver.Directions{
		"coordinates": solver.Coordinates, "minimal": solver.MinimalBasis, "rotated": solver.RotatedCoordinates,
		"sphere": solver.RandomSphere, "signs": solver.RandomSigns,
	}
)

// bindDirectSearch adds the flags for the paper's own parameters.
func (o *options) bindDirectSearch(f *cli.Flags) {
	f.StringVar(&o.Variant, "variant", "", "`name` of a variant of -method ds for games on which it circles: "+
		"momentum or optimistic")
	f.Number(&o.Step, "step", "first step `size` σ₀ of -method ds (default: from the bounds)")
	f.Number(&o.Gamma, "gamma", "`factor` γ by which the step size of -method ds grows and shrinks (default 2)")
	f.StringVar(&o.Directions, "directions", "",
		"`kind` of directions of -method ds: coordinates, rotated, minimal, sphere or signs (default: "+
			"it chooses)")
	f.Count(&o.Pairs, "pairs", 1, "random pairs in a poll of the directions sphere and signs (default 1)")
	f.Limit("pairs", mostPairs)
	f.Count(&o.Samples, "samples", 1, "noisy values in each estimate of -method ds (default: it adapts)")
}

func (o *options) checkDirectSearch() error {
	_, knownVariant := variants[o.Variant]
	kind, knownDirections := directions[o.Directions]
	switch {
	case o.Method != journal.Paper && o.Search != journal.Search{}:
		return errors.New("-variant, -step, -gamma, -directions, -pairs and -samples are for -method ds; add that")
	case o.Variant != "" && !knownVariant:
		return fmt.Errorf("there is no variant %q; give -variant momentum or optimistic", o.Variant)
	case o.Directions != "" && !knownDirections:
		return fmt.Errorf("-directions is %q; use coordinates, rotated, minimal, sphere or signs", o.Directions)
	case o.Gamma != 0 && o.Gamma <= 1:
		return fmt.Errorf("-gamma is %v; give a factor above 1", o.Gamma)
	case o.Pairs > 0 && kind < solver.RandomSphere:
		return errors.New("-pairs counts random directions; add -directions sphere or signs")
	case o.Samples > 0 && !o.Noisy:
		return errors.New("-samples is for a noisy model; add -noisy")
	}
	return nil
}

// search returns a player's settings.
func (o *options) search(own space.Variables, forcing float64) solver.Search {
	s := solver.Search{
		Step: o.Step, Forcing: forcing, Gamma: o.Gamma, Directions: directions[o.Directions],
		Pairs: o.Pairs, Sampling: solver.Sampling{Batch: o.Samples, Sharing: solver.PerPoll},
	}
	if o.Forcing != 0 { // the solver then keeps the variables' own units
		s.Step = cmp.Or(o.Step, own.FirstStep())
	}
	if o.Noisy && !o.leavesSamples() {
		s.Sampling.Batch = cmp.Or(o.Samples, min(max(o.Budget/batches, 1), mostSamples))
		s.Sampling.Cap, s.Iterations = s.Sampling.Batch, noisyPolls
	}
	return s
}

// leavesSamples reports whether the flags leave the samples to the solver.
func (o *options) leavesSamples() bool {
	return (o.Forcing == 0 || o.Variant != "") && o.Samples == 0 && directions[o.Directions] == solver.Coordinates
}

// directSearch is Algorithm 2.
func directSearch(ctx context.Context, game solver.Game, o options, m *model) (solver.Result, error) {
	settings := solver.GameSettings{
		Min: o.search(o.x, o.Forcing), Max: o.search(o.y, 0), Variant: variants[o.Variant],
		Budget: o.Budget, Seed: o.Seed, Workers: o.program.Workers, Callback: m.note,
	}
	if o.Forcing != 0 && o.Variant == "" {
		settings.Max.Forcing, settings.Max.Iterations = fixedMaxForcing, noisyPolls
	}
	settings.KeepMaxStep = o.Forcing != 0 || o.Noisy
	test := newEquilibriumTest(m, o)
	settings.Budget -= test.cost()
	fresh := 0
	if o.Noisy && !o.leavesSamples() { // the solver's last estimate then flatters its point
		fresh = min(o.Budget/freshOneIn, mostSamples)
		settings.Budget -= fresh
	}
	result, err := solver.MinMax(ctx, game, o.x.Start, o.y.Start, settings)
	if err == nil && fresh > 1 {
		values := m.samples(result.X, result.Y, rng.Derive(o.Seed, "fresh"), fresh)
		if mean := stats.Mean(values); portable.Finite(mean) {
			result.Value = mean
		}
	}
	if err == nil && test.cost() > 0 && !result.Diverging && !result.Stalled {
		result.Circling = test.refutes(result.X, result.Y)
	}
	// Only a y that has settled, by a measured distance, makes the value an estimate of a worst case.
	if !o.leavesSamples() || result.Stalled || result.Circling || result.Diverging {
		result.StdErr = math.NaN()
	}
	return result, err
}
