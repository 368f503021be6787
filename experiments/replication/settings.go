package main

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

// settings is everything that the experiment depends on.
type settings struct {
	classification.Study
	classification.Readings
	Replications int
	// RivalFolds is the folds of each replication for a method that the paper does not have.
	RivalFolds int `json:",omitzero"`
	// LongFolds takes its place for a gradient method at the cost of direct search. Such a
	// run takes ten times as long as any other.
	LongFolds int `json:",omitzero"`
	// LadderFolds is the folds of each replication for the paper's methods where no claim of
	// the paper is judged: under raw, on the ladder, and with settings for the objective.
	LadderFolds int `json:",omitzero"`
	// ReadingFolds is the folds of each replication in a reading.
	ReadingFolds int `json:",omitzero"`
	// SideReplications is the replications in the studies that only fill a table.
	SideReplications int `json:",omitzero"`

	// The study of poor starts has the usual initial weights, and those times each of a protocol's
	// PoorStarts. On request it runs GDA at each of Rates, on StartFolds folds.
	Rates      []float64
	StartFolds int
	PoorStarts map[string][]float64
}

// mostReplications keeps the keys of all runs within a small machine's memory.
const mostReplications = 1000

func defaults() *settings {
	return &settings{
		Study: classification.NewStudy("replication"), Replications: 5, RivalFolds: 1, LongFolds: 1, LadderFolds: 1,
		ReadingFolds: 1, SideReplications: 1, Rates: methods.PaperRates(), StartFolds: 1,
		// Under raw, 300 gives about the weights that PyTorch would draw, and under clamped 10 does.
		PoorStarts: map[string][]float64{"raw": {300, 3000}, "standardized": {10, 100}, "clamped": {10, 100}},
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	s.Study.Shrink()
	s.Replications = 2
	s.Every = 13
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	s.Study.Flags(f)
	f.Under(cli.What)
	f.Count(&s.Replications, "replications", 1, "replications")
	f.Limit("replications", mostReplications)
	f.Count(&s.RivalFolds, "rival-folds", 1, "folds of each replication for a method that the paper does not have")
	f.Count(&s.LongFolds, "long-folds", 1,
		"the same for a gradient method at the cost of direct search")
	f.Count(&s.LadderFolds, "ladder-folds", 1,
		"folds of each replication under raw, on the ladder, and with settings for the objective")
	f.Count(&s.ReadingFolds, "reading-folds", 1, "folds of each replication in a reading")
	f.Count(&s.SideReplications, "side-replications", 1, "replications in the studies that only fill a table")
	s.Readings.Flags(f)
	f.Numbers(&s.Rates, "lr", "GDA's learning rates in the study of poor starts")
	f.Count(&s.StartFolds, "start-folds", 1,
		"folds of each replication in the study of poor starts, at rates other than the tuned one")
	f.EachNumbers("scales", "factors on the initial weights that make a poor start (default: each protocol's own)",
		func(scales []float64) {
			for name := range s.PoorStarts {
				s.PoorStarts[name] = scales
			}
		})
}

// On implements harness.Divisible.
func (s *settings) On(path string) harness.Experiment {
	own := *s
	own.Use(path)
	return &own
}

// Layout implements harness.Experiment.
func (*settings) Layout() harness.Layout {
	keys := []string{"protocol", "method", "lambda", "replication", "fold"}
	columns := slices.Concat(classification.Columns, classification.GameColumns)
	return harness.Layout{
		Name:    "replication",
		Purpose: "Repeats the robust experiment on fresh folds, weights and seeds, against GDA and further rivals.",
		Example: "-only protocol=clamped,method='ds|gda'",
		Tables: []harness.Schema{
			{Name: "runs", Keys: keys, Columns: columns},
			{
				Name: "curves", Keys: keys,
				Columns: slices.Concat(classification.CurveColumns, classification.GameCurveColumns),
			},
			{
				Name: "initialisations", Keys: []string{"protocol", "method", "lr", "scale", "replication", "fold"},
				Columns: columns,
			},
			{Name: "ladder", Keys: keys, Columns: columns, Since: 3, Implied: studyKey("ladder")},
			{Name: "objectives", Keys: keys, Columns: columns, Since: 3, Implied: studyKey("objectives"),
				Expected: true},
			{
				Name: "readings", Keys: keys, Columns: slices.Concat(columns, readingColumns()),
				Since: 4, Implied: studyKey("readings"),
			},
			{
				Name: "optimum", Keys: keys, Columns: append(slices.Clone(columns), "gap"),
				Since: 4, Implied: studyKey("optimum"),
			},
		},
	}
}

// studyKey tells the runs of a table from those of runs.csv, which has the same columns.
func studyKey(table string) harness.Key { return harness.Key{"study", table} }
