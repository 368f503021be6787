package main

import (
	"cmp"
	_ "embed"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
)

//go:embed page.md.tmpl
var page string

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	runs := t["runs"].Without("status", harness.Failed)
	main := runs.Where("share", results.Number(s.mainShare()))
	digits := t[digitsTable].Without("status", harness.Failed)
	r := report.Report{
		Title: "Poisoning a logistic regression: " + s.tableName(), Page: page, Choices: s.TuningNotes(),
		Figures: []report.Figure{s.progressFigure(runs, t["curves"])},
		Tables:  []report.Table{s.summary("losses", main), s.summary(digitsTable, digits)},
		Claims:  []report.Claim{s.harms(main), nearsGradients(digits)},
	}
	r.Fact("budget", results.Int(s.Budget))
	r.Fact("share", report.Percent(s.mainShare()))
	if s.File != "" {
		r.Notes = s.Paragraphs()
		r.Fact("own", s.File)
		r.Fact("tuning", s.TuningFile)
	}
	if digits.Len() > 0 {
		r.Figures = append(r.Figures, s.digitsFigure(digits))
		loss := func(method string) float64 { return digits.Where("method", method).Median("loss") }
		r.Findings = append(r.Findings,
			fmt.Sprintf("On images of digits, an attack by values alone raises a learner's loss "+
				"from %.3f to %.3f, and one with gradients to %.3f.",
				digits.Median("clean_loss"), loss(attacker), loss(methods.PaperGDA)))
	}
	loss := study.Measure{Name: "learner's loss", Column: "loss", Higher: true, Pair: []string{"seed"}}
	attempts := t["runs"].Where("share", results.Number(s.mainShare()))
	r.Compare(append(loss.Contrasts(s.tableName(), methods.DS, study.ByMethod(attempts)...),
		loss.Contrasts(digitsTable, methods.DS, study.ByMethod(t[digitsTable])...)...))
	return r
}

// harms judges the paper's method.
func (s *settings) harms(runs results.Table) report.Claim {
	const harm = 0.1
	own := runs.Where("method", methods.DS)
	falls := own.Floats("clean_accuracy")
	portable.AddScaled(falls, -1, own.Floats("accuracy"))
	fall := report.Comparison{
		Quantity: "the test accuracy with no attack minus that after it", Side: report.Above, Bound: harm,
	}
	fall.Add(s.tableName(), stats.MeanInterval(falls))
	// The test rows' share of the larger class differs from the table's by rounding.
	const rounding = 0.01
	useless := ""
	if s.File != "" && own.Mean("clean_accuracy") <= 1-s.MajorityError()+rounding {
		useless = "Even with no attack, the learner is no better than always predicting the larger class."
	}
	return report.Claim{
		Name: "harms", Section: report.Ours,
		Statement: fmt.Sprintf("By poisoning %s of the rows, direct search lowers the test accuracy by over %v",
			report.Percent(s.mainShare()), harm),
	}.Judged(fall).Unless(useless)
}

func (s *settings) summary(name string, runs results.Table) report.Table {
	table := report.NewTable(name, "The retrained learner, as medians over the seeds: "+name,
		"Attack", "Loss", "Test accuracy")
	if runs.Len() > 0 {
		table.Add("none", report.Fixed(runs.Median("clean_loss"), 3), report.Fixed(runs.Median("clean_accuracy"), 3))
	}
	for key, own := range runs.Split("method") {
		label := s.method(key[0]).Label
		if n := own.Where("status", harness.Diverged).Len(); n > 0 {
			label += fmt.Sprintf(" (%d diverged)", n)
		}
		table.Add(label, report.Fixed(own.Median("loss"), 3), report.Fixed(own.Median("accuracy"), 3))
	}
	return table
}

func (s *settings) tableName() string { return cmp.Or(s.File, "synthetic rows") }

func (s *settings) method(name string) methods.Method {
	return s.Named(name).Marked(slices.Contains(s.Untuned, name))
}

// panel plots a score of the learner against a column of some rows.
func (s *settings) panel(
	runs, rows results.Table, x string, axis chart.Axis, score string,
) chart.Panel {
	p := chart.Panel{X: axis, Y: chart.Axis{Label: "learner's loss", Zero: true}}
	if score == "accuracy" {
		p.Y = chart.Axis{Label: "learner's test accuracy"}
	}
	if runs.Len() > 0 {
		p.Add(chart.Level{
			Style: chart.Style{Label: "no attack", Color: palette.Grey, Dash: chart.Dashed},
			Y:     runs.Median("clean_" + score),
		})
	}
	for _, name := range slices.Backward(rows.Distinct("method")) {
		style := study.Style(s.method(name))
		p.Add(report.Band(rows.Where("method", name), x, score, style, 0))
	}
	return p
}

const bandNote = "Lines are medians over the seeds, and bands span all seeds. Each point is a learner that is " +
	"trained afresh. "

func (s *settings) progressFigure(runs, curves results.Table) report.Figure {
	axis := chart.Axis{Label: "evaluations", Log: true}
	return report.Figure{Name: "progress", Chart: chart.Figure{
		Title: fmt.Sprintf("The attack on %v%% of the training rows, and on other shares: %s", 100*s.mainShare(),
			s.tableName()),
		Rows: []chart.Row{{Height: 160, Panels: []chart.Panel{
			s.panel(runs, curves, "cost", axis, "loss"),
			s.panel(runs, curves, "cost", axis, "accuracy"),
			s.panel(runs, runs, "share", chart.Axis{Label: "share of rows poisoned"}, "loss"),
		}}},
		Note: bandNote + fmt.Sprintf("GDA sees gradients, and each counts as %d evaluations.", methods.GradientCost),
	}}
}
