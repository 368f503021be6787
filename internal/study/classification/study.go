// Package classification is the settings, flags and tables that the experiments robust and replication share.
package classification

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/features"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/table"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// Study is the settings that both experiments have.
type Study struct {
	classifier.Training
	Protocols []classifier.Protocol
	// Lambdas, if set, has replaced the values of λ in every protocol.
	Lambdas []float64 `json:",omitzero"`
	study.Selection
	table.Source
	Choices
}

// NewStudy returns the defaults of an experiment.
func NewStudy(experiment string) Study {
	return Study{
		Training:  classifier.PaperTraining(),
		Protocols: []classifier.Protocol{classifier.Raw(), classifier.Standardized(), classifier.Clamped()},
		Selection: study.Select(experiment, methods.Values, methods.Gradients),
	}
}

// The limits of the network's size, and of that times the pairs in a poll, as memory sets them.
const mostHidden, mostHiddenTimesPairs = 10_000, 1_000_000

// Check reports flags that do not go together.
func (s *Study) Check() error {
	if s.Hidden*s.Pairs > mostHiddenTimesPairs {
		return fmt.Errorf("-hidden times -pairs is %d; lower one, so that it is at most %d",
			s.Hidden*s.Pairs, mostHiddenTimesPairs)
	}
	return s.Selection.Check()
}

// Shrink sets the defaults of -quick.
func (s *Study) Shrink() { s.Folds, s.SearchEpochs, s.GDAEpochs = 3, 100, 300 }

// Flags binds the settings to flags.
func (s *Study) Flags(f *cli.Flags) {
	f.Count(&s.Folds, "folds", 2, "folds")
	s.Selection.Flags(f)
	f.BoolVar(&s.Validate, "validate", s.Validate,
		"for tuning: leave each test fold untouched and score on a training fold that is held out")
	f.Under(cli.Method)
	f.Count(&s.Hidden, "hidden", 1, "hidden units")
	f.Limit("hidden", mostHidden)
	f.Count(&s.SearchEpochs, "epochs", 1,
		"epochs of direct search, whose cost is the budget of every method that the paper does not define")
	f.Count(&s.GDAEpochs, "gda-epochs", 1, "epochs of the paper's GDA")
	f.EachNumbers("lambda", "values of λ (default: each protocol's own)", func(lambdas []float64) {
		s.Lambdas = lambdas
		s.Protocols = s.withLambdas(s.Protocols)
	})
	s.Source.Flags(f)
	s.flags(f)
}

func (s *Study) withLambdas(protocols []classifier.Protocol) []classifier.Protocol {
	for i := 0; i < len(protocols) && s.Lambdas != nil; i++ {
		protocols[i].Lambdas = s.Lambdas
	}
	return protocols
}

// Ladder returns the protocols that lead from the plainest reading to standardized and to raw.
func (s *Study) Ladder() []classifier.Protocol { return s.withLambdas(classifier.Ladder()) }

// Convex returns the protocol whose optimum is known.
func (s *Study) Convex() classifier.Protocol {
	return s.withLambdas([]classifier.Protocol{classifier.Convex()})[0]
}

// Has reports whether a protocol is one of the study's own.
func (s *Study) Has(protocol string) bool {
	return slices.ContainsFunc(s.Protocols, func(p classifier.Protocol) bool { return p.Name == protocol })
}

// AllProtocols returns the study's own protocols, and then the others that have a name.
func (s *Study) AllProtocols() []classifier.Protocol {
	others := slices.DeleteFunc(append(s.Ladder(), s.Convex()), func(p classifier.Protocol) bool {
		return s.Has(p.Name)
	})
	return slices.Concat(s.Protocols, others)
}

// Suits reports whether a protocol runs on the table unasked. Those on raw features are
// made for the scale of the paper's table, and on another they often predict one class.
func (s *Study) Suits(p classifier.Protocol) bool { return s.File == "" || p.Standardize }

// Headline returns the protocols on which the paper's claims are drawn and judged.
func (s *Study) Headline() (protocols []classifier.Protocol) {
	for _, p := range slices.Backward(s.Protocols) {
		if !p.Mean && s.Suits(p) {
			protocols = append(protocols, p)
		}
	}
	return protocols
}

// Judged reports whether a protocol is the one under which all of the paper's claims are judged.
func (s *Study) Judged(p classifier.Protocol) bool { return p.Name == s.Headline()[0].Name }

// Recipe spells out what a run depends on, beside its key.
func (s *Study) Recipe(seed uint64, p classifier.Protocol, settings string) string {
	// The first six settings are spelled as in the folders of earlier releases, which -beside then recognises.
	first := fmt.Sprintf("{Name:%s Lambdas:[] Standardize:%t Mean:%t Slope:%v Initial:%v}",
		p.Name, p.Standardize, p.Mean, p.Slope, p.Initial)
	rest := fmt.Sprint(p.UnitRange, p.Loss, p.Normal, p.Glorot, p.Swapped, p.NonNegative, p.Convex)
	if rest == fmt.Sprint(false, nn.Numerics(""), 0, false, false, false, 0) {
		rest = ""
	}
	return fmt.Sprintf("%d %s %+v %s%s %s", seed, s.Data.Checksum, s.Training, first, rest, settings)
}

// Seconds guesses the time of a run on one core, from timed runs on the paper's table.
func (s *Study) Seconds(m methods.Method) float64 {
	const perSearchEpoch, perGradientEpoch, paperSize = 1.5e-4, 5e-5, 569 * 40
	size := float64(s.Data.Rows*(s.Data.Features+10)) / paperSize
	if m.Needs == methods.Values {
		return size * perSearchEpoch * float64(s.SearchEpochs)
	}
	limit := s.LimitOf(m)
	return size * perGradientEpoch * float64(limit.Epochs+limit.Budget/(2*methods.GradientCost))
}

// Load reads the table, and says what it holds.
func (s *Study) Load(log io.Writer) (data.Table, error) {
	t, err := s.Read(log, s.folding())
	if caution := scaleCaution(t); caution != "" {
		s.Data.Cautions = append(s.Data.Cautions, caution)
		fmt.Fprintf(log, "  Caution: %s.\n", caution)
	}
	return t, err
}

// scaleCaution names the features that are too large for the protocols on raw features, or returns "".
func scaleCaution(t data.Table) string {
	// The paper's largest feature is about 1,000. At ten times that, GDA diverges at all its rates.
	const tooLarge = 1e4
	if len(t.Rows) == 0 {
		return ""
	}
	var large []string
	m := features.MomentsOf(t.Rows)
	for c, name := range t.Features {
		if size := max(math.Abs(m.Mean[c]), m.Deviation[c]); size >= tooLarge {
			large = append(large, fmt.Sprintf("%s (about %.0e)", datafile.Clip(name), size))
		}
	}
	if len(large) == 0 {
		return ""
	}
	return "the scale of " + datafile.List(large) + " is too large for the protocols on raw features, " +
		"whose runs may diverge or predict one class; rescale it before you ask for one of them"
}

func (s *Study) folding() table.Folding {
	if s.Validate {
		return table.Folding{Folds: s.Folds, Fewest: 3}
	}
	return table.Folding{Folds: s.Folds, Fewest: 2}
}
