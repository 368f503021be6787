package main

import (
	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

// settings is everything that the experiment depends on.
type settings struct {
	classification.Settings
	Grid         classification.Grid `json:",omitzero"`
	Replications int
	// RivalFolds is the folds of each replication for a method that the paper does not have.
	RivalFolds int
	// LongFolds takes its place for a gradient method at the cost of direct search. Such a
	// run takes ten times as long as any other.
	LongFolds int
	// GridFolds is the folds of each replication at a point of the grid.
	GridFolds int
	// Scales are the factors on the initial weights that make a poor start.
	Scales []float64
}

// mostReplications keeps the keys of all runs within a small machine's memory.
const mostReplications = 1000

func defaults() harness.Experiment {
	return &settings{
		Settings: classification.Defaults("replication"), Replications: 5, RivalFolds: 1, LongFolds: 1, GridFolds: 1,
		Scales: []float64{10, 100}, // under clamped, 10 gives about the weights that PyTorch would draw
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	s.Settings.Shrink()
	s.Replications = 2
	s.Grid.Every = 13
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	f.Count(&s.Replications, "replications", 1, "replications")
	f.Limit("replications", mostReplications)
	f.Count(&s.RivalFolds, "rival-folds", 1, "folds of each replication for a method that the paper does not have")
	f.Count(&s.LongFolds, "long-folds", 1, "folds of each replication for a gradient method at direct search's cost")
	f.Count(&s.GridFolds, "reading-folds", 1, "folds of each replication in a configuration of the grid")
	f.Numbers(&s.Scales, "scales", "factors on the initial weights that make a poor start")
	s.Grid.Flags(f)
	s.Settings.Flags(f)
}

// On implements harness.Divisible.
func (s *settings) On(path string) harness.Experiment {
	own := *s
	own.Use(path)
	return &own
}
