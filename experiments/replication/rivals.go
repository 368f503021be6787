package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

// common returns the runs on the folds that every method among them has run.
func common(runs results.Table) results.Table {
	for _, own := range runs.Split("method") {
		runs = runs.Shared(own, foldColumns...)
	}
	return runs
}

// reportRivals sets the paper's methods beside ours and beside stronger baselines.
func (s *settings) reportRivals(r *report.Report, runs, curves results.Table) {
	judged := s.Headline()[0]
	ds, adam := atMiddle(runs, judged, methods.DS), atMiddle(runs, judged, methods.Adam)
	gap := report.Comparison{
		Quantity: "Adam's test error minus that of direct search", Side: report.Above, Margin: classification.Margin,
	}
	gap.Add(judged.Name, errorGap(adam, ds))
	r.Claims = append(r.Claims, report.Claim{
		Name: "adam", Section: report.Ours,
		Statement: "Under " + judged.Name + ", direct search errs less than GDA with Adam at equal cost",
	}.Judged(gap).Unless(cmp.Or(s.Unfit(ds), s.Unfit(adam))))
	ds = ds.Shared(adam, foldColumns...)
	if ds.Len() > 0 {
		sentence := fmt.Sprintf(
			"Under the reading %s, at equal cost and on the same %d folds, GDA with Adam has a mean test error "+
				"of %.3f and a median of %.3f, and direct search has %.3f and %.3f. Adam ends with a constant "+
				"output in %s of its runs.",
			judged.Name, ds.Len(), adam.Mean("error"), adam.Median("error"), ds.Mean("error"), ds.Median("error"),
			report.Percent(adam.Mean("one_class")))
		r.Fact("adam", sentence)
		r.Beyond = append(r.Beyond, sentence)
	}

	table := report.NewTable("rivals", "All methods, on the folds that they share",
		"Protocol", "Method", "Folds", "Test error", "Objective")
	rows := []chart.Row{{Height: 150}, {Height: 150}}
	for _, p := range slices.Backward(s.Protocols) {
		shared := common(runs.Where("protocol", p.Name, "lambda", results.Number(p.Middle())))
		if shared.Len() == 0 {
			continue
		}
		for key, own := range shared.Split("method") {
			table.Add(p.Name, s.Method(key[0], p).Label, results.Int(own.Len()), report.Fixed(own.Mean("error"), 3),
				report.Digits(own.Median("objective"), 2))
		}
		own := curves.Where("protocol", p.Name).Shared(shared, foldColumns...)
		rows[0].Panels = append(rows[0].Panels, s.costPanel(p, own, "error", "mean test error"))
		rows[1].Panels = append(rows[1].Panels, s.costPanel(p, own, "objective", "median objective"))
	}
	r.Tables = append(r.Tables, table)
	if len(table.Rows) > 1 {
		r.Figures = append(r.Figures, report.Figure{Name: "cost", Chart: chart.Figure{
			Title: "Test error and objective against cost: " + s.Name(), Rows: rows,
			Note: "Each panel has the folds that all its methods have run. " + classification.CostNote +
				"Where the training rows can be separated, the objective mostly shows how large the weights " +
				"have grown.",
		}})
	}
}

func (s *settings) costPanel(p classifier.Protocol, curves results.Table, column, label string) chart.Panel {
	panel := chart.Panel{
		Title: fmt.Sprintf("%s, λ = %v", p.Name, p.Middle()), X: chart.Axis{Label: "cost", Log: true},
		Y: chart.Axis{Label: label, Log: true},
	}
	for _, name := range slices.Backward(curves.Distinct("method")) { // direct search on top
		style := study.Style(s.Method(name, s.Protocols...))
		if methods.Named(name).Role == methods.Control || name == methods.DSDense { // their colours are taken
			style.Dash = chart.Dashed
		}
		panel.Add(meanAlong(curves.Where("method", name), column, style))
	}
	return panel
}

// meanAlong returns the mean of a column against the mean cost, at each place of some curves.
// Curves end together, so their places are counted from the end.
func meanAlong(curves results.Table, column string, style chart.Style) chart.Line {
	var costs, values [][]float64
	for _, curve := range curves.Split(foldColumns...) {
		ownCosts := curve.Floats("cost")
		ownValues := curve.Floats(column)
		slices.Reverse(ownCosts)
		slices.Reverse(ownValues)
		for place, cost := range ownCosts {
			if place == len(costs) {
				costs = append(costs, nil)
				values = append(values, nil)
			}
			costs[place] = append(costs[place], cost)
			values[place] = append(values[place], ownValues[place])
		}
	}
	line := chart.Line{Style: style}
	for place := range slices.Backward(costs) {
		if stats.Least(costs[place]) > 0 {
			line.X = append(line.X, stats.Mean(costs[place]))
			line.Y = append(line.Y, summarise(column, values[place]))
		}
	}
	return line
}

// summarise takes the median of objectives, which span many orders of magnitude, and the mean of anything else.
func summarise(column string, values []float64) float64 {
	if column == "objective" {
		return stats.Median(values)
	}
	return stats.Mean(values)
}

// leastGap is about the rounding of the game's float32 losses. Smaller gaps count as this one.
const leastGap = 1e-7

// reportOptimum judges our metric by the gap to a known optimum.
func (s *settings) reportOptimum(r *report.Report, runs results.Table) {
	table := report.NewTable("optimum", "", "Method", "Median gap", "Test error")
	for key, own := range runs.Split("method") {
		table.Add(s.Method(key[0], s.Convex()).Label, report.Digits(own.Median("gap"), 2),
			report.Fixed(own.Mean("error"), 3))
	}
	ratio := report.Comparison{Quantity: "its gap over the other's", Side: report.Below, Bound: 1, Ratio: true}
	ours := runs.Where("method", methods.DSMetric)
	for _, name := range []string{methods.DS, methods.ES} {
		var logs []float64
		for key, own := range ours.Split("fold") {
			other := runs.Where("method", name, "fold", key[0])
			logs = append(logs, results.Paired(own, other, "replication", "gap", func(a, b float64) float64 {
				return portable.Log(max(a, leastGap) / max(b, leastGap))
			})...)
		}
		ratio.Add(methods.Named(name).Label, stats.MeanInterval(logs))
	}
	r.Tables = append(r.Tables, table)
	r.Claims = append(r.Claims, report.Claim{
		Name: "metric", Section: report.Ours,
		Statement: "On a convex game, our metric ends nearer to the optimum than plain direct search and than " +
			"the control",
	}.Judged(ratio))
	if gap := func(method string) float64 { return runs.Where("method", method).Median("gap") }; ours.Len() > 0 {
		r.Beyond = append(r.Beyond,
			fmt.Sprintf("Where the optimum is known, direct search with a learned metric of ours "+
				"ends at a relative gap of %.1g, plain direct search at %.1g, and Adam at %.1g.",
				gap(methods.DSMetric), gap(methods.DS), gap(methods.Adam)))
	}
}
