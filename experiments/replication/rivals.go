package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

// foldColumns name a fold.
var foldColumns = classification.OverReplications.Pair

// common cuts the runs of some series down to the folds that all of them have.
func common(all []results.Table) []results.Table {
	shared := slices.Clone(all)
	for i := range shared {
		for _, other := range all {
			shared[i] = shared[i].Shared(other, foldColumns...)
		}
	}
	return shared
}

// reportRivals sets the paper's methods beside ours and beside stronger baselines.
func (s *settings) reportRivals(r *report.Report, t harness.Tables) {
	judged := classification.Middle(s.Headline()[0])
	ds := s.entrant(judged, methods.DS)
	var errors []string
	for _, name := range equalCost {
		rival := s.entrant(judged, name)
		gap := report.Comparison{
			Quantity: "the rival's test error minus that of direct search", Side: report.Above,
			Margin: classification.Margin,
		}
		gap.Add(judged.Protocol.Name, gapOf(t, rival, ds))
		r.Claims = append(r.Claims, report.Claim{
			Name: "equal " + name, Section: report.Ours,
			Statement: "Under " + judged.Protocol.Name + ", direct search errs less than " + rival.Method.Label,
		}.Judged(gap).Unless(cmp.Or(s.Unfit(ds.Runs(t)), s.Unfit(rival.Runs(t)))))
		if rival.Runs(t).Len() > 0 && rival.Runs(t).Len() == ds.Runs(t).Len() {
			errors = append(errors, rival.Method.Label+" "+classification.MeanError(rival.Runs(t)))
		}
	}
	if errors != nil {
		r.Findings = append(r.Findings, fmt.Sprintf("Under the reading %s and on the same %d folds, direct "+
			"search errs %s, %s.",
			judged.Protocol.Name, ds.Runs(t).Len(), classification.MeanError(ds.Runs(t)),
			strings.Join(errors, ", and ")))
	}

	const rowHeight = 150
	table := report.NewTable("rivals", "All methods, on the folds that they share",
		"Protocol", "Method", "Folds", "Test error", "Objective")
	rows := []chart.Row{{Height: rowHeight}, {Height: rowHeight}}
	for _, p := range slices.Backward(s.Protocols) {
		contest := slices.DeleteFunc(s.contest(classification.Middle(p)), func(e series) bool {
			return e.Runs(t).Len() == 0
		})
		var runs []results.Table
		for _, e := range contest {
			runs = append(runs, e.Attempts(t))
		}
		runs = common(runs)
		if len(runs) == 0 || runs[0].Len() == 0 {
			continue
		}
		for i, own := range runs {
			table.Add(p.Name, contest[i].Style.Label, results.Int(own.Len()),
				report.Fixed(stats.Mean(classification.OverReplications.Scores(own)), 3),
				report.Digits(own.Median("objective"), 2))
		}
		curves := t["curves"].Shared(runs[0], foldColumns...)
		rows[0].Panels = append(rows[0].Panels, costPanel(contest, curves, "error", "mean test error"))
		rows[1].Panels = append(rows[1].Panels, costPanel(contest, curves, "objective", "median objective"))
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

func costPanel(contest []series, curves results.Table, column, label string) chart.Panel {
	panel := chart.Panel{
		Title: fmt.Sprintf("%s, λ = %v", contest[0].Protocol.Name, contest[0].Lambda),
		X:     chart.Axis{Label: "cost", Log: true}, Y: chart.Axis{Label: label, Log: true},
	}
	for _, e := range slices.Backward(contest) { // direct search on top
		if e.Method.Role == methods.Control || e.Method.Name == methods.DSDense { // their colours are taken
			e.Style.Dash = chart.Dashed
		}
		panel.Add(meanAlong(e.Rows(curves), column, e.Style))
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
func (s *settings) reportOptimum(r *report.Report, t harness.Tables) {
	table := report.NewTable("optimum", "", "Method", "Median gap", "Test error")
	for _, e := range s.optimum() {
		if own := e.Runs(t); own.Len() > 0 {
			table.Add(e.Style.Label, report.Digits(own.Median("gap"), 2), report.Fixed(own.Mean("error"), 3))
		}
	}
	logGap := study.Measure{
		Column: "gap", Worst: math.MaxFloat64, Pair: foldColumns,
		Scale: func(gap float64) float64 { return portable.Log(max(gap, leastGap)) },
	}
	ratio := report.Comparison{Quantity: "its gap over the other's", Side: report.Below, Bound: 1, Ratio: true}
	for _, name := range []string{methods.DS, methods.ES} {
		ratio.Add(methods.Named(name).Label, logGap.Gap(s.toOptimum(methods.DSMetric).Attempts(t),
			s.toOptimum(name).Attempts(t)))
	}
	r.Tables = append(r.Tables, table)
	r.Claims = append(r.Claims, report.Claim{
		Name: "metric", Section: report.Ours,
		Statement: "On a convex game, our metric ends nearer to the optimum than plain direct search and than " +
			"the control",
	}.Judged(ratio))
}
