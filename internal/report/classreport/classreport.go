// Package classreport is the parts that the reports of robust and replication share.
package classreport

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

// The sections of the paper that make claims about the classifier.
const (
	Experiment = "Section 6.1"
	Appendix   = "Appendix D.1"
)

// Margin is the least difference in test error that would matter.
const Margin = 0.01

// CostNote explains an axis of cost.
var CostNote = fmt.Sprintf("Cost counts values of the game, and one player's gradient counts as %d. ",
	methods.GradientCost)

// Results is those of an experiment on the classifier.
type Results struct{ report.Results }

// Configurations returns the names of those in runs.csv. The first is the one in which the paper's claims are judged.
func (r Results) Configurations() []string {
	return slices.Sorted(slices.Values(r.Values(results.Own, "protocol")))
}

// Features says in plain words what a configuration trains on.
func Features(configuration string) string {
	if configuration == classifier.Clamped.Name {
		return "unscaled features"
	}
	return "standardized features"
}

// Lambdas returns the values of λ in a configuration.
func (r Results) Lambdas(configuration string) []string {
	return r.Values(results.Own, "lambda", "protocol", configuration)
}

// Middle returns the middle one.
func (r Results) Middle(configuration string) string {
	lambdas := r.Lambdas(configuration)
	return append(lambdas, "")[len(lambdas)/2]
}

// Training returns what all runs share.
func (r Results) Training() classifier.Training {
	return report.GameOf[classifier.Game](append(r.Series, plan.Series{})[0]).Training
}

// Tuned returns the matching series of a table that have their tuned hyperparameters.
func (r Results) Tuned(table string, pairs ...string) []report.Series {
	return slices.DeleteFunc(r.Select(table, pairs...), func(s report.Series) bool { return !s.Tuned })
}

// Method returns the first of them, for one method.
func (r Results) Method(table, method string, pairs ...string) report.Series {
	return append(r.Tuned(table, append(pairs, "method", method)...), report.Series{})[0]
}

// Error compares test errors on the folds that two methods share. Its intervals allow for training sets that overlap.
func (r Results) Error() report.Measure {
	m := report.Measure{
		Name: "test error", Column: "error", Worst: 1, Pair: []string{"fold"},
		Overlap: 1 / float64(max(r.Training().Folds-1, 1)),
	}
	if len(r.Series) > 0 && r.Series[0].Count("replication") > 0 {
		m.Pair = []string{"replication", "fold"}
	}
	return m
}

// Lower judges the paper's main claim in a configuration.
func (r Results) Lower(claim report.Claim, configuration string) report.Claim {
	gap := report.Comparison{
		Quantity: "GDA's test error minus that of direct search", Side: report.Above, Margin: Margin,
	}
	unfit := ""
	for _, lambda := range r.Lambdas(configuration) {
		ds := r.Method(results.Own, methods.DS, "protocol", configuration, "lambda", lambda)
		gda := r.Method(results.Own, methods.PaperGDA, "protocol", configuration, "lambda", lambda)
		unfit = cmp.Or(unfit, r.Unfit(ds), r.Unfit(gda))
		gap.Add("at λ = "+lambda, r.Error().Gap(gda.Attempts, ds.Attempts))
	}
	return claim.Judged(gap).Unless(unfit)
}

// Contrasts compares the methods at the middle λ of each configuration.
func (r Results) Contrasts() (all []report.Contrast) {
	for _, configuration := range r.Configurations() {
		name := cmp.Or(r.Data.File, "wdbc")
		if len(r.Configurations()) > 1 {
			name += ", " + configuration
		}
		series := slices.DeleteFunc(r.Tuned(results.Own, "protocol", configuration), func(s report.Series) bool {
			return s.Key.Get("lambda") != r.Middle(configuration) && s.Key.Get("lambda") != ""
		})
		all = append(all, r.Error().Contrasts(name, methods.DS, report.Attempts(series)...)...)
	}
	return all
}

// Learns reports whether the mean training error of a series is below half that of a constant output.
func (r Results) Learns(s report.Series) bool {
	return s.Runs.Mean("train_error") < r.Data.MajorityError()/2
}

// MeanError writes the mean test error of a series, and how many of its runs diverged.
func MeanError(s report.Series) string { return s.Counting(report.Fixed(s.Runs.Mean("error"), 3)) }

// Unfit says why a series can bear no verdict, or returns "" if it can.
func (r Results) Unfit(s report.Series) string {
	subject := fmt.Sprintf("At λ = %v, %s", report.GameOf[classifier.Game](s.Series).Lambda, s.Method.Label)
	switch {
	case s.Runs.Len() == 0:
	case s.Diverged() == s.Runs.Len():
		return subject + " diverged in every run."
	case s.Runs.Mean("error") >= (1-Margin)*r.Data.MajorityError():
		return subject + " is no better than always predicting the larger class."
	}
	return ""
}

// Notes says if the errors are not those of test folds.
func (r Results) Notes() []string {
	if r.Training().Validate {
		return []string{"Every error here is that of a validation fold, and no test fold was used."}
	}
	return nil
}
