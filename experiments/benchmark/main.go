// Benchmark compares min-max solvers on test problems whose answers are known, or on a game of the user's.
// It is not in the paper.
//
//	go run ./experiments/benchmark
//	go run ./experiments/benchmark -game 'mine=python3 game.py' -budgets 20000 -seeds 10
package main

import (
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { command.Main() }

var command = harness.Command{
	Name:     "benchmark",
	Purpose:  "Compares min-max solvers on test problems whose answers are known, or on a game of your own.",
	Example:  "-game 'mine=python3 game.py' -budgets 20000 -seeds 10",
	Defaults: defaults, Report: write,
}

const noisyTable = "noisy"

var keys = []string{"problem", "method", "budget", "seed"}

// Design runs every method on every problem at every budget, with exact values and under noise.
func (s *settings) Design(uint64, io.Writer) (study.Design, error) {
	if s.Games != nil {
		return s.designGames()
	}
	return study.Design{
		Tables: []plan.Table{
			{Name: results.Own, Keys: keys, Columns: benchmark.Columns},
			{Name: "curves", Keys: keys, Columns: benchmark.CurveColumns},
			{Name: noisyTable, Keys: slices.Insert(slices.Clone(keys), 2, "noise"), Columns: benchmark.Columns},
			{Name: sizingTable, Keys: keys, Columns: benchmark.SizingColumns},
			saddleTable,
		},
		Tuning: s.OwnTuning(),
		Series: func(choices tuning.Choices) []study.Series {
			return slices.Concat(s.problems(0, choices), s.problems(s.Noise, choices), s.sizings(), s.saddles(choices))
		},
	}, nil
}

// problems returns each method's series on each problem, at some noise. One choice of hyperparameters serves them all.
func (s *settings) problems(noise float64, choices tuning.Choices) (all []study.Series) {
	for _, p := range benchmark.Problems() {
		for _, m := range s.All() {
			series := study.Series{
				Table: results.Own, Key: plan.Key{"problem", p.Name, "method", m.Name}, Over: s.axes(s.Seeds),
				Game: benchmark.Game{Budget: s.largestBudget()},
			}
			if noise > 0 {
				series.Table, series.Key = noisyTable, series.Key.With("noise", results.Number(noise))
				series.Over, series.Game = s.axes(min(s.Seeds, s.NoisySeeds)), benchmark.Game{Noise: noise}
			}
			budget := study.BenchmarkBudget
			if m.Role == methods.User { // whose trials may be slow
				budget = min(budget, s.largestBudget())
			}
			all = append(all, s.tuned(series, study.BenchmarkProblem(m, noise, budget, study.TuningSeeds), choices))
		}
	}
	return all
}

// tuned gives a series the tuned hyperparameters, or those of -candidate.
func (s *settings) tuned(series study.Series, p tuning.Problem, choices tuning.Choices) study.Series {
	if s.Candidate == nil {
		return s.Tuned(series, p, choices)
	}
	series.Solver = s.Overrides.Apply(p.Method, p.Candidates[min(*s.Candidate, len(p.Candidates)-1)])
	return series
}
