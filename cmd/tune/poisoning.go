package main

import (
	"errors"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/table"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// poisoningGame scores candidates by the loss of the retrained learner, on tables and splits of its own seeds.
type poisoningGame struct {
	study.Selection
	table.Source
	effort study.Effort
	digits bool
}

func newPoisoningGame() game {
	return &poisoningGame{
		Selection: study.Select("poisoning", poisoning.Oracles...), effort: study.PoisoningEffort,
	}
}

func (g *poisoningGame) flags(f *cli.Flags) {
	f.Count(&g.effort.Seeds, "seeds", 1, "tables or splits that score each candidate")
	f.BoolVar(&g.digits, "digits", false, "tune on the images of digits, and not on synthetic rows")
	f.Under(cli.Method)
	g.Selection.Flags(f)
	f.Count(&g.effort.Budget, "budget", poisoning.LeastBudget, "evaluations of each run")
	g.Source.Flags(f)
}

func (g *poisoningGame) problems(o options) (tuned tuning.Table, all []tuning.Problem, err error) {
	if len(o.args) > 0 || g.digits && g.Own() {
		return tuned, nil, usageError{errors.New("tune poisoning takes only flags, and either -digits or -data")}
	}
	if err := g.CheckSingle(); err != nil {
		return tuned, nil, usageError{err}
	}
	rows := poisoning.Rows{Name: poisoning.SyntheticRows}
	switch {
	case g.digits:
		rows = poisoning.Rows{Name: poisoning.DigitImages, Examples: data.Digits()}
	case g.Own():
		rows.Name = poisoning.OwnTable
		rows.Examples, err = g.Read(o.Log, table.Folding{Folds: poisoning.FewestParts})
	}
	g.effort.Seed = o.Seed
	for _, method := range g.Methods {
		all = append(all, g.effort.PoisoningProblem(g.Named(method), rows))
	}
	return tuning.Committed("poisoning"), all, err
}
