package study

import (
	"context"

	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// Effort is the trials behind each candidate's score, from a base seed.
type Effort struct {
	Seed          uint64
	Seeds, Budget int
}

// The usual efforts of tuning.
var (
	BenchmarkEffort = Effort{tuning.Seed, 3, 10_000}
	PoisoningEffort = Effort{tuning.Seed, 3, poisoning.Budget}
)

// BenchmarkProblem scores a method's candidates by the mean logarithm of their regret on all problems.
func (e Effort) BenchmarkProblem(m methods.Method, noise methods.Noise) tuning.Problem {
	problems := benchmark.Problems()
	trial := func(ctx context.Context, settings methods.Solver, run int) (tuning.Score, error) {
		t := benchmark.Trial{Problem: problems[run%len(problems)], Budget: e.Budget}
		t.Seed = t.SeedOf(e.Seed, run/len(problems))
		if noise != methods.Exact {
			t.Noise = benchmark.UsualNoise
		}
		outcome, err := t.Run(ctx, settings)
		if err != nil && m.Role == methods.User && ctx.Err() == nil { // it may still be best on the other problems
			outcome.Regret, err = benchmark.Ceiling, nil
		}
		return tuning.Score{Loss: benchmark.LogRegret(outcome.Regret)}, err
	}
	return tuning.Problem{
		Key:        tuning.Key{Problem: benchmark.TuningProblem(noise), Method: m.Name},
		Candidates: tuning.Listed(m, methods.Traits{Noise: noise}, trial), Runs: e.Seeds * len(problems),
	}
}

// PoisoningProblem scores them by the loss of the retrained learner, on some rows.
func (e Effort) PoisoningProblem(m methods.Method, rows poisoning.Rows) tuning.Problem {
	trial := func(ctx context.Context, settings methods.Solver, run int) (tuning.Score, error) {
		seed := poisoning.Seed(e.Seed, run)
		task, err := rows.Task(seed)
		if err != nil {
			return tuning.Score{}, err
		}
		outcome, err := poisoning.Attack{Task: task.Poisoning(poisoning.MainShare), Budget: e.Budget,
			Seed: seed}.Run(ctx, settings)
		return tuning.Score{Loss: outcome.Loss}, err
	}
	return tuning.Problem{
		Key:        tuning.Key{Problem: rows.Name, Method: m.Name},
		Candidates: tuning.Listed(m, poisoning.Traits, trial), Runs: e.Seeds, Maximise: true,
	}
}
