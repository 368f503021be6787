package main

import (
	"errors"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// benchmarkGame scores candidates by the mean logarithm of their regret on all problems.
type benchmarkGame struct {
	study.Selection
	effort study.Effort
}

func newBenchmarkGame() game {
	return &benchmarkGame{Selection: study.Select("benchmark", methods.Values), effort: study.BenchmarkEffort}
}

func (g *benchmarkGame) flags(f *cli.Flags) {
	g.Flags(f)
	f.Count(&g.effort.Seeds, "seeds", 1, "runs on each problem that score a candidate")
	f.Count(&g.effort.Budget, "budget", 10, "evaluations of each run")
}

func (g *benchmarkGame) problems(o options) (table tuning.Table, all []tuning.Problem, _ error) {
	if len(o.args) > 0 {
		return table, nil, usageError{errors.New("tune benchmark takes only flags")}
	}
	g.effort.Seed = o.Seed
	for _, name := range g.Methods {
		for _, noise := range []methods.Noise{methods.Exact, methods.PerCall} {
			if problem := g.effort.BenchmarkProblem(g.Named(name), noise); len(problem.Candidates) > 1 {
				all = append(all, problem)
			}
		}
	}
	return tuning.Committed("benchmark"), all, nil
}
