// Package classification is the settings and the series that the experiments robust and replication share.
package classification

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/table"
)

// Settings is those that both experiments have.
type Settings struct {
	classifier.Training
	// SearchEpochs and GDAEpochs are the epochs of the paper's two methods.
	SearchEpochs, GDAEpochs int
	// Rates are those out of which the paper's GDA is tuned.
	Rates []float64
	// Protocols and Lambdas, if set, replace the usual configurations and their values of λ.
	Protocols []string  `json:",omitzero"`
	Lambdas   []float64 `json:",omitzero"`
	study.Selection
	table.Source
}

// Defaults returns what the paper states.
func Defaults(experiment string) Settings {
	return Settings{
		Training: classifier.Training{Folds: 10, Hidden: 50}, SearchEpochs: 2000, GDAEpochs: 10_000,
		Rates: methods.PaperRates(), Selection: study.Select(experiment, methods.Values, methods.Gradients),
	}
}

// Shrink sets the defaults of -quick.
func (s *Settings) Shrink() { s.Folds, s.SearchEpochs, s.GDAEpochs = 3, 100, 300 }

// The limits of the network's size, and of that times the pairs in a poll, as memory sets them.
const mostHidden, mostHiddenTimesPairs = 10_000, 1_000_000

// Flags binds the settings to flags.
func (s *Settings) Flags(f *cli.Flags) {
	f.Count(&s.Folds, "folds", 2, "folds")
	f.Choices(&s.Protocols, "protocols", []string{classifier.Clamped.Name, classifier.Standardized.Name},
		"configurations (default: both, or on your own table standardized)")
	s.Selection.Flags(f)
	f.BoolVar(&s.Validate, "validate", s.Validate,
		"leave each test fold untouched, and score on a training fold that is held out")
	s.SearchFlags(f, "the weights", "p")
	s.TuningFlag(f)
	f.Count(&s.Overrides.Max.Pairs, "p-pairs", 1, "pairs of directions in a poll for p (default 16)")
	f.Limit("p-pairs", mostHidden)
	f.BoolVar(&s.Overrides.Dense, "dense", false, "move all weights in each direction, not one unit")
	f.Numbers(&s.Rates, "lr", "GDA's learning rates")
	f.Count(&s.Hidden, "hidden", 1, "hidden units")
	f.Limit("hidden", mostHidden)
	f.Count(&s.SearchEpochs, "epochs", 1,
		"epochs of direct search, whose cost is the budget of every method that the paper does not define")
	f.Count(&s.GDAEpochs, "gda-epochs", 1, "epochs of the paper's GDA")
	f.Numbers(&s.Lambdas, "lambda", "values of λ (default: each configuration's own)")
	s.Source.Flags(f)
}

// Check reports flags that do not go together.
func (s *Settings) Check() error {
	switch size := s.Hidden * s.Overrides.Min.Pairs; {
	case size > mostHiddenTimesPairs:
		return fmt.Errorf("-hidden times -pairs is %d; lower one, so that it is at most %d", size, mostHiddenTimesPairs)
	case s.Validate && s.Folds < classifier.FewestToValidate:
		return fmt.Errorf("-validate needs at least %d folds, not %d", classifier.FewestToValidate, s.Folds)
	}
	return cmp.Or(s.Source.Check(), s.Selection.Check())
}

// Configurations returns those to run. All of the paper's claims are judged in the first. The unscaled
// features of clamped suit the paper's table, and on another the network often predicts one class.
func (s *Settings) Configurations() []classifier.Configuration {
	return slices.DeleteFunc([]classifier.Configuration{classifier.Clamped, classifier.Standardized},
		func(c classifier.Configuration) bool {
			if s.Protocols != nil {
				return !slices.Contains(s.Protocols, c.Name)
			}
			return s.File != "" && !c.Standardize
		})
}

// usualLambdas has the values of λ in each configuration that has a name.
var usualLambdas = map[string][]float64{
	classifier.Clamped.Name: {10, 100, 1000}, classifier.Standardized.Name: {0.1, 1, 10}, classifier.Convex.Name: {100},
}

// LambdasOf returns the values of λ in a configuration.
func (s *Settings) LambdasOf(c classifier.Configuration) []float64 {
	if s.Lambdas != nil {
		return s.Lambdas
	}
	return usualLambdas[c.Name]
}

// searchEpochCost is what an epoch of the paper's direct search costs at its usual
// settings: 10 polls of 16 pairs for p, and one of 10 pairs for θ. A poll for θ that fails adds to it.
const searchEpochCost = 10*2*16 + 2*10

// limitOf returns the paper's epochs for a method that the paper defines, and the cost of direct search for any other.
func (s *Settings) limitOf(m methods.Method) methods.Limit {
	switch m.Role {
	case methods.PaperSearch:
		return methods.Limit{Epochs: s.SearchEpochs}
	case methods.PaperBaseline:
		return methods.Limit{Epochs: s.GDAEpochs}
	}
	return methods.Limit{Budget: searchEpochCost * s.SearchEpochs}
}
