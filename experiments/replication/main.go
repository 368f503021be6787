// Replication asks whether direct search really beats GDA at robust classification.
// It repeats the paper's experiment on fresh folds, weights and seeds, against GDA
// and further rivals, and finds the setting on which the result turns.
//
//	go run ./experiments/replication
//	go run ./experiments/replication -data mine.csv
package main

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
)

func main() { harness.Main(defaults()) }

// settings is everything that the experiment depends on.
type settings struct {
	classifier.Study
	Replications int
	// RivalFolds is the folds of each replication for a baseline that the paper does not have.
	RivalFolds int `json:",omitzero"`
	// LongFolds takes its place for a gradient method at the cost of direct search, unless
	// that is the best baseline. Such a run takes ten times as long as any other.
	LongFolds int `json:",omitzero"`
	// LadderFolds is the folds of each replication on a step of the ladder, and in the
	// runs whose settings were chosen for the objective. A long run has one on the ladder.
	LadderFolds int `json:",omitzero"`

	// The study of poor starts runs direct search, and GDA at each of Rates, on
	// StartFolds folds of each replication. Beside the usual initial weights it has
	// those times each of a protocol's PoorStarts.
	Rates      []float64
	StartFolds int
	PoorStarts map[string][]float64
}

func defaults() *settings {
	return &settings{
		Study: classifier.NewStudy("replication"), Replications: 5, RivalFolds: 5, LongFolds: 2, LadderFolds: 3,
		Rates: methods.PaperRates(), StartFolds: 1,
		// Under raw, 300 gives about the weights that PyTorch would draw.
		PoorStarts: map[string][]float64{"raw": {300, 3000}, "standardized": {10, 100}},
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	s.Study.Shrink()
	s.Replications = 2
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	s.Study.Flags(f)
	f.Under(cli.What)
	f.Count(&s.Replications, "replications", 1, "replications")
	f.Count(&s.RivalFolds, "rival-folds", 1, "folds of each replication for a baseline that the paper does not have")
	f.Count(&s.LongFolds, "long-folds", 1,
		"the same for a gradient method at the cost of direct search, unless it is the best baseline")
	f.Count(&s.LadderFolds, "ladder-folds", 1,
		"folds of each replication on the ladder, and with settings for the objective")
	f.Numbers(&s.Rates, "lr", "GDA's learning rates in the study of poor starts")
	f.Count(&s.StartFolds, "start-folds", 1, "folds of each replication in the study of poor starts")
	f.EachNumbers("scales", "factors on the initial weights that make a poor start (default: each protocol's own)",
		func(scales []float64) {
			for name := range s.PoorStarts {
				s.PoorStarts[name] = scales
			}
		})
}

// Layout implements harness.Experiment.
func (*settings) Layout() harness.Layout {
	keys := []string{"protocol", "method", "lambda", "replication", "fold"}
	columns := slices.Concat(classifier.Columns, classifier.GameColumns)
	return harness.Layout{
		Name:    "replication",
		Purpose: "Repeats the robust experiment on fresh folds, weights and seeds, against GDA and further rivals.",
		Example: "-only protocol=raw,method='ds|gda'",
		Tables: []harness.Schema{
			{Name: "runs", Keys: keys, Columns: columns},
			{Name: "curves", Keys: keys, Columns: slices.Concat(classifier.CurveColumns, classifier.GameCurveColumns)},
			{
				Name: "initialisations", Keys: []string{"protocol", "method", "lr", "scale", "replication", "fold"},
				Columns: columns,
			},
			{Name: "ladder", Keys: keys, Columns: columns, Since: 3, Implied: studyKey("ladder")},
			{Name: "objectives", Keys: keys, Columns: columns, Since: 3, Implied: studyKey("objectives")},
		},
	}
}

// studyKey tells the runs of a table from those of runs.csv, which has the same columns.
func studyKey(table string) harness.Key { return harness.Key{"study", table} }
