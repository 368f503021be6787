package main

import (
	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

// settings is everything that the experiment depends on.
type settings struct {
	classification.Settings
	// Scales multiply freshly drawn initial weights, on the first ScaleFolds folds.
	Scales     []float64
	ScaleFolds int
	// TreeDepth and TreeRows limit CART.
	TreeDepth, TreeRows int
}

func defaults() harness.Experiment {
	return &settings{
		Settings: classification.Defaults("robust"), Scales: []float64{1, 10, 100}, ScaleFolds: 10,
		TreeDepth: 4, TreeRows: 1000,
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	s.Settings.Shrink()
	s.TreeRows = 200
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	f.Numbers(&s.Scales, "scales", "factors on the initial weights in the study of poor starts")
	f.Count(&s.ScaleFolds, "scale-folds", 1, "folds in the study of poor starts, at most")
	s.Settings.Flags(f)
}

// On implements harness.Divisible.
func (s *settings) On(path string) harness.Experiment {
	own := *s
	own.Use(path)
	return &own
}
