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
	// Rates are GDA's learning rates, as in the paper.
	Rates []float64
	// Scales multiply freshly drawn initial weights, on the first ScaleFolds folds.
	Scales     []float64
	ScaleFolds int `json:",omitzero"`
	// TreeDepth and TreeRows limit CART, whose time grows as the square of the rows.
	TreeDepth, TreeRows int
}

func defaults() *settings {
	return &settings{
		Study: classification.NewStudy("robust"), Rates: methods.PaperRates(), Scales: []float64{1, 10, 100},
		ScaleFolds: 10, TreeDepth: 4, TreeRows: 1000,
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	s.Study.Shrink()
	s.TreeRows = 200
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	s.Study.Flags(f)
	f.Numbers(&s.Rates, "lr", "GDA's learning rates")
	f.Numbers(&s.Scales, "scales", "factors on the initial weights in the initialisation study")
	f.Count(&s.ScaleFolds, "scale-folds", 1, "folds in the initialisation study, at most")
}

// On implements harness.Divisible.
func (s *settings) On(path string) harness.Experiment {
	own := *s
	own.Use(path)
	return &own
}

// startCurves is the table of the curves from poor starts.
const startCurves = "start_curves"

// Layout implements harness.Experiment.
func (*settings) Layout() harness.Layout {
	keys := []string{"protocol", "method", "lambda", "lr", "fold"}
	startKeys := []string{"protocol", "method", "lambda", "lr", "scale", "fold"}
	return harness.Layout{
		Name:    "robust",
		Purpose: "Trains a robust classifier by direct search and by GDA: the paper's Figures 1 and 4.",
		Example: "-data mine.csv -label diagnosis",
		Tables: []harness.Schema{
			{
				Name: "runs", Keys: keys, Columns: classification.Columns,
				Later: harness.Later{2: classification.GameColumns},
			},
			{
				Name: "curves", Keys: keys, Columns: classification.CurveColumns,
				Later: harness.Later{2: classification.GameCurveColumns},
			},
			{
				Name: "initialisations", Keys: startKeys,
				Columns: classification.Columns, Later: harness.Later{2: classification.GameColumns},
			},
			{Name: "predictions", Keys: keys, Since: 2, Columns: []string{"row", "label", "prediction", "score"}},
			{
				Name: startCurves, Keys: startKeys, Since: 5,
				Columns: slices.Concat(classification.CurveColumns, classification.GameCurveColumns),
			},
		},
	}
}
