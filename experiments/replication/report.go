package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	r := report.Report{Title: "Does direct search beat GDA? " + s.Name(), Intro: append(s.Intro(), s.design()...)}
	finished := func(table string) results.Table { return t[table].Without("status", harness.Failed) }
	if r.Needs(t["ladder"], "error", "the ladder from the printed game, and the verdicts on the objective") {
		s.reportLadder(&r, finished("ladder"))
	}
	var protocols []protocolRuns
	for _, p := range s.Protocols {
		own := func(table string) results.Table { return finished(table).Where("protocol", p.Name) }
		a := protocolRuns{s, p, own("runs"), own("initialisations"), own("objectives")}
		a.judge(&r)
		protocols = append(protocols, a)
		if answer := a.answer(); answer != "" {
			r.Answers = append(r.Answers, answer)
		}
	}
	r.Figures = append(r.Figures, s.costFigure(protocols, t["curves"]), s.replicationFigure(protocols),
		s.startFigure(protocols))
	r.Summaries = append(r.Summaries, summary(protocols), generalisation(protocols), startSummary(protocols))
	return r
}

func (s *settings) design() []string {
	return []string{
		fmt.Sprintf("Each of the %d replications has a fresh split into %d folds, fresh initial weights and fresh "+
			"seeds, which all methods share. ", s.Replications, s.Folds) +
			"The default of five was chosen after eight had given the same verdicts. " +
			"Each method has the best of its candidates in validation. That uses another split, but of the same rows.",
		"The protocol standardized has the paper's sum, and scales each feature by the training fold, " +
			"which the paper leaves open. " +
			"The protocol raw has the features as they are. It replaces the sum by the mean and starts from tiny " +
			"weights, so it judges no claim of the paper.",
		"The paper's two methods run for the paper's epochs. Every other method may spend what direct search does. " +
			"The further baselines run on fewer folds, to save time. Two methods are compared only on " +
			"folds that both have run.",
		"There are two questions. The verdicts say whether a gap replicates: whether it shows again on this table, " +
			"with other folds and seeds. " +
			"Whether it would generalise to new rows, such as new patients, is a harder question, " +
			"since every replication meets the same rows. " +
			"A table under Results answers that one.",
	}
}

// answer says in plain words what happened at the middle λ.
func (a protocolRuns) answer() string {
	runs := common(a.atMiddle())
	var contenders []classifier.Contender
	var errors, unfit []string
	for key, own := range runs.Split("method") {
		label := a.Method(key[0]).Label
		if reason := classifier.Unfit(own); reason != "" {
			unfit = append(unfit, report.Capital(label)+" "+reason+".")
			continue
		}
		contenders = append(contenders, classifier.Contender{Name: label, Runs: own})
		errors = append(errors, fmt.Sprintf("%.3f for %s", classifier.Mean(own, "error"), label))
	}
	where := fmt.Sprintf("%s with λ = %v", a.protocol.Name, a.protocol.Middle())
	var sentences []string
	if len(errors) > 0 {
		sentences = append(sentences,
			fmt.Sprintf("Under %s, on the %d folds that every method has run, the mean test error is %s.",
				where, countFolds(runs), strings.Join(errors, ", ")))
	} else if len(unfit) > 0 {
		sentences = append(sentences, "Under "+where+", no method has learned to tell the classes apart.")
	}
	sentences = append(sentences, unfit...)
	sentences = append(sentences, classifier.EarlyStopping(where, contenders, foldColumns...))
	return strings.TrimSpace(strings.Join(sentences, " "))
}

func summary(protocols []protocolRuns) report.Summary {
	sum := report.Summary{
		Title: "Means over each method's own folds, whose number the column diverged shows. " + classifier.GameNote,
	}
	sum.Add(slices.Concat([]string{"protocol", "method", "λ", "test error"}, classifier.GameHeader,
		[]string{"stuck", "diverged", "evaluations"})...)
	for _, a := range protocols {
		for key, own := range a.runs.Split("method", "lambda") {
			sum.Add(slices.Concat([]string{
				a.protocol.Name, key[0], key[1], report.Fixed(classifier.Mean(own, "error"), 4),
			}, classifier.GameCells(own), []string{
				classifier.Percent(own, "one_class"), fmt.Sprintf("%d/%d", classifier.Diverged(own), own.Len()),
				report.Fixed(classifier.Mean(own, "evaluations"), 0),
			})...)
		}
	}
	return sum
}

// favours says which side an interval for a rival's error minus that of direct search is on.
func favours(gap stats.Interval, rival string) string {
	switch {
	case gap.Low > 0:
		return "yes, for direct search"
	case gap.High < 0:
		return "yes, for " + rival
	}
	return "open"
}

func generalisation(protocols []protocolRuns) report.Summary {
	sum := report.Summary{Title: "Does a gap replicate, and would it generalise? The gap is the rival's test error " +
		"minus that of direct search. " +
		"The first 95% interval is over replications. The second is over all folds, with Nadeau and Bengio's " +
		"correction for their overlapping training sets, " +
		"and more replications hardly narrow it."}
	sum.Add("protocol", "λ", "rival", "folds", "gap on this table", "replicates", "gap on new rows", "generalises")
	for _, a := range protocols {
		contests := a.againstGDA(a.runs)
		for _, name := range a.Methods {
			if name != "ds" && name != "gda" {
				contests = append(contests, a.pair("ds", name))
			}
		}
		for _, k := range contests {
			if k.folds() == 0 || k.noVerdict() != "" {
				continue
			}
			var all []float64
			for _, replication := range k.own.Runs.Distinct("replication") {
				all = append(all, k.gaps(replication, "error", identity)...)
			}
			here := k.errorGap()
			elsewhere := stats.FoldInterval(all, a.Folds)
			sum.Add(a.protocol.Name, results.Number(k.lambda), k.rival.Name, results.Int(k.folds()),
				here.With(4), favours(here, k.rival.Name), elsewhere.String(), favours(elsewhere, k.rival.Name))
		}
	}
	return sum
}
