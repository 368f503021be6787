package main

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"

	_ "embed"
)

//go:embed page.md.tmpl
var page string

// attacked is the runs on one kind of rows, at the main rate.
type attacked struct {
	name   string
	series []report.Series
	// overlap is that of report.Measure.
	overlap float64
}

func (a attacked) of(method string) results.Table {
	i := slices.IndexFunc(a.series, func(s report.Series) bool { return s.Method.Name == method })
	if i < 0 {
		return results.Table{}
	}
	return a.series[i].Runs
}

func (a attacked) loss() report.Measure {
	return report.Measure{
		Name: "learner's loss", Column: "loss", Higher: true, Pair: []string{"seed"}, Overlap: a.overlap,
	}
}

// mainRate is the one that has curves and verdicts: the nearest to that of Liu et al.
func mainRate(in report.Results) float64 {
	var rates []float64
	for _, cell := range in.Values(results.Own, "share") {
		rates = append(rates, results.Parse(cell))
	}
	if rates == nil {
		return poisoning.MainRate
	}
	return rates[stats.Nearest(rates, poisoning.MainRate)]
}

func write(in report.Results) report.Report {
	rate := mainRate(in)
	rows := attacked{name: "synthetic rows", series: in.Select(results.Own, "share", results.Number(rate))}
	if in.Data.File != "" {
		rows.name, rows.overlap = in.Data.File, poisoning.Overlap
	}
	digits := attacked{digitsTable, in.Select(digitsTable), poisoning.Overlap}
	r := report.Report{
		Title: "Poisoning a logistic regression: " + rows.name, Page: page, Score: rows.loss(),
		Figures: []report.Figure{progressFigure(in, rows, rate), digitsFigure(digits)},
		Tables:  []report.Table{summary("losses", rows), summary(digitsTable, digits)},
		Claims:  []report.Claim{harms(in.Data, rows, rate), nearsGradients(digits)},
	}
	r.Fact("budget", results.Int(report.GameOf[poisoning.Game](in.Series[0]).Budget))
	r.Fact("rate", report.Percent(rate))
	r.Fact("own", in.Data.File)
	if search, gda := digits.of(attacker), digits.of(methods.PaperGDA); min(search.Len(), gda.Len()) > 0 {
		r.Findings = []string{fmt.Sprintf(
			"On images of digits, an attack by values alone raises a learner's loss from %.3f to %.3f, "+
				"and one with gradients to %.3f.", search.Median("clean_loss"), search.Median("loss"),
			gda.Median("loss"))}
	}
	var contrasts []report.Contrast
	for _, a := range []attacked{rows, digits} {
		contrasts = append(contrasts, a.loss().Contrasts(a.name, methods.DS, report.Attempts(a.series)...)...)
	}
	r.Compare(contrasts)
	return r
}

// harms judges the paper's method.
func harms(d plan.Data, a attacked, rate float64) report.Claim {
	const harm = 0.1
	own := a.of(methods.DS)
	falls := own.Floats("clean_accuracy")
	portable.AddScaled(falls, -1, own.Floats("accuracy"))
	fall := report.Comparison{
		Quantity: "the test accuracy with no attack minus that after it", Side: report.Above, Bound: harm,
	}
	fall.Add("", a.loss().Interval(falls))
	// The larger class's fraction of the test rows differs from that of the table by rounding.
	const rounding = 0.01
	useless := ""
	if d.File != "" && own.Mean("clean_accuracy") <= 1-d.MajorityError()+rounding {
		useless = "Even with no attack, the learner is no better than always predicting the larger class."
	}
	return report.Claim{
		Name: "harms", Section: report.Ours,
		Statement: fmt.Sprintf("By poisoning %s of the rows, direct search lowers the test accuracy by over %v",
			report.Percent(rate), harm),
	}.Judged(fall).Unless(useless)
}

func summary(name string, a attacked) report.Table {
	table := report.NewTable(name, "The retrained learner, as medians over the seeds: "+a.name,
		"Attack", "Loss", "Test accuracy")
	add := func(label string, runs results.Table, prefix string) {
		table.Add(label, report.Fixed(runs.Median(prefix+"loss"), 3), report.Fixed(runs.Median(prefix+"accuracy"), 3))
	}
	for i, s := range report.WithRuns(a.series) {
		if i == 0 {
			add("none", s.Runs, "clean_")
		}
		add(s.Counting(s.Method.Label), s.Runs, "")
	}
	return table
}

func progressFigure(in report.Results, a attacked, rate float64) report.Figure {
	runs := in.Rows[results.Own].Without("status", results.Failed)
	panel := func(rows results.Table, x string, axis chart.Axis, score string) chart.Panel {
		p := chart.Panel{X: axis, Y: chart.Axis{Label: "learner's loss", Zero: true}}
		if score == "accuracy" {
			p.Y = chart.Axis{Label: "learner's test accuracy"}
		}
		for _, name := range slices.Backward(rows.Distinct("method")) {
			p.Add(report.Band(rows.Where("method", name), x, score, report.Style(in.Method(name)), 0))
		}
		if rows.Len() > 0 {
			style := chart.Style{Label: "no attack", Color: palette.Grey, Dash: chart.Dashed}
			p.Add(chart.Level{Style: style, Y: runs.Median("clean_" + score)})
		}
		return p
	}
	cost := chart.Axis{Label: "evaluations", Log: true}
	return report.Figure{Name: "progress", Chart: chart.Figure{
		Title: fmt.Sprintf("The attack on %s of the training rows, and at other rates: %s", report.Percent(rate),
			a.name),
		Rows: chart.Grid(chart.Row{Height: 160}, 3,
			panel(in.Rows["curves"], "cost", cost, "loss"),
			panel(in.Rows["curves"], "cost", cost, "accuracy"),
			panel(runs, "share", chart.Axis{Label: "fraction of rows poisoned"}, "loss")),
		Note: "Lines are medians over the seeds, and bands span all seeds. Each point is a learner that is trained " +
			fmt.Sprintf("afresh. GDA sees gradients, and each counts as %d evaluations.", methods.GradientCost),
	}}
}
