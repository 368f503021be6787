// Package classifier is the robust classification game of the paper's Section
// 6.1, which the experiments robust and replication share.
package classifier

import (
	"fmt"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
)

// Training is the settings that every run shares. The paper states all but Validate.
type Training struct {
	Folds  int
	Hidden int
	// SearchEpochs and GDAEpochs are the epochs of the paper's two methods.
	SearchEpochs, GDAEpochs int
	// Validate sets each test fold aside, and scores on the next fold in its
	// place. Settings are tuned this way.
	Validate bool
}

// Protocol is the settings that the paper does not give, on which the outcome depends.
type Protocol struct {
	Name string
	// Lambdas is left open by the paper.
	Lambdas []float64
	// Standardize scales each feature by the training fold. It is left open.
	Standardize bool
	// Mean divides the weighted sum of the losses by the number of rows. It is an aid:
	// the paper prints the sum.
	Mean bool
	// Slope is that of LeakyReLU below zero. It is left open.
	Slope float64
	// Initial is the range of the initial weights, with zero biases. Zero means
	// the usual 1/√fan-in for both. It is left open.
	Initial float64
}

// Describe returns the protocol's name, and says so if it contradicts the paper.
func (p Protocol) Describe() string {
	if p.Mean {
		return p.Name + ", with the mean for the paper's sum"
	}
	return p.Name
}

// Section returns the section of the paper whose claim the protocol can judge. One
// that contradicts the paper answers only questions of ours.
func (p Protocol) Section(section string) string {
	if p.Mean {
		return report.Ours
	}
	return section
}

// Middle returns the middle value of λ.
func (p Protocol) Middle() float64 { return p.Lambdas[len(p.Lambdas)/2] }

// LambdasOf returns the values of λ at which a method is tuned and replicated:
// all for the paper's two methods, and the middle one for the others.
func (p Protocol) LambdasOf(method string) []float64 {
	if method == "ds" || method == "gda" {
		return p.Lambdas
	}
	return []float64{p.Middle()}
}

// Study is the settings that both experiments have.
type Study struct {
	Training
	Protocols []Protocol
	Methods   []string
	Source
	Choices
}

// NewStudy returns the defaults of an experiment.
func NewStudy(experiment string) Study {
	return Study{
		Training: Training{Folds: 10, Hidden: 50, SearchEpochs: 2000, GDAEpochs: 10_000},
		Protocols: []Protocol{
			{Name: "raw", Lambdas: []float64{0.005, 0.05, 0.5}, Mean: true, Slope: 0.1, Initial: 0.0005},
			{Name: "standardized", Lambdas: []float64{0.1, 1, 10}, Standardize: true, Slope: 0.01},
		},
		Methods: methods.Joining(experiment, methods.Values, methods.Gradients),
	}
}

// Shrink sets the defaults of -quick.
func (s *Study) Shrink() { s.Folds, s.SearchEpochs, s.GDAEpochs = 3, 100, 300 }

// Flags binds the settings to flags.
func (s *Study) Flags(f *cli.Flags) {
	f.Count(&s.Folds, "folds", 2, "folds")
	f.Choices(&s.Methods, "methods", methods.Offering(methods.Values, methods.Gradients), "methods to run")
	f.BoolVar(&s.Validate, "validate", s.Validate,
		"for tuning: leave each test fold untouched and score on a training fold that is held out")
	f.Under(cli.Method)
	f.Count(&s.Hidden, "hidden", 1, "hidden units")
	f.Count(&s.SearchEpochs, "epochs", 1,
		"epochs of direct search, whose cost is the budget of every method that the paper does not define")
	f.Count(&s.GDAEpochs, "gda-epochs", 1, "epochs of the paper's GDA")
	f.EachNumbers("lambda", "values of λ (default: each protocol's own)", func(lambdas []float64) {
		for i := range s.Protocols {
			s.Protocols[i].Lambdas = lambdas
		}
	})
	s.Source.Flags(f)
	s.flags(f)
}

// Recipe spells out what a run depends on, beside its key.
func (s *Study) Recipe(seed uint64, p Protocol, settings string) string {
	p.Lambdas = nil // other values of λ do not bear on a run
	return fmt.Sprintf("%d %s %+v %+v %s", seed, s.Data.Checksum, s.Training, p, settings)
}

// Seconds guesses the time of a run on one core, from timed runs on the paper's table.
func (s *Study) Seconds(method string) float64 {
	const perSearchEpoch, perGradientEpoch, paperSize = 1.5e-4, 5e-5, 569 * 40
	size := float64(s.Data.Rows*(s.Data.Features+10)) / paperSize
	m := methods.Named(method)
	if m.Needs == methods.Values {
		return size * perSearchEpoch * float64(s.SearchEpochs)
	}
	limit := s.LimitOf(m)
	return size * perGradientEpoch * float64(limit.Epochs+limit.Budget/(2*methods.GradientCost))
}
