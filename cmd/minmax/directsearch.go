package main

import (
	"context"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/solver"
)

// Under noise, direct search has these settings.
const (
	noisyPolls = 10 // of each player in an epoch
	// A batch is a share of the budget, and another share goes to a fresh estimate of the last point.
	batchShare, freshShare = 2000, 20
	mostSamples            = 10_000
	// fixedMaxForcing is y's c beside a c for x that is fixed. It only rules out a crawl.
	fixedMaxForcing = 1e-3
)

// directSearch is Algorithm 2.
func directSearch(ctx context.Context, game solver.Game, o options, m *model) (solver.Result, error) {
	settings := solver.GameSettings{
		Min: solver.Search{Step: o.x.FirstStep(), Forcing: o.Forcing}, Max: solver.Search{Step: o.y.FirstStep()},
		Budget: o.Budget, Seed: o.Seed, Workers: o.program.Workers, Callback: m.progress.Note,
	}
	if o.Forcing != 0 {
		settings.Max.Forcing = fixedMaxForcing
	}
	if o.Forcing != 0 || o.Noisy { // otherwise the solver chooses how long y searches
		settings.Max.Iterations = noisyPolls
		settings.KeepMaxStep = true
	}
	if !o.Noisy {
		return solver.MinMax(ctx, game, o.x.Start, o.y.Start, settings)
	}
	fresh := min(o.Budget/freshShare, mostSamples)
	sampling := solver.Sampling{Batch: min(max(o.Budget/batchShare, 1), mostSamples), Sharing: solver.PerPoll}
	settings.Budget -= fresh
	settings.Min.Sampling = sampling
	settings.Max.Sampling = sampling
	settings.Min.Iterations = noisyPolls
	result, err := solver.MinMax(ctx, game, o.x.Start, o.y.Start, settings)
	result.StdErr = math.NaN()
	if err == nil && fresh > 1 {
		values := m.samples(result.X, result.Y, rng.Derive(o.Seed, "fresh"), fresh)
		if mean := stats.Mean(values); portable.Finite(mean) {
			result.Value = mean
			result.StdErr = stats.StandardError(values)
		}
	}
	return result, err
}
