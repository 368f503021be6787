package main

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// panels has one for each problem that has rows, with a line for each method.
func panels(in report.Results, runs results.Table, least float64, withPublished bool) []chart.Row {
	const across = 4
	var all []chart.Panel
	for _, p := range benchmark.Problems() {
		panel := chart.Panel{
			Title: p.Name, X: chart.Axis{Log: true}, Y: chart.Axis{Log: true, Min: least / 4, Max: 1e3},
		}
		if p.Name == "scaled5" || p.HasCliffs() {
			panel.Y.Max = 4 * benchmark.Ceiling
		}
		if len(all)%across == 0 {
			panel.Y.Label = "regret"
		}
		own := runs.Where("problem", p.Name)
		for _, name := range slices.Backward(own.Distinct("method")) {
			panel.Add(meanLine(own.Where("method", name), report.Style(in.Method(name)), least))
		}
		for k, solver := range published {
			if regret, ok := solver.regret[p.Name]; ok && withPublished {
				style := chart.Style{
					Label: solver.name + " (published)", Color: palette.Grey, Dash: chart.NoLine,
					Marker: []chart.Marker{chart.Cross, chart.Ring}[k],
				}
				panel.Add(chart.Line{Style: style, X: []float64{1e4, 1e5}, Y: floored(regret[:], least)})
			}
		}
		if own.Len() > 0 {
			all = append(all, panel)
		}
	}
	for i := max(len(all)-across, 0); i < len(all); i++ {
		all[i].X.Label = "evaluations"
	}
	return chart.Grid(chart.Row{Height: 100}, across, all...)
}

func meanLine(own results.Table, style chart.Style, least float64) chart.Mark {
	style.Marker = chart.Dot
	regret := logRegret
	regret.Scale = nil
	line := chart.Line{Style: style}
	line.X, _ = own.Groups("budget", "regret")
	for _, budget := range line.X {
		line.Y = append(line.Y, stats.Mean(regret.Scores(own.Where("budget", results.Int(int(budget))))))
	}
	line.Y = floored(line.Y, least)
	return line
}

func noiseFigure(in report.Results) report.Figure {
	first := in.First(noisyTable)
	return report.Figure{Name: "noise", Chart: chart.Figure{
		Title: "Mean regret under noise", Rows: panels(in, in.Rows[noisyTable], 1e-6, false),
		Note: fmt.Sprintf("Means over %d seeds. Each value has a normal error of its own, "+
			"whose standard deviation is %v times the spread of the problem's values. "+
			"Regret is measured without noise, and lower values are drawn at 10⁻⁶. "+
			"The baselines are tuned anew for noise.", first.Count("seed"), first.Key.Get("noise")),
	}}
}

func budgetFigure(in report.Results) report.Figure {
	return report.Figure{Name: "regret", Chart: chart.Figure{
		Title: "Mean regret at the end of each budget",
		Rows:  panels(in, in.Rows[results.Own], benchmark.Floor, true),
		Note: fmt.Sprintf("Means over %d seeds, each budget a run of its own. Lower values are drawn at 10⁻¹⁰, "+
			"where lines may hide each other. An unsafe design or a failed run counts as 10⁶. %s",
			in.First(results.Own).Count("seed"), credit),
	}}
}

func floored(values []float64, least float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = min(max(v, least), benchmark.Ceiling)
	}
	return out
}
