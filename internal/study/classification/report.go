package classification

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

// The sections of the paper that make claims about the classifier.
const (
	Experiment = "Section 6.1"
	Setup      = "Appendix D.1"
)

// Margin is the least difference in test error that would matter.
const Margin = 0.01

// CostNote explains an axis of cost.
var CostNote = fmt.Sprintf("Cost counts values of the game, and one player's gradient counts as %d. ",
	methods.GradientCost)

// Heading says in plain words what a protocol is.
func Heading(p classifier.Protocol) string {
	switch {
	case p.Name == classifier.Clamped().Name:
		return "clamped: raw features, and the loss as PyTorch computes it"
	case p.Name == classifier.Standardized().Name:
		return "standardized: scaled features, and an exact loss"
	case p.Mean:
		return p.Name + ": raw features, and the mean for the paper's sum"
	}
	return p.Name
}

// ErrorGap is the comparison behind the paper's main claim.
func ErrorGap() report.Comparison {
	return report.Comparison{
		Quantity: "GDA's test error minus that of direct search", Side: report.Above, Margin: Margin,
	}
}

// Diverged counts the runs that diverged.
func Diverged(runs results.Table) int { return runs.Where("status", harness.Diverged).Len() }

// Unfit says why the runs of a method can bear no verdict, or returns "" if they can.
func (s *Study) Unfit(runs results.Table) string {
	if runs.Len() == 0 {
		return ""
	}
	label := report.Capital(methods.Named(runs.Strings("method")[0]).Label)
	switch {
	case Diverged(runs) == runs.Len():
		return label + " diverged in every run."
	case runs.Mean("error") >= (1-Margin)*s.MajorityError():
		return label + " is no better than always predicting the larger class."
	}
	return ""
}

// Notes returns the paragraphs about a user's table and its tuning, which open a report.
func (s *Study) Notes() (notes []string) {
	if s.File != "" {
		notes = s.Paragraphs()
	}
	if s.File != "" && s.TuningFile == "" {
		notes = append(notes, "Every method has the settings that were tuned for the paper's table, "+
			"not for this one. cmd/tune makes a table of settings for -tuning.")
	}
	if s.Validate {
		notes = append(notes,
			"This is a tuning run: every error is that of a validation fold, and no test fold was used.")
	}
	return notes
}

// Drawn returns the protocols that the figures show: the headline ones that have runs, or else any that have.
func (s *Study) Drawn(runs results.Table) []classifier.Protocol {
	absent := func(p classifier.Protocol) bool { return runs.Where("protocol", p.Name).Len() == 0 }
	if headline := slices.DeleteFunc(s.Headline(), absent); len(headline) > 0 {
		return headline
	}
	if others := slices.DeleteFunc(s.AllProtocols(), absent); len(others) > 0 {
		return others
	}
	return s.Headline()
}
