package main

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/custom"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"

	_ "embed"
)

//go:embed games.md.tmpl
var gamesPage string

// writeGames reports on the user's games, at the largest budget.
func writeGames(in report.Results) report.Report {
	names := in.Values(results.Own, "problem")
	r := report.Report{
		Title: "Every method on " + report.List(names), Page: gamesPage, Score: scoreOf(in.Rows[results.Own]),
	}
	scores := report.NewTable("scores", "The score at the largest budget; lower is better",
		"Game", "Method", "Median", "Best", "Worst", "Failed")
	var contrasts []report.Contrast
	var curves, paths []chart.Panel
	var unscored []string
	for _, name := range names {
		all := distinguish(in.Select(results.Own, "problem", name))
		g := report.GameOf[custom.Game](all[0].Series)
		measure := scoreOf(in.Rows[results.Own].Where("problem", name))
		var last []results.Table
		for _, s := range all {
			own := s.Attempts.Where("budget", results.Int(g.Budget))
			values := measure.Scores(own)
			last = append(last, own)
			scores.Add(name, s.Counting(s.Method.Label), report.Digits(stats.Median(values), 3),
				report.Digits(stats.Least(values), 3), report.Digits(stats.Most(values), 3),
				results.Int(own.Where("score", "").Len()))
		}
		if !g.Scored {
			unscored = append(unscored, name)
		}
		contrasts = append(contrasts, measure.Contrasts(name, methods.DS, last...)...)
		curves = append(curves, curvesPanel(name, all))
		paths = append(paths, pathsPanels(name, all, in.First(surface, "problem", name).Runs)...)
	}
	r.Tables = []report.Table{scores}
	r.Fact("unscored", report.List(unscored))
	r.Figures = []report.Figure{
		{Name: "curves", Chart: chart.Figure{
			Title: "The score against the cost", Rows: chart.Grid(chart.Row{Height: 200}, 2, curves...),
			Note: fmt.Sprintf("Lines are medians over the seeds, and bands span all seeds. A value costs 1 and a "+
				"gradient %d. On a logarithmic axis, scores below 10⁻¹² are drawn there.", methods.GradientCost),
		}},
		{Name: "paths", Chart: chart.Figure{
			Title: "The methods' paths over f", Rows: chart.Grid(chart.Row{Square: true}, 4, paths...),
			Note: "Each path has the first epochs of the first seed. The ring is the start, and the dot the last " +
				"of those epochs. Grey is where f is above its median, and blue where it is below.",
		}},
	}
	r.Compare(contrasts)
	return r
}

// scoreOf returns the measure by which a run without a score gets the worst that any has.
func scoreOf(runs results.Table) report.Measure {
	worst := stats.Most(runs.Without("score", "").Floats("score"))
	return report.Measure{Name: "score", Column: "score", Worst: worst, Pair: []string{"seed", "budget"}, Unit: "seed"}
}

// distinguish gives the methods that have one colour different dashes.
func distinguish(all []report.Series) []report.Series {
	seen := map[color.NRGBA]chart.Dash{}
	for i, s := range all {
		all[i].Style.Dash = seen[s.Style.Color] % chart.NoLine
		seen[s.Style.Color]++
	}
	return all
}

func curvesPanel(name string, all []report.Series) chart.Panel {
	const leastShown = 1e-12
	panel := chart.Panel{Title: name, X: chart.Axis{Label: "cost", Log: true}, Y: chart.Axis{Label: "score"}}
	var lines []chart.Line
	least, most := math.Inf(1), math.Inf(-1)
	for _, s := range slices.Backward(all) {
		line := report.Band(s.In("curves").Without("score", ""), "cost", "score", s.Style, 0)
		lines = append(lines, line)
		least, most = slices.Min(append(line.Low, least)), slices.Max(append(line.High, most))
	}
	const leastLogRange = 100
	panel.Y.Log = least >= 0 && most > leastLogRange*least
	if panel.Y.Log && least < leastShown && most > leastShown {
		panel.Y.Min, panel.Y.Max = leastShown, 2*most
	}
	for _, line := range lines {
		panel.Add(line)
	}
	return panel
}

// pathsPanels draws each method's path over a planar game's values.
func pathsPanels(name string, all []report.Series, grid results.Table) (panels []chart.Panel) {
	if grid.Len() == 0 {
		return nil
	}
	var values []float64
	for cell := range strings.SplitSeq(grid.Strings("values")[0], " ") {
		values = append(values, results.Parse(cell))
	}
	middle := stats.Median(slices.DeleteFunc(slices.Clone(values), math.IsNaN))
	heat := chart.Heat{Plain: true, Cells: slices.Collect(slices.Chunk(values, custom.SurfaceCells))}
	for i, v := range values {
		values[i] = 0 // where f fails
		if portable.Finite(v) {
			values[i] = v - middle
		}
		heat.Max = max(heat.Max, 2*math.Abs(values[i])) // which keeps it pale
	}
	x := chart.Axis{Label: "x", Min: grid.Mean("x_low"), Max: grid.Mean("x_high")}
	y := chart.Axis{Label: "y", Min: grid.Mean("y_low"), Max: grid.Mean("y_high")}
	for _, s := range all {
		xs, ys := s.In("paths").Floats("x"), s.In("paths").Floats("y")
		if len(xs) == 0 {
			continue
		}
		style := chart.Style{Color: s.Style.Color}
		panel := chart.Panel{Title: chart.Shorten(name, 10) + ": " + chart.Shorten(s.Method.Name, 14), X: x, Y: y}
		panel.Add(heat, chart.Line{Style: style, X: xs, Y: ys})
		style.Marker = chart.Ring
		panel.Add(chart.Line{Style: style, X: xs[:1], Y: ys[:1]})
		style.Marker = chart.Dot
		panel.Add(chart.Line{Style: style, X: xs[len(xs)-1:], Y: ys[len(ys)-1:]})
		panels = append(panels, panel)
	}
	return panels
}
