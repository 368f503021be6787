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
	"github.com/dsminmax/dsminmax/internal/study"
)

// panels returns a panel for each problem, with a line for each method that has rows.
func (s *settings) panels(t results.Table, least float64, published bool) []chart.Row {
	var rows []chart.Row
	for i, p := range benchmark.Problems() {
		panel := chart.Panel{
			Title: p.Name, X: chart.Axis{Log: true}, Y: chart.Axis{Log: true, Min: least / 4, Max: 1e3},
		}
		if p.Name == "scaled5" || p.HasCliffs() {
			panel.Y.Max = 4 * benchmark.Ceiling
		}
		if i%4 == 0 {
			rows = append(rows, chart.Row{Height: 95})
			panel.Y.Label = "regret"
		}
		if i/4 == (len(benchmark.Problems())-1)/4 {
			panel.X.Label = "evaluations"
			rows[i/4].Height = 105
		}
		all := t.Where("problem", p.Name)
		for _, name := range slices.Backward(all.Distinct("method")) {
			panel.Add(meanLine(all.Where("method", name), study.Style(s.Named(name)), least))
		}
		for k, r := range rivals {
			if regret, ok := r.regret[p.Name]; ok && published {
				style := chart.Style{
					Label: r.name + " (published)", Color: palette.Grey, Dash: chart.NoLine,
					Marker: []chart.Marker{chart.Cross, chart.Ring}[k],
				}
				panel.Add(chart.Line{Style: style, X: []float64{1e4, 1e5}, Y: floored(regret[:], least)})
			}
		}
		rows[i/4].Panels = append(rows[i/4].Panels, panel)
	}
	return rows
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

func (s *settings) noiseFigure(noisy results.Table) report.Figure {
	return report.Figure{Name: "noise", Chart: chart.Figure{
		Title: "Mean regret under noise", Rows: s.panels(noisy, 1e-6, false),
		Note: fmt.Sprintf("Means over %d seeds. Each value has a normal error of its own, "+
			"whose standard deviation is %v times the spread of the problem's values. "+
			"Regret is measured without noise, and lower values are drawn at 10⁻⁶. "+
			"The baselines are tuned anew for noise.", min(s.Seeds, s.NoisySeeds), s.Noise),
	}}
}

func (s *settings) budgetFigure(runs results.Table) report.Figure {
	return report.Figure{Name: "regret", Chart: chart.Figure{
		Title: "Mean regret at the end of each budget",
		Rows:  s.panels(runs, benchmark.Floor, true),
		Note: fmt.Sprintf("Means over %d seeds, each budget a run of its own. Lower values are drawn at 10⁻¹⁰, "+
			"where lines may hide each other. An unsafe design or a failed run counts as 10⁶. %s", s.Seeds, credit),
	}}
}

func floored(values []float64, least float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = min(max(v, least), benchmark.Ceiling)
	}
	return out
}
