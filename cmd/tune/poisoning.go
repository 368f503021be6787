package main

import (
	"context"
	"errors"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/table"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// poisoningGame scores candidates by the loss of the retrained learner, on tables and splits of its own seeds.
type poisoningGame struct {
	study.Selection
	table.Source
	seeds, budget int
	digits        bool
}

func newPoisoningGame() game {
	return &poisoningGame{
		Selection: study.Select("poisoning", poisoning.Oracles...), seeds: 3, budget: poisoning.Budget,
	}
}

func (g *poisoningGame) flags(f *cli.Flags) {
	f.Count(&g.seeds, "seeds", 1, "tables or splits that score each candidate")
	f.BoolVar(&g.digits, "digits", false, "tune on the images of digits, and not on synthetic rows")
	f.Under(cli.Method)
	g.Selection.Flags(f)
	f.Count(&g.budget, "budget", poisoning.LeastBudget, "evaluations of each run")
	g.Source.Flags(f)
}

func (g *poisoningGame) problems(o options) (tuned tuning.Table, all []tuning.Problem, err error) {
	if len(o.args) > 0 || g.digits && g.Own() {
		return tuned, nil, usageError{errors.New("tune poisoning takes only flags, and either -digits or -data")}
	}
	name, examples := poisoning.SyntheticRows, data.Table{}
	switch {
	case g.digits:
		name, examples = poisoning.DigitImages, data.Digits()
	case g.Own():
		name = poisoning.OwnTable
		examples, err = g.Read(o.Log, table.Folding{Folds: poisoning.FewestParts})
	}
	trial := func(ctx context.Context, settings methods.Solver, run int) (score tuning.Score, err error) {
		attack := poisoning.Attack{Budget: g.budget, Seed: poisoning.Seed(o.Seed, run)}
		if name == poisoning.SyntheticRows {
			attack.Task = poisoning.Synthetic(attack.Seed)
		} else {
			attack.Task, err = poisoning.FromTable(examples, attack.Seed)
		}
		if err != nil {
			return score, err
		}
		attack.Task = attack.Poisoning(poisoning.MainShare)
		outcome, err := attack.Run(ctx, settings)
		return tuning.Score{Loss: outcome.Loss}, err
	}
	for _, method := range g.Methods {
		all = append(all, tuning.Problem{
			Key:        tuning.Key{Problem: name, Method: method},
			Candidates: tuning.Listed(g.Named(method), poisoning.Traits, trial), Runs: g.seeds, Maximise: true,
		})
	}
	return tuning.Committed("poisoning"), all, err
}
