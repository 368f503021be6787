package main

import (
	"context"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// benchmarkTuning scores candidates by the mean logarithm of their regret on all problems.
type benchmarkTuning struct {
	study.Selection
	seeds, budget int
}

func newBenchmark() subcommand {
	return &benchmarkTuning{study.Select("benchmark", methods.Values), study.TuningSeeds, study.BenchmarkBudget}
}

func (b *benchmarkTuning) flags(f *cli.Flags) {
	b.Flags(f)
	f.Count(&b.seeds, "seeds", 1, "runs on each problem that score a candidate")
	f.Count(&b.budget, "budget", 10, "evaluations of each run")
}

func (b *benchmarkTuning) check([]string) error { return b.Check() }

func (b *benchmarkTuning) tune(ctx context.Context, o options) ([]byte, error) {
	var problems []tuning.Problem
	for _, m := range b.All() {
		for _, noise := range []float64{0, benchmark.UsualNoise} {
			problems = append(problems, study.BenchmarkProblem(m, noise, b.budget, b.seeds))
		}
	}
	return o.table(ctx, problems)
}
