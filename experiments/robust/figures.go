package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

// panelsInRow is the number of panels that fit side by side.
const panelsInRow = 3

// rowsOf lays out some panels under a heading, with a label on the left of each row.
func rowsOf(heading, label string, panels []chart.Panel) (rows []chart.Row) {
	for row := range slices.Chunk(panels, panelsInRow) {
		row[0].Y.Label = label
		rows = append(rows, chart.Row{Heading: heading, Panels: row})
		heading = ""
	}
	return rows
}

// shown returns the series that a game's panel draws, and a line that names the rates at which GDA does not converge.
func (s *settings) shown(t harness.Tables, g game) (drawn []series, leftOut string) {
	var rates []string
	for _, e := range s.contest(g, s.Rates) {
		switch runs := e.Runs(t); {
		case runs.Len() == 0: // it leaves no gap, which would look like an error of zero
		case e.Rate != 0 && (classification.Diverged(runs) > 0 || !s.Learns(runs)):
			rates = append(rates, results.Number(e.Rate))
		default:
			drawn = append(drawn, e)
		}
	}
	switch len(rates) {
	case 0:
		return drawn, ""
	case len(s.Rates):
		return drawn, "GDA converges at no rate"
	}
	return drawn, "GDA fails at " + strings.Join(rates, ", ")
}

func (s *settings) panelOf(g game, leftOut string) chart.Panel {
	title := "λ = " + results.Number(g.Lambda)
	if slices.Contains(s.Methods, methods.PaperGDA) {
		title += ", tuned rate " + results.Number(s.Rate(g.Protocol, g.Lambda, s.Rates))
	}
	return chart.Panel{Title: title, X: chart.Axis{Label: leftOut}}
}

const convergenceNote = "GDA fails at a rate if a fold diverges, or if its training error stays above half that of " +
	"a constant output. Those rates are not drawn. "

func (s *settings) errorFigure(t harness.Tables) report.Figure {
	var rows []chart.Row
	for _, p := range s.Drawn(t["runs"]) {
		var panels []chart.Panel
		top := 0.0
		for _, lambda := range p.Lambdas {
			panel, highest := s.errorPanel(t, game{Protocol: p, Lambda: lambda})
			panels, top = append(panels, panel), max(top, highest)
		}
		for i := range panels {
			panels[i].Y.Max = 1.05 * top
		}
		rows = append(rows, rowsOf(classification.Heading(p)+s.standing(t, p), "test error", panels)...)
	}
	return report.Figure{Name: "fig1_robust_error", Paper: 1, Chart: chart.Figure{
		Title: "Figure 1. Test error in each class: " + s.Name(), Rows: rows,
		Note: fmt.Sprintf("Bars are means over the %d folds of one split, with ±20%% of the standard deviation, "+
			"as in the paper. GDA's rates fall from left to right. ", s.Folds) + convergenceNote,
	}}
}

// standing ends a heading with both methods' errors, as means over λ.
func (s *settings) standing(t harness.Tables, p classifier.Protocol) string {
	var ds, gda []float64
	for _, lambda := range p.Lambdas {
		search, descent := s.contenders(game{Protocol: p, Lambda: lambda})
		ds, gda = append(ds, search.Runs(t).Floats("error")...), append(gda, descent.Runs(t).Floats("error")...)
	}
	if len(ds) == 0 || len(ds) != len(gda) {
		return ""
	}
	return fmt.Sprintf(". Direct search errs %.3f, GDA %.3f", stats.Mean(ds), stats.Mean(gda))
}

// errorPanel has the errors in each class and overall. It also returns the height of the highest mark.
func (s *settings) errorPanel(t harness.Tables, g game) (p chart.Panel, top float64) {
	const shareOfDeviation = 0.2
	drawn, leftOut := s.shown(t, g)
	p = s.panelOf(g, leftOut)
	p.X.Names = []string{s.className(s.Data.Positive), s.className(s.Data.Negative), "overall"}
	for slot, e := range drawn {
		bars, runs := chart.Bars{Style: e.Style, Slot: slot, Slots: len(drawn)}, e.Runs(t)
		for i, column := range []string{"error_positive", "error_negative", "error"} {
			bars.Y = append(bars.Y, runs.Mean(column))
			bars.Error = append(bars.Error, shareOfDeviation*stats.StdDev(runs.Floats(column)))
			if reach := bars.Y[i] + bars.Error[i]; reach > top {
				top = reach
			}
		}
		p.Add(bars)
	}
	level := func(label string, style chart.Style, y float64) {
		style.Label, style.Dash, top = label, chart.Dashed, max(top, y)
		p.Add(chart.Level{Style: style, Y: y})
	}
	if reference := s.references(g.Protocol)[0]; reference.Runs(t).Len() > 0 {
		level("overall error of "+reference.Style.Label, reference.Style, reference.Runs(t).Mean("error"))
	}
	if s.File != "" {
		level("overall error of always predicting the majority", chart.Style{Color: palette.Grey}, s.MajorityError())
	}
	return p, top
}

func (s *settings) className(name string) string {
	const longest = 10
	column := chart.Shorten(cmp.Or(s.Data.LabelName, strings.Split(s.Data.Label, " (")[0]), longest) + " ="
	if utf8.RuneCountInString(column+name) <= longest {
		return column + " " + name
	}
	return column + "\n" + chart.Shorten(name, longest)
}

// addCurves adds each series's mean of the column y, against its mean of x.
func addCurves(p *chart.Panel, all []series, curves results.Table, x, y string) {
	p.X = chart.Axis{Label: x, Log: true}
	for _, e := range slices.Backward(all) { // direct search on top
		if own := e.Rows(curves).Without("epoch", "0"); own.Len() > 0 {
			p.Add(report.MeanCurve(own, "epoch", x, y, e.Style))
		}
	}
}

// curvePanels returns a panel for each λ of a protocol.
func (s *settings) curvePanels(
	t harness.Tables, p classifier.Protocol, x, y string, axis chart.Axis,
) (all []chart.Panel) {
	for _, lambda := range p.Lambdas {
		g := game{Protocol: p, Lambda: lambda}
		drawn, _ := s.shown(t, g)
		panel := s.panelOf(g, "")
		panel.Y = axis
		addCurves(&panel, drawn, t["curves"], x, y)
		all = append(all, panel)
	}
	return all
}

func (s *settings) objectiveFigure(t harness.Tables) report.Figure {
	var rows []chart.Row
	for _, p := range s.Drawn(t["runs"]) {
		panels := s.curvePanels(t, p, "cost", "objective", chart.Axis{Log: true})
		rows = append(rows, rowsOf(classification.Heading(p), "objective", panels)...)
	}
	return report.Figure{Name: "objective_by_cost", Chart: chart.Figure{
		Title: "The game's objective against cost: " + s.Name(), Rows: rows,
		Note: fmt.Sprintf("The objective is the maximum over p, on the training fold; lower is better. "+
			"Means over %d folds. ", s.Folds) + convergenceNote + classification.CostNote,
	}}
}

func (s *settings) convergenceFigure(t harness.Tables) report.Figure {
	p := s.Drawn(t["runs"])[0]
	axis := chart.Axis{Max: 1.05 * (1 - s.MajorityError())}
	usual := s.curvePanels(t, p, "epoch", "error", axis)
	var poor []chart.Panel
	for _, scale := range s.Scales {
		panel := chart.Panel{Title: "initial weights × " + results.Number(scale), Y: axis}
		asked := slices.DeleteFunc(s.poorStarts(p, scale), func(e series) bool { return e.OnRequest != "" })
		addCurves(&panel, asked, t[startCurves], "epoch", "error")
		if len(panel.Marks) > 0 {
			poor = append(poor, panel)
		}
	}
	constant := chart.Style{Label: "constant outputs", Color: palette.Black, Dash: chart.Dotted}
	for _, panels := range [][]chart.Panel{usual, poor} {
		for i := range panels {
			panels[i].Add(chart.Level{Style: constant, Y: s.MajorityError()},
				chart.Level{Style: constant, Y: 1 - s.MajorityError()})
		}
	}
	heading := fmt.Sprintf("Poor starts at λ = %v: each fold draws its own weights, and multiplies them", p.Middle())
	return report.Figure{Name: "fig4_robust_convergence", Paper: 4, Chart: chart.Figure{
		Title: "Figure 4. Test error during training: " + s.Name(),
		Rows:  append(rowsOf(classification.Heading(p), "test error", usual), rowsOf(heading, "test error", poor)...),
		Note: fmt.Sprintf("Means over the folds. A line between the two constant outputs has some folds at each. "+
			"An epoch of GDA is one step for each player. One of direct search is up to %d polls for p and one "+
			"successful step for the weights. The upper panels leave out the rates at which GDA fails.",
			cmp.Or(s.MaxUpdates, 10)),
	}}
}
