package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// poisoningTuner tries every candidate of each method on synthetic tables of its own seeds.
type poisoningTuner struct {
	methods       []string
	seeds, budget int
}

func newPoisoningTuner() *poisoningTuner {
	return &poisoningTuner{
		methods: methods.Joining("poisoning", poisoning.Oracles...), seeds: 3, budget: poisoning.Budget,
	}
}

func (t *poisoningTuner) flags(f *cli.Flags) {
	f.Count(&t.seeds, "seeds", 1, "tables that score each candidate")
	f.Under(cli.Method)
	f.Choices(&t.methods, "methods", methods.Offering(poisoning.Oracles...), "methods to tune")
	f.Count(&t.budget, "budget", poisoning.LeastBudget, "evaluations of each run")
}

// tune returns a tuning table. It keeps the committed rows of other methods.
func (t *poisoningTuner) tune(ctx context.Context, o options) ([]byte, error) {
	if len(o.args) > 0 {
		return nil, usageError{errors.New("tune poisoning takes only flags")}
	}
	records := slices.DeleteFunc(poisoning.Tuning().Records(), func(r []string) bool {
		return slices.Contains(t.methods, r[0])
	})
	for _, name := range t.methods {
		candidates := poisoning.Candidates(name)
		var losses []float64
		for _, candidate := range candidates {
			loss, err := t.score(ctx, o, candidate)
			if err != nil {
				return nil, err
			}
			losses = append(losses, loss)
		}
		best := slices.Index(losses, slices.Max(losses))
		fmt.Fprintf(o.log, "%s: candidate %d has the highest loss, %.4f%s\n",
			name, best, losses[best], edgeNote(atEdge(candidates, best)))
		for i, loss := range losses {
			records = append(records, []string{
				name, results.Int(i), results.YesNo(i == best), results.Short(loss), methods.Encode(candidates[i]),
			})
		}
	}
	return results.Encode(records), nil
}

// score is the mean loss of the retrained learner.
func (t *poisoningTuner) score(ctx context.Context, o options, candidate methods.Solver) (float64, error) {
	losses := make([]float64, t.seeds)
	errs := make([]error, t.seeds)
	harness.InParallel(o.workers, t.seeds, func(i int) {
		seed := poisoning.Seed(o.seed, i)
		attack := poisoning.Attack{
			Task: poisoning.Synthetic(seed).Poisoning(poisoning.MainShare), Budget: t.budget, Seed: seed,
		}
		outcome, err := attack.Run(ctx, candidate)
		losses[i], errs[i] = outcome.Loss, err
	})
	return stats.Mean(losses), cmp.Or(errs...)
}
