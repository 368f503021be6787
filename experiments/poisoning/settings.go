package main

import (
	"cmp"
	"path/filepath"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/table"
)

// settings is everything that the experiment depends on.
type settings struct {
	study.Selection
	// Shares is the shares of the training rows that are poisoned.
	Shares        []float64
	Seeds, Budget int
	table.Source
	// TuningFile is the name of the user's tuning table, or empty for the committed one.
	TuningFile string `json:",omitzero"`
	// Chosen records each method's settings, and Untuned the methods that have no tuning.
	Chosen  map[string]string `json:",omitzero"`
	Untuned []string          `json:",omitzero"`

	exportTo, tuningPath string
	rows                 poisoning.Rows // synthetic, until the user's table has been read
}

func defaults() *settings {
	return &settings{
		Selection: study.Select("poisoning", poisoning.Oracles...),
		Shares:    []float64{0.02, 0.05, poisoning.MainShare, 0.2}, Seeds: 5, Budget: poisoning.Budget,
		rows: poisoning.Rows{Name: poisoning.SyntheticRows},
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	s.Seeds = 2
	s.Budget = 3000
	s.Shares = []float64{0.05, poisoning.MainShare}
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	s.Selection.Flags(f)
	f.Numbers(&s.Shares, "shares", "shares of the training rows to poison")
	f.Count(&s.Seeds, "seeds", 1, "seeds, each with a table or a split of its own")
	f.Limit("seeds", study.MostSeeds)
	f.Under(cli.Method)
	f.Count(&s.Budget, "budget", poisoning.LeastBudget, "evaluations of each run")
	f.Func("tuning", "`file` of settings that cmd/tune has written (default: those for our own tables)",
		func(path string) error {
			s.tuningPath, s.TuningFile = path, filepath.Base(path)
			return nil
		})
	s.Source.Flags(f)
	f.Under(cli.Output)
	f.StringVar(&s.exportTo, "export", "",
		"`folder` to which to write each run's poisoned training rows, as METHOD_SHARE_SEED.csv, and "+
			"in your table's own units as METHOD_SHARE_SEED_table.csv")
}

// Check implements harness.Experiment.
func (s *settings) Check() error { return cmp.Or(s.CheckSingle(), s.Selection.Check()) }

// Layout implements harness.Experiment. The cell delta holds δ, with spaces between its entries.
func (*settings) Layout() harness.Layout {
	keys := []string{"method", "share", "seed"}
	columns := []string{"status", "evaluations", "loss", "accuracy", "cost", "clean_loss", "clean_accuracy", "delta"}
	return harness.Layout{
		Name:    "poisoning",
		Purpose: "Poisons the training rows of a logistic regression, by direct search and by its rivals.",
		Example: "-data mine.csv -export poisoned",
		Tables: []harness.Schema{
			{Name: "runs", Keys: keys, Columns: columns},
			{Name: "curves", Keys: keys, Columns: []string{"cost", "loss", "accuracy"}},
			{Name: digitsTable, Keys: keys, Columns: columns, Since: 4, Implied: digitsKey},
		},
	}
}
