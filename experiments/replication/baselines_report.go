package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/classreport"
	"github.com/dsminmax/dsminmax/internal/results"
)

// reportBaselines sets the paper's methods beside ours and beside stronger baselines.
func (v view) reportBaselines(r *report.Report) {
	ds := v.atMiddle(methods.DS)
	var others []string
	for _, name := range equalCost {
		baseline := v.atMiddle(name)
		gap := report.Comparison{
			Quantity: "the baseline's test error minus that of direct search", Side: report.Above,
			Margin: classreport.Margin,
		}
		gap.Add("", v.Error().Gap(baseline.Attempts, ds.Attempts))
		r.Claims = append(r.Claims, report.Claim{
			Name: "equal " + name, Section: report.Ours,
			Statement: "On " + classreport.Features(v.judged) + ", direct search has a lower test error than " +
				methods.Named(name).Label,
		}.Judged(gap).Unless(cmp.Or(v.Unfit(ds), v.Unfit(baseline))))
		if baseline.Runs.Len() > 0 && baseline.Runs.Len() == ds.Runs.Len() {
			others = append(others, classreport.MeanError(baseline)+" for "+baseline.Method.Label)
		}
	}
	if others != nil {
		r.Findings = append(r.Findings, fmt.Sprintf("On %s over %d folds, the test error is %s.",
			classreport.Features(v.judged), ds.Runs.Len(),
			report.List(append([]string{classreport.MeanError(ds) + " for direct search"}, others...))))
	}
	table := report.NewTable("baselines", "All methods, on the folds that they share",
		"Configuration", "Method", "Folds", "Test error", "Objective")
	var errorPanels, objectivePanels []chart.Panel
	for _, configuration := range v.Configurations() {
		all := report.WithRuns(v.Select(results.Own, "protocol", configuration, "lambda", v.Middle(configuration)))
		shared := v.Error().Shared(report.Attempts(all))
		if len(shared) == 0 || shared[0].Len() == 0 {
			continue
		}
		for i, runs := range shared {
			table.Add(configuration, all[i].Method.Label, results.Int(runs.Len()),
				report.Fixed(stats.Mean(v.Error().Scores(runs)), 3), report.Digits(runs.Median("objective"), 2))
		}
		errorPanels = append(errorPanels, v.costPanel(all, shared[0], "error", "test error"))
		objectivePanels = append(objectivePanels, v.costPanel(all, shared[0], "objective", "objective"))
	}
	like := chart.Row{Height: 150}
	r.Tables = append(r.Tables, table)
	r.Figures = append(r.Figures, report.Figure{Name: "cost", Chart: chart.Figure{
		Title: "Test error and objective against cost: " + v.Data.Name(),
		Rows:  append(chart.Grid(like, 2, errorPanels...), chart.Grid(like, 2, objectivePanels...)...),
		Note:  "Medians over the folds that all of a panel's methods have run. " + classreport.CostNote,
	}})
}

func (v view) costPanel(all []report.Series, folds results.Table, column, label string) chart.Panel {
	panel := chart.Panel{
		Title: all[0].Key.Get("protocol") + ", λ = " + all[0].Key.Get("lambda"),
		X:     chart.Axis{Label: "cost", Log: true}, Y: chart.Axis{Label: label, Log: column == "objective"},
	}
	pair := v.Error().Pair
	for _, s := range slices.Backward(all) { // direct search on top
		if s.Method.Role == methods.Control || s.Method.Name == methods.DSDense { // their colours are taken
			s.Style.Dash = chart.Dashed
		}
		line := report.Along(s.In("curves").Shared(folds, pair...), pair, "cost", column, s.Style)
		line.Low, line.High = nil, nil // ten bands would hide each other
		panel.Add(line)
	}
	return panel
}

// leastGap is about the rounding of the game's float32 losses. Smaller gaps count as this one.
const leastGap = 1e-7

// reportOptimum judges our metric by the gap to a known optimum.
func (v view) reportOptimum(r *report.Report) {
	table := report.NewTable("optimum", "", "Method", "Median gap", "Test error")
	for _, s := range report.WithRuns(v.Select(optimum)) {
		table.Add(s.Method.Label, report.Digits(s.Runs.Median("gap"), 2), report.Fixed(s.Runs.Mean("error"), 3))
	}
	logGap := v.Error()
	logGap.Column, logGap.Worst = "gap", math.MaxFloat64
	logGap.Scale = func(gap float64) float64 { return portable.Log(max(gap, leastGap)) }
	ratio := report.Comparison{Quantity: "its gap over the other's", Side: report.Below, Bound: 1, Ratio: true}
	for _, name := range []string{methods.DS, methods.ES} {
		ratio.Add("for "+methods.Named(name).Label,
			logGap.Gap(v.Method(optimum, methods.DSMetric).Attempts, v.Method(optimum, name).Attempts))
	}
	r.Tables = append(r.Tables, table)
	r.Claims = append(r.Claims, report.Claim{
		Name: "metric", Section: report.Ours,
		Statement: "Our metric ends nearer to the optimum than plain direct search and than the control",
	}.Judged(ratio))
}
