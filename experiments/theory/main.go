// Theory runs the solver on functions with known constants, and draws what is
// measured beside what the paper proves. It makes Figure 3.
//
//	go run ./experiments/theory
package main

import (
	"io"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/theory"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { command.Main() }

var command = harness.Command{
	Name:     "theory",
	Purpose:  "Tests the paper's theorems on functions with known constants: the paper's Figure 3, and more.",
	Example:  "-only study=walk",
	Defaults: defaults, Report: write,
}

// settings is what may be varied. The constants of the theorems are in internal/game/theory.
type settings struct {
	Seeds int
	theory.Game
}

func defaults() harness.Experiment {
	return &settings{10, theory.Game{Walks: 400, Steps: 1000, Replicates: 1000, Accuracies: 7, Dimension: 128}}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	*s = settings{2, theory.Game{Walks: 50, Steps: 200, Replicates: 50, Accuracies: 4, Dimension: 16}}
}

const (
	// mostDimension keeps a spanning set within memory.
	mostDimension = 100_000
	// mostAccuracies keeps the sample sizes from overflowing.
	mostAccuracies = 7
)

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	f.Count(&s.Seeds, "seeds", 1, "seeds")
	f.Limit("seeds", study.MostSeeds)
	f.Count(&s.Walks, "walks", 1, "step-size walks for each seed")
	f.Count(&s.Steps, "steps", 1, "steps in a walk")
	f.Count(&s.Replicates, "replicates", 2, "repeats of an iteration, for its expectation")
	f.Count(&s.Accuracies, "accuracies", 2, "values of ε, up to 7")
	f.Limit("accuracies", mostAccuracies)
	f.Count(&s.Dimension, "dimension", 4, "variables, at most, in the study of dimension")
	f.Limit("dimension", mostDimension)
}

// Check implements harness.Experiment. Each flag checks itself.
func (*settings) Check() error { return nil }

// Design has a series for each case of each study.
func (s *settings) Design(uint64, io.Writer) (study.Design, error) {
	var all []study.Series
	for _, topic := range theory.Studies {
		for _, variant := range topic.Cases {
			all = append(all, study.Series{
				Table: results.Own, Key: plan.Key{"study", topic.Name, "case", variant}, Over: study.Seeds(s.Seeds),
				Paper: topic.Name == "walk" || topic.Name == "path", Game: s.Game,
			})
		}
	}
	keys := []string{"study", "case", "seed"}
	return study.Design{
		Tables: []plan.Table{
			{Name: results.Own, Keys: keys, Columns: theory.Columns},
			{Name: "curves", Keys: keys, Columns: theory.CurveColumns},
		},
		Series: func(tuning.Choices) []study.Series { return all },
	}, nil
}
