package main

import (
	"cmp"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	runs := t["runs"].Without("status", harness.Failed)
	curves := t["curves"]
	study := t["initialisations"].Without("status", harness.Failed)
	r := report.Report{
		Title: "Robust classification: " + s.Name(),
		Intro: append(s.Intro(), "This is the paper's experiment, on one split into folds. "+
			"One split can seldom decide between two methods, "+
			"so the experiment replication repeats it, and judges the paper's other claims too."),
		Figures: []report.Figure{
			s.errorFigure(runs), s.convergenceFigure(runs, curves), s.initialisationFigure(runs, study),
		},
		Summaries: []report.Summary{errorSummary(runs)},
	}
	if r.Needs(runs, "objective", "the figures and the summary of the game's objective") {
		r.Figures = append(r.Figures, s.objectiveFigure(runs, curves, "epoch"), s.objectiveFigure(runs, curves, "cost"))
		r.Summaries = append(r.Summaries, summarise(runs.Without("lambda", ""),
			"How far the runs are from solving the game, as means over folds. "+classifier.GameNote,
			classifier.GameHeader, classifier.GameCells))
		r.Intro = append(r.Intro, s.earlyStopping(runs)...)
	}
	for _, p := range s.Protocols {
		s.outperforms(&r, p, runs.Where("protocol", p.Name))
	}
	return r
}

// summarise returns a row for each method and setting.
func summarise(runs results.Table, title string, header []string, cells func(results.Table) []string) report.Summary {
	sum := report.Summary{Title: title}
	sum.Add(append([]string{"protocol", "λ", "method", "lr"}, header...)...)
	for key, own := range runs.Split("protocol", "lambda", "method", "lr") {
		sum.Add(append([]string{key[0], cmp.Or(key[1], "-"), key[2], cmp.Or(key[3], "-")}, cells(own)...)...)
	}
	return sum
}

func errorSummary(runs results.Table) report.Summary {
	return summarise(runs,
		"Test error, as the mean over folds. Diverged runs are included, at their last finite weights.",
		[]string{"error", "sd", "positive", "negative", "diverged", "evaluations"}, func(own results.Table) []string {
			mean := func(column string, decimals int) string {
				return report.Fixed(classifier.Mean(own, column), decimals)
			}
			return []string{
				mean("error", 4), report.Fixed(stats.StdDev(own.Floats("error")), 3), mean("error_positive", 3),
				mean("error_negative", 3),
				fmt.Sprintf("%d/%d", classifier.Diverged(own), own.Len()), mean("evaluations", 0),
			}
		})
}

// earlyStopping sets direct search beside GDA's rates, in each game.
func (s *settings) earlyStopping(runs results.Table) (paragraphs []string) {
	for key, game := range runs.Without("lambda", "").Split("protocol", "lambda") {
		var contenders []classifier.Contender
		for _, e := range s.series() {
			contenders = append(contenders, classifier.Contender{Name: e.style.Label, Runs: e.in(game)})
		}
		if said := classifier.EarlyStopping(key[0]+" with λ = "+key[1], contenders, "fold"); said != "" {
			paragraphs = append(paragraphs, said)
		}
	}
	return paragraphs
}

func (s *settings) outperforms(r *report.Report, p classifier.Protocol, runs results.Table) {
	c := report.NewClaim(p.Section(classifier.Experiment),
		"On one split, direct search has a lower test error than GDA at every λ ("+p.Describe()+")",
		"At each λ, take GDA's test error minus that of direct search. GDA has the rate that did best in validation. "+
			"The 95% interval is paired by fold, with Nadeau and Bengio's correction for overlapping training sets. "+
			"The claim holds if every interval is above zero. It does not hold if one of the others rules out a "+
			"gap of 0.01.")
	skipped := 0
	for _, lambda := range p.Lambdas {
		own := runs.Where("lambda", results.Number(lambda))
		rate := results.Number(s.Rate(p, lambda, s.Rates))
		ds := own.Where("method", "ds")
		gda := own.Where("method", "gda", "lr", rate)
		ds, gda = classifier.Shared(ds, gda, "fold"), classifier.Shared(gda, ds, "fold")
		reason := classifier.NoVerdict(fmt.Sprintf("%s with λ = %v", p.Name, lambda),
			classifier.Contender{Name: "direct search", Runs: ds}, classifier.Contender{Name: "GDA", Runs: gda})
		if reason != "" {
			r.Omitted = append(r.Omitted, reason)
			skipped++
			continue
		}
		if ds.Len() == 0 {
			c.Check(false, false, fmt.Sprintf("λ = %v: no fold has runs of both methods.", lambda))
			continue
		}
		gap := stats.FoldInterval(results.Differences(gda, ds, "fold", "error"), s.Folds)
		evidence := fmt.Sprintf("At λ = %v, direct search has %.3f, and GDA %.3f at lr %s; gap %v.",
			lambda, classifier.Mean(ds, "error"), classifier.Mean(gda, "error"), rate, gap)
		c.Positive(gap, classifier.Margin, evidence)
		if lambda == p.Middle() {
			c.Finding = evidence
		}
	}
	if skipped < len(p.Lambdas) {
		r.Claims = append(r.Claims, c)
	}
}
