package main

import (
	"cmp"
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

// poisoningTuning scores candidates by the loss of the retrained learner, on tables and splits of its own seeds.
type poisoningTuning struct {
	study.Selection
	table.Source
	seeds, budget int
	digits        bool
}

func newPoisoning() subcommand {
	selection := study.Select("poisoning", methods.Values, methods.Gradients)
	return &poisoningTuning{Selection: selection, seeds: study.TuningSeeds, budget: poisoning.Budget}
}

func (p *poisoningTuning) flags(f *cli.Flags) {
	f.Count(&p.seeds, "seeds", 1, "tables or splits that score each candidate")
	f.BoolVar(&p.digits, "digits", false, "tune on the images of digits, and not on synthetic rows")
	f.Under(cli.Method)
	p.Selection.Flags(f)
	f.Count(&p.budget, "budget", poisoning.LeastBudget, "evaluations of each run")
	p.Source.Flags(f)
}

func (p *poisoningTuning) check([]string) error {
	if p.digits && p.Own() {
		return errors.New("give either -digits or -data")
	}
	return cmp.Or(p.CheckSingle(), p.Selection.Check())
}

func (p *poisoningTuning) tune(ctx context.Context, o options) (_ []byte, err error) {
	g := poisoning.Game{Rows: poisoning.SyntheticRows, Budget: p.budget}
	switch {
	case p.digits:
		g.Rows, g.Examples = poisoning.DigitImages, data.Digits()
	case p.Own():
		g.Rows = poisoning.OwnTable
		g.Examples, _, err = p.Read(o.Runner.Log, table.Folding{Folds: poisoning.FewestParts})
	}
	if err != nil {
		return nil, err
	}
	var problems []tuning.Problem
	for _, m := range p.All() {
		problems = append(problems, study.PoisoningProblem(m, g, p.seeds))
	}
	return o.table(ctx, problems)
}
