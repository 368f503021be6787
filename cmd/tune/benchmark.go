package main

import (
	"context"
	"errors"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// benchmarkGame scores candidates by the mean logarithm of their regret on all problems.
type benchmarkGame struct {
	study.Selection
	seeds, budget int
}

func newBenchmarkGame() game {
	return &benchmarkGame{Selection: study.Select("benchmark", methods.Values), seeds: 3, budget: 10_000}
}

func (g *benchmarkGame) flags(f *cli.Flags) {
	g.Flags(f)
	f.Count(&g.seeds, "seeds", 1, "runs on each problem that score a candidate")
	f.Count(&g.budget, "budget", 10, "evaluations of each run")
}

func (g *benchmarkGame) problems(o options) (table tuning.Table, all []tuning.Problem, _ error) {
	if len(o.args) > 0 {
		return table, nil, usageError{errors.New("tune benchmark takes only flags")}
	}
	problems := benchmark.Problems()
	for _, name := range g.Methods {
		for _, noise := range []methods.Noise{methods.Exact, methods.PerCall} {
			trial := func(ctx context.Context, settings methods.Solver, run int) (tuning.Score, error) {
				t := benchmark.Trial{Problem: problems[run%len(problems)], Budget: g.budget}
				t.Seed = t.SeedOf(o.Seed, run/len(problems))
				if noise != methods.Exact {
					t.Noise = benchmark.UsualNoise
				}
				outcome, err := t.Run(ctx, settings)
				return tuning.Score{Loss: benchmark.LogRegret(outcome.Regret)}, err
			}
			candidates := tuning.Listed(g.Named(name), methods.Traits{Noise: noise}, trial)
			if len(candidates) > 1 {
				key := tuning.Key{Problem: benchmark.TuningProblem(noise), Method: name}
				all = append(all, tuning.Problem{Key: key, Candidates: candidates, Runs: g.seeds * len(problems)})
			}
		}
	}
	return tuning.Committed("benchmark"), all, nil
}
