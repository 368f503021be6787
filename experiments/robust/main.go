// Robust trains a distributionally robust classifier by direct search and by
// gradient descent-ascent: Section 6.1 of the paper, with Figures 1 and 4.
//
//	go run ./experiments/robust
//	go run ./experiments/robust -data mine.csv
package main

import (
	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
)

func main() { harness.Main(defaults()) }

// settings is everything that the experiment depends on.
type settings struct {
	classifier.Study
	// Rates are GDA's learning rates, as in the paper.
	Rates []float64
	// Scales multiply freshly drawn initial weights in the initialisation study.
	Scales []float64
	// TreeDepth and TreeRows limit CART, whose time grows as the square of the rows.
	TreeDepth, TreeRows int
}

func defaults() *settings {
	return &settings{
		Study: classifier.NewStudy("robust"), Rates: methods.PaperRates(), Scales: []float64{0.01, 10, 100},
		TreeDepth: 4, TreeRows: 1000,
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
}

// Layout implements harness.Experiment.
func (*settings) Layout() harness.Layout {
	keys := []string{"protocol", "method", "lambda", "lr", "fold"}
	return harness.Layout{
		Name:    "robust",
		Purpose: "Trains a robust classifier by direct search and by GDA: the paper's Figures 1 and 4.",
		Example: "-data mine.csv -label diagnosis",
		Tables: []harness.Schema{
			{Name: "runs", Keys: keys, Columns: classifier.Columns, Later: classifier.GameColumns},
			{Name: "curves", Keys: keys, Columns: classifier.CurveColumns, Later: classifier.GameCurveColumns},
			{
				Name: "initialisations", Keys: []string{"protocol", "method", "lambda", "lr", "scale", "fold"},
				Columns: classifier.Columns, Later: classifier.GameColumns,
			},
			{Name: "predictions", Keys: keys, Later: []string{"row", "label", "prediction", "score"}},
		},
	}
}
