package main

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/classreport"
	"github.com/dsminmax/dsminmax/internal/results"
)

// panelsInRow is the number of panels that fit side by side.
const panelsInRow = 3

// rowsOf lays out some panels under a heading, with a label on the left of each row.
func rowsOf(heading, label string, panels []chart.Panel) []chart.Row {
	rows := chart.Grid(chart.Row{Heading: heading}, panelsInRow, panels...)
	for _, row := range rows {
		row.Panels[0].Y.Label = label
	}
	return rows
}

func heading(configuration string) string {
	features := classreport.Features(configuration)
	if strings.HasPrefix(features, configuration) {
		return report.Capital(features)
	}
	return fmt.Sprintf("%s (%s)", report.Capital(features), configuration)
}

// styled returns the matching series of a table that have runs. Each of GDA's rates has its own shade and pattern.
func (v view) styled(table string, pairs ...string) []report.Series {
	rates := v.Values(results.Own, "lr")
	all := report.WithRuns(v.Select(table, pairs...))
	for i, s := range all {
		if place := slices.Index(rates, s.Key.Get("lr")); place >= 0 {
			all[i].Style = s.Style.Shade(len(rates)-1-place, len(rates))
			all[i].Style.Dash = []chart.Dash{chart.Dashed, chart.Solid}[(len(rates)-place)%2]
		} else if s.Key.Get("lr") != "" {
			all[i].Style.Color, all[i].Style.Dash = palette.Purple, chart.Dashed
		}
		all[i].Style.Label = label(s)
	}
	return all
}

// converges reports whether the paper would show a series. It shows GDA only at the rates that converged.
func (v view) converges(s report.Series) bool {
	return s.Key.Get("lr") == "" || s.Diverged() == 0 && v.Learns(s)
}

// panelOf returns the empty panel of a game.
func (v view) panelOf(configuration, lambda string) chart.Panel {
	p := chart.Panel{Name: configuration + ", λ = " + lambda, Title: "λ = " + lambda}
	if gda := v.Method(results.Own, methods.PaperGDA, "protocol", configuration, "lambda", lambda); gda.Tuned {
		p.Title += ", tuned lr " + gda.Key.Get("lr")
	}
	return p
}

func (v view) errorFigure() report.Figure {
	var rows []chart.Row
	var sentences []string
	for _, configuration := range v.Configurations() {
		var panels []chart.Panel
		top := 0.0
		for _, lambda := range v.Lambdas(configuration) {
			panels = append(panels, v.errorPanel(configuration, lambda))
			top = max(top, panels[len(panels)-1].Top())
		}
		for i := range panels {
			panels[i].Y.Max = 1.05 * top
		}
		rows = append(rows, rowsOf(heading(configuration), "test error", panels)...)
		sentences = append(sentences, v.standing(configuration))
	}
	figure := chart.Figure{
		Title: "Figure 1. Test error in each class: " + v.Data.Name(), Rows: rows,
		Note: fmt.Sprintf("Bars are means over the %d folds of one split, with ±20%% of the standard deviation, as in "+
			"the paper. lr is GDA's learning rate. A rate is left out if a fold diverges, or if its training error "+
			"stays above half that of a constant output.", v.Training().Folds),
	}
	return report.Figure{Name: "fig1_robust_error", Chart: figure, Paper: report.Published{
		Number: 1, Section: classreport.Experiment,
		Says: "Direct search has a lower test error than GDA in each class, at every learning rate and penalty λ.",
		Ours: strings.TrimSpace(strings.Join(sentences, " ")),
		Differs: "The paper gives neither λ nor the scaling of the features, so we draw two configurations. " +
			"The outcome rests on five further splits, and on 48 further configurations.",
	}}
}

// standing gives the overall bars of the paper's two methods at the middle λ.
func (v view) standing(configuration string) string {
	at := []string{"protocol", configuration, "lambda", v.Middle(configuration)}
	ds, gda := v.Method(results.Own, methods.DS, at...), v.Method(results.Own, methods.PaperGDA, at...)
	if ds.Runs.Len() == 0 || gda.Runs.Len() == 0 || !v.converges(gda) {
		return ""
	}
	return fmt.Sprintf(
		"On %s at λ = %s, the overall error is %.3f for direct search and %.3f for GDA at its tuned rate.",
		classreport.Features(configuration), v.Middle(configuration), ds.Runs.Mean("error"), gda.Runs.Mean("error"))
}

// errorPanel has the errors in each class and overall.
func (v view) errorPanel(configuration, lambda string) chart.Panel {
	const ofDeviation = 0.2
	p := v.panelOf(configuration, lambda)
	p.X.Names = []string{v.className(v.Data.Positive), v.className(v.Data.Negative), "overall"}
	all := v.styled(results.Own, "protocol", configuration, "lambda", lambda)
	drawn := slices.DeleteFunc(slices.Clone(all), func(s report.Series) bool { return !v.converges(s) })
	if len(drawn) < len(all) {
		p.X.Label = fmt.Sprintf("rates left out: %d", len(all)-len(drawn))
	}
	for slot, s := range drawn {
		bars := chart.Bars{Style: s.Style, Slot: slot, Slots: len(drawn)}
		for _, column := range []string{"error_positive", "error_negative", "error"} {
			mean, reach := s.Runs.Mean(column), float64(ofDeviation*stats.StdDev(s.Runs.Floats(column)))
			bars.Y = append(bars.Y, mean)
			bars.Low = append(bars.Low, mean-reach)
			bars.High = append(bars.High, mean+reach)
		}
		p.Add(bars)
	}
	level := func(label string, color color.NRGBA, y float64) {
		p.Add(chart.Level{Style: chart.Style{Label: "overall error of " + label, Color: color, Dash: chart.Dashed},
			Y: y})
	}
	if s := v.Method(results.Own, methods.Logistic, "protocol", configuration); s.Runs.Len() > 0 && len(drawn) > 0 {
		level(s.Method.Label, s.Method.Color, s.Runs.Mean("error"))
	}
	if v.Data.File != "" && len(drawn) > 0 {
		level("always predicting the majority", palette.Grey, v.Data.MajorityError())
	}
	return p
}

func (v view) className(name string) string {
	const longest = 10
	column := chart.Shorten(cmp.Or(v.Data.LabelName, strings.Split(v.Data.Label, " (")[0]), longest) + " ="
	if utf8.RuneCountInString(column+name) <= longest {
		return column + " " + name
	}
	return column + "\n" + chart.Shorten(name, longest)
}

// addCurves adds the median of each series's column y, against that of x. Direct search lies on top.
func addCurves(p *chart.Panel, all []report.Series, table, x, y string) {
	p.X = chart.Axis{Label: x, Log: true}
	for _, s := range slices.Backward(all) {
		if curves := s.In(table); curves.Has(y) {
			line := report.Along(curves, []string{"fold"}, x, y, s.Style)
			line.Low, line.High = nil, nil // a run swings between the constant outputs, so bands would cover all
			p.Add(line)
		}
	}
}

func (v view) objectiveFigure() report.Figure {
	var rows []chart.Row
	for _, configuration := range v.Configurations() {
		var panels []chart.Panel
		for _, lambda := range v.Lambdas(configuration) {
			p := v.panelOf(configuration, lambda)
			p.Y.Log = true
			all := v.styled(results.Own, "protocol", configuration, "lambda", lambda)
			addCurves(&p, slices.DeleteFunc(all, func(s report.Series) bool { return !v.converges(s) }),
				"curves", "cost", "objective")
			panels = append(panels, p)
		}
		rows = append(rows, rowsOf(heading(configuration), "objective", panels)...)
	}
	return report.Figure{Name: "objective_by_cost", Chart: chart.Figure{
		Title: "The game's objective against cost: " + v.Data.Name(), Rows: rows,
		Note: "The objective is the maximum over p, on the training fold; lower is better. Lines are medians over " +
			"the folds, for the rates of Figure 1. " + classreport.CostNote,
	}}
}
