package classification

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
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
		return "clamped: raw features, and PyTorch's loss"
	case p.Name == classifier.Standardized().Name:
		return "standardized: scaled features, and an exact loss"
	case p.Mean:
		return p.Name + ": raw features, and the mean for the paper's sum"
	}
	return p.Name
}

// OverReplications compares test errors on the folds that two methods share, with the replication as the unit.
var OverReplications = study.Measure{
	Name: "test error", Column: "error", Worst: 1, Pair: []string{"replication", "fold"},
}

// OverFolds does so within one split. Its interval allows for the overlap of the training sets.
func (s *Study) OverFolds() study.Measure {
	m := OverReplications
	m.Pair = []string{"fold"}
	m.Interval = func(gaps []float64) stats.Interval { return stats.FoldInterval(gaps, s.Folds) }
	return m
}

// Lower judges the paper's main claim under a protocol. contenders returns the series of its two methods in a game.
func (s *Study) Lower(
	claim report.Claim, t harness.Tables, p classifier.Protocol, m study.Measure,
	contenders func(Game) (ds, gda Series),
) report.Claim {
	gap := report.Comparison{
		Quantity: "GDA's test error minus that of direct search", Side: report.Above, Margin: Margin,
	}
	unfit := ""
	for _, lambda := range p.Lambdas {
		ds, gda := contenders(Game{Protocol: p, Lambda: lambda})
		unfit = cmp.Or(unfit, s.Unfit(ds.Runs(t)), s.Unfit(gda.Runs(t)))
		gap.Add(fmt.Sprint("λ = ", lambda), m.Gap(gda.Attempts(t), ds.Attempts(t)))
	}
	return claim.Judged(gap).Unless(unfit)
}

// Contrasts compares the series of each method at the middle λ of each protocol that the figures show.
func (s *Study) Contrasts(t harness.Tables, m study.Measure, contest func(Game) []Series) (all []report.Contrast) {
	drawn := s.Drawn(t["runs"])
	for _, p := range drawn {
		name := cmp.Or(s.File, "wdbc")
		if len(drawn) > 1 {
			name += ", " + p.Name
		}
		var entrants []results.Table
		for _, e := range contest(Middle(p)) {
			entrants = append(entrants, e.Attempts(t))
		}
		all = append(all, m.Contrasts(name, methods.DS, entrants...)...)
	}
	return all
}

// Learns reports whether the mean training error of some runs is below half that of a constant output.
func (s *Study) Learns(runs results.Table) bool {
	return runs.Mean("train_error") < s.MajorityError()/2
}

// MeanError writes the mean test error of some runs, and how many of them diverged.
func MeanError(runs results.Table) string {
	cell := report.Fixed(runs.Mean("error"), 3)
	if n := Diverged(runs); n > 0 {
		cell += fmt.Sprintf(" (%d diverged)", n)
	}
	return cell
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
		notes = append(notes, "Every built-in method has the settings that were tuned for the paper's table, "+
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
