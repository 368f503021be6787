package main

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

// panels returns a panel for each problem, with a line for each method that has rows.
func panels(
	t results.Table, line func(own results.Table, style chart.Style) chart.Mark, least float64, published bool,
) []chart.Row {
	var rows []chart.Row
	for i, p := range problems() {
		panel := chart.Panel{
			Title: p.name, X: chart.Axis{Log: true}, Y: chart.Axis{Log: true, Min: least / 4, Max: 1e3},
		}
		if p.name == "scaled5" || p.hasCliffs() {
			panel.Y.Max = 4 * ceiling
		}
		if i%4 == 0 {
			rows = append(rows, chart.Row{Height: 95})
			panel.Y.Label = "regret"
		}
		if i/4 == (len(problems())-1)/4 {
			panel.X.Label = "evaluations"
			rows[i/4].Height = 105
		}
		all := t.Where("problem", p.name)
		for _, name := range slices.Backward(all.Distinct("method")) {
			panel.Add(line(all.Where("method", name), methods.Named(name).Style()))
		}
		for k, r := range rivals {
			if regret, ok := r.regret[p.name]; ok && published {
				style := chart.Style{
					Label: r.name + " (published)", Color: chart.Grey, Dash: chart.NoLine,
					Marker: []chart.Marker{chart.Cross, chart.Ring}[k],
				}
				panel.Add(chart.Line{Style: style, X: []float64{1e4, 1e5}, Y: floored(regret[:])})
			}
		}
		rows[i/4].Panels = append(rows[i/4].Panels, panel)
	}
	return rows
}

func meanLine(own results.Table, style chart.Style) chart.Mark {
	style.Marker = chart.Dot
	line := report.MeanCurve(own, "budget", "budget", "regret", style)
	line.Y = floored(line.Y)
	return line
}

func (s *settings) noiseFigure(noisy results.Table) report.Figure {
	return report.Figure{Name: "noise", Chart: chart.Figure{
		Title: "Mean regret under noise", Rows: panels(noisy, meanLine, 1e-6, false),
		Note: fmt.Sprintf("Means over %d seeds. Each value has a normal error of its own, "+
			"whose standard deviation is %v times the spread of the problem's values. "+
			"Regret is measured without noise. The baselines are tuned anew for noise.", min(s.Seeds, s.NoisySeeds),
			s.Noise),
	}}
}

func (s *settings) budgetFigure(runs results.Table) report.Figure {
	return report.Figure{Name: "regret", Chart: chart.Figure{
		Title: "Mean regret at the end of each budget",
		Rows:  panels(runs, meanLine, floor, true),
		Note: fmt.Sprintf("Means over %d seeds, each budget a run of its own. Lower values are drawn at 10⁻¹⁰, "+
			"where lines may hide each other. "+
			"An unsafe design is drawn at 10⁶. %s", s.Seeds, credit),
	}}
}

func (s *settings) curveFigure(curves results.Table) report.Figure {
	return report.Figure{Name: "progress", Chart: chart.Figure{
		Title: "Regret during the longest runs",
		Rows: panels(curves, func(own results.Table, style chart.Style) chart.Mark {
			line := report.Band(own, "evaluations", "regret", style, 0.25)
			line.Y = floored(line.Y)
			line.Low = floored(line.Low)
			line.High = floored(line.High)
			return line
		}, floor, false),
		Note: fmt.Sprintf("Medians over %d seeds, with bands between the quartiles. Lower values are drawn at 10⁻¹⁰. "+
			"Global paces itself by its budget: it leaves the last digits until late.", s.Seeds),
	}}
}
