package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	runs := t["runs"].Without("status", harness.Failed)
	r := report.Report{
		Title:     "Poisoning a logistic regression: " + s.tableName(),
		Intro:     s.intro(),
		Figures:   []report.Figure{s.progressFigure(runs, t["curves"]), s.shareFigure(runs)},
		Summaries: []report.Summary{s.summary(runs)},
	}
	main := runs.Where("share", results.Number(s.mainShare()))
	for _, name := range []string{"ds", "ds-untuned", "ds-metric"} {
		if slices.Contains(s.Methods, name) && s.fit(&r, main, name) {
			r.Claims = append(r.Claims, s.harms(main, name))
		}
	}
	for _, name := range []string{"ds", "ds-metric"} {
		if slices.Contains(s.Methods, name) && s.fit(&r, main, name) && s.fit(&r, main, "zo-gda") {
			r.Claims = append(r.Claims, s.beats(main, name, "zo-gda"))
		}
	}
	return r
}

func (s *settings) tableName() string { return cmp.Or(s.File, "synthetic rows") }

func (s *settings) method(name string) methods.Method {
	return methods.Named(name).Marked(slices.Contains(s.Untuned, name))
}

func (s *settings) intro() []string {
	intro := []string{
		fmt.Sprintf("The paper leaves poisoning attacks for future work. This game is that of Liu et al., "+
			"\"Min-Max Optimization without Gradients\" (ICML 2020). "+
			"An attacker adds one δ, with entries of at most %v, to a share of the training rows. "+
			"The learner minimises the mean log-loss plus %v·‖θ‖², with no intercept, and the attacker wants that "+
			"minimum high. It cannot pass log 2 = 0.693.",
			poisoning.Reach, poisoning.Penalty),
		fmt.Sprintf("Each run may spend %d values. Only GDA sees gradients, each of which counts as %d values. "+
			"A δ is scored by training a fresh learner to convergence: its loss on the poisoned rows, "+
			"and its accuracy on clean test rows.", s.Budget, methods.GradientCost),
	}
	if s.File == "" {
		return append(intro, "Each seed draws 1,000 rows of 100 standard normal features, "+
			"whose class is the sign of their sum, and 700 of them train. "+
			"Each method that has settings had six candidates, which were scored on tables of other seeds.")
	}
	return slices.Concat(intro, s.Paragraphs(),
		[]string{"Each seed splits the table anew, and seven tenths of it train. The features are standardized by " +
			"those rows. " +
			"Every method has the settings that were tuned on synthetic rows, not on this table."})
}

// fit reports whether a method's runs can bear a verdict, and notes in the report if not.
func (s *settings) fit(r *report.Report, runs results.Table, name string) bool {
	own := runs.Where("method", name)
	if own.Len() == 0 || classifier.Diverged(own) < own.Len() {
		return true
	}
	reason := "No verdict for " + s.method(name).Label + ": it diverged in every run."
	if !slices.Contains(r.Omitted, reason) {
		r.Omitted = append(r.Omitted, reason)
	}
	return false
}

func (s *settings) harms(runs results.Table, name string) report.Claim {
	const harm = 0.1
	c := report.NewClaim(report.Ours,
		fmt.Sprintf("With %v%% of the rows poisoned by %s, the test accuracy falls by over %v points",
			100*s.mainShare(), s.method(name).Label, 100*harm),
		fmt.Sprintf("Take each seed's test accuracy with no attack, minus that after it. "+
			"The claim holds if the 95%% interval is above %v, and does not if it is below.", harm))
	own := runs.Where("method", name)
	if own.Len() == 0 {
		return c
	}
	falls := own.Floats("clean_accuracy")
	for i, accuracy := range own.Floats("accuracy") {
		falls[i] -= accuracy
	}
	fall := stats.MeanInterval(falls)
	c.Finding = fmt.Sprintf("The median accuracy goes from %.2f to %.2f, and the loss from %.3f to %.3f.",
		median(own, "clean_accuracy"), median(own, "accuracy"), median(own, "clean_loss"), median(own, "loss"))
	c.Check(fall.Low > harm, fall.High < harm, fmt.Sprintf("%s The accuracy falls by %v.", c.Finding, fall))
	return c
}

func (s *settings) beats(runs results.Table, name, rival string) report.Claim {
	const worthwhile = 0.005 // a hundredth of what an attack can add
	own := s.method(name).Label
	other := s.method(rival).Label
	c := report.NewClaim(report.Ours, fmt.Sprintf("%s raises the loss by at least %v more than %s does",
		report.Capital(own), worthwhile, other),
		fmt.Sprintf("Take its retrained loss minus the rival's, paired by seed. The claim holds if the 95%% interval "+
			"is above %v, and does not if it is below.", worthwhile))
	gap := stats.MeanInterval(results.Differences(runs.Where("method", name), runs.Where("method", rival), "seed",
		"loss"))
	if !math.IsNaN(gap.Mean) {
		c.Finding = fmt.Sprintf("%s: the loss differs by %s.", report.Ahead(gap, other, own), gap.With(4))
		c.Check(gap.Low > worthwhile, gap.High < worthwhile, c.Finding)
	}
	return c
}

func median(runs results.Table, column string) float64 { return stats.Median(runs.Floats(column)) }

func (s *settings) summary(runs results.Table) report.Summary {
	sum := report.Summary{
		Title: "The retrained learner, as medians over the seeds, with the range in brackets. " +
			"The attacker wants a high loss.",
	}
	sum.Add("share", "method", "loss", "test accuracy", "loss with no attack", "accuracy with no attack", "evaluations",
		"diverged")
	for key, own := range runs.Split("share", "method") {
		withRange := func(column string) string {
			values := own.Floats(column)
			return fmt.Sprintf("%.3f (%.3f to %.3f)", stats.Median(values), stats.Least(values), stats.Most(values))
		}
		sum.Add(key[0], s.method(key[1]).Label, withRange("loss"), withRange("accuracy"),
			report.Fixed(median(own, "clean_loss"), 3), report.Fixed(median(own, "clean_accuracy"), 3),
			report.Fixed(median(own, "evaluations"), 0), fmt.Sprintf("%d/%d", classifier.Diverged(own), own.Len()))
	}
	return sum
}

// panel plots a score of the learner against a column of some rows.
func (s *settings) panel(
	runs, rows results.Table, x string, axis chart.Axis, score string, marker chart.Marker,
) chart.Panel {
	p := chart.Panel{X: axis, Y: chart.Axis{Label: "learner's loss", Zero: true}}
	if score == "accuracy" {
		p.Y = chart.Axis{Label: "learner's test accuracy"}
	}
	if runs.Len() > 0 {
		p.Add(chart.Level{
			Style: chart.Style{Label: "no attack", Color: chart.Grey, Dash: chart.Dashed},
			Y:     median(runs, "clean_"+score),
		})
	}
	for _, name := range slices.Backward(rows.Distinct("method")) {
		style := s.method(name).Style()
		style.Marker = marker
		p.Add(report.Band(rows.Where("method", name), x, score, style, 0))
	}
	return p
}

const bandNote = "Lines are medians over the seeds, and bands span all seeds. Each point is a learner that is " +
	"trained afresh. "

func (s *settings) progressFigure(runs, curves results.Table) report.Figure {
	axis := chart.Axis{Label: "evaluations", Log: true}
	return report.Figure{Name: "progress", Chart: chart.Figure{
		Title: fmt.Sprintf("The attack on %v%% of the training rows: %s", 100*s.mainShare(), s.tableName()),
		Rows: []chart.Row{{Height: 160, Panels: []chart.Panel{
			s.panel(runs, curves, "cost", axis, "loss", chart.NoMarker),
			s.panel(runs, curves, "cost", axis, "accuracy", chart.NoMarker),
		}}},
		Note: bandNote + fmt.Sprintf("GDA sees gradients, and each counts as %d evaluations.", methods.GradientCost),
	}}
}

func (s *settings) shareFigure(runs results.Table) report.Figure {
	axis := chart.Axis{Label: "share of the training rows that is poisoned", Zero: true}
	return report.Figure{Name: "shares", Chart: chart.Figure{
		Title: "The attack on more or fewer rows: " + s.tableName(),
		Rows: []chart.Row{{Height: 160, Panels: []chart.Panel{
			s.panel(runs, runs, "share", axis, "loss", chart.Dot),
			s.panel(runs, runs, "share", axis, "accuracy", chart.Dot),
		}}},
		Note: bandNote + "Lines may hide each other.",
	}}
}
