package main

import (
	"context"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/solver"
)

// method trains a classifier. cost guesses its seconds on the paper's table.
type method struct {
	train func(context.Context, task) (outcome, error)
	cost  func(training) float64
}

var methods = map[string]method{
	"ds":       {directSearch, func(t training) float64 { return 1e-4 * float64(t.SearchEpochs) }},
	"gda":      {descentAscent, func(t training) float64 { return 2.7e-5 * float64(t.GDAEpochs) }},
	"logistic": {logistic, func(training) float64 { return 0.02 }},
	"cart":     {cart, func(training) float64 { return 0.2 }},
}

// references are the methods that train no network, and have no λ.
var references = []string{"logistic", "cart"}

// directSearch is Algorithm 2. Both players see function values only.
func directSearch(ctx context.Context, k task) (outcome, error) {
	theta := k.start()
	g := newGame(k, theta)
	log := newLogbook(k, g, theta, k.SearchEpochs)
	weights := solver.Search{MaxStep: k.protocol.MaxStep, Forcing: k.protocol.Forcing, Directions: solver.RandomSigns, Pairs: k.protocol.Pairs}
	if net := k.net(); !k.protocol.Dense {
		weights.Blocks = []solver.Block{
			{Len: net[0].Size(), Parts: k.Hidden, Weight: 3},
			{Start: net.Start(1), Len: net[1].Size()},
		}
	}
	result, err := solver.MinMax(ctx, solver.Game{Func: g.value}, theta, g.startP(), solver.GameSettings{
		Min:    weights,
		Max:    solver.Search{Step: g.uniform, Forcing: k.lambda / 10, Iterations: k.MaxUpdates, Directions: solver.RandomSigns},
		Epochs: k.SearchEpochs, KeepMaxStep: true, Seed: k.seed,
		Callback: func(s solver.State) bool { return log.epoch(s.Iterations, s.Evaluations, s.X, s.Y) },
	})
	if err != nil {
		return outcome{}, err
	}
	return log.close(result.Iterations, result.Evaluations, result.X, false), nil
}

// descentAscent takes one simultaneous step for θ and p in each epoch.
func descentAscent(ctx context.Context, k task) (outcome, error) {
	theta := k.start()
	g := newGame(k, theta)
	log := newLogbook(k, g, theta, k.GDAEpochs)
	result, err := gda.Solve(ctx, gda.Game{GradX: g.gradTheta, GradY: g.gradP}, theta, g.startP(), gda.Settings{
		Epochs: k.GDAEpochs, Min: gda.Update{Rate: k.rate}, Max: gda.Update{Rate: k.rate},
		Callback: func(s gda.State) bool { return log.epoch(s.Epochs, s.Gradients, s.X, s.Y) },
	})
	if err != nil {
		return outcome{}, err
	}
	return log.close(result.Epochs, result.Gradients, result.X, result.Diverged), nil
}
