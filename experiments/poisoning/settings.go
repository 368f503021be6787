package main

import (
	"cmp"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/table"
)

// settings is everything that the experiment depends on.
type settings struct {
	study.Selection
	// Rates is the fractions of the training rows that are poisoned.
	Rates         []float64
	Seeds, Budget int
	table.Source

	exportTo string
}

func defaults() harness.Experiment {
	return &settings{
		Selection: study.Select("poisoning", methods.Values, methods.Gradients),
		Rates:     []float64{0.02, 0.05, poisoning.MainRate, 0.2}, Seeds: 5, Budget: poisoning.Budget,
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	s.Seeds = 2
	s.Budget = 3000
	s.Rates = []float64{0.05, poisoning.MainRate}
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	s.Selection.Flags(f)
	f.Numbers(&s.Rates, "shares", "fractions of the training rows to poison")
	f.Count(&s.Seeds, "seeds", 1, "seeds, each with a table or a split of its own")
	f.Limit("seeds", study.MostSeeds)
	s.SearchFlags(f, "δ", "the learner")
	f.Number(&s.Overrides.Min.Rate, "lr", "learning rate for δ in descent-ascent (default: as tuned)")
	f.Count(&s.Budget, "budget", poisoning.LeastBudget, "evaluations of each run")
	s.TuningFlag(f)
	s.Source.Flags(f)
	f.Under(cli.Output)
	f.StringVar(&s.exportTo, "export", "",
		"`folder` to which to write each run's poisoned training rows, as METHOD_SHARE_SEED.csv, and "+
			"in your table's own units as METHOD_SHARE_SEED_table.csv")
}

// Check implements harness.Experiment.
func (s *settings) Check() error { return cmp.Or(s.CheckSingle(), s.Selection.Check()) }
