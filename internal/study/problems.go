package study

import (
	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// The seeds behind a candidate's score, in the benchmark and in poisoning, and the budget of a trial in the first.
const (
	TuningSeeds     = 3
	BenchmarkBudget = 10_000
)

// BenchmarkProblem returns the choice of one candidate for all of the benchmark's problems, at some noise.
func BenchmarkProblem(m methods.Method, noise float64, budget, seeds int) tuning.Problem {
	name := "exact"
	if noise > 0 {
		name = "noisy"
	}
	p := tuning.NewProblem(name, m, benchmark.Game{Noise: noise, Budget: budget}, seeds*len(benchmark.Problems()))
	p.Usual = budget == BenchmarkBudget && (noise == 0 || noise == benchmark.UsualNoise)
	return p
}

// PoisoningProblem returns the choice for the attacks on a game's rows. It is made at the main rate.
func PoisoningProblem(m methods.Method, g poisoning.Game, seeds int) tuning.Problem {
	g.Rate, g.Curve = poisoning.MainRate, false
	p := tuning.NewProblem(g.Rows, m, g, seeds)
	p.Usual = g.Rows != poisoning.OwnTable && g.Budget == poisoning.Budget
	return p
}
