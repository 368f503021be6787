package main

import (
	"fmt"

	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// saddleTable has the noisy saddles.
var saddleTable = plan.Table{
	Name: "saddles", Keys: []string{"problem", "method", "noise", "variables", "seed"},
	Columns: benchmark.SaddleColumns,
}

// saddleCandidates are plain zeroth-order steps whose rate falls to zero.
func saddleCandidates(methods.Traits) (all []methods.Solver) {
	const pairs = 25
	for _, rate := range []float64{0.3, 0.1, 0.03, 0.01} {
		for _, radius := range []float64{0.1, 0.5, 2.5} {
			update := methods.Update{Rate: rate, Decay: methods.Decay{Power: 2}}
			steps := methods.Steps{Min: update, Max: update, Alternating: true}
			all = append(all, &methods.ZerothOrder{Steps: steps, Radius: radius, MinPairs: pairs, MaxPairs: pairs})
		}
	}
	return all
}

// saddles sets the solver's defaults beside zeroth-order GDA, which is tuned for each case.
func (s *settings) saddles(choices tuning.Choices) (all []study.Series) {
	for _, saddle := range benchmark.Saddles() {
		for _, noise := range []float64{0.01, 1} {
			for _, n := range []int{2, 10, 50} {
				g := benchmark.SaddleGame{Name: saddle.Name, Variables: n, Budget: s.largestBudget(), Noise: noise}
				all = append(all, s.onSaddle(g, choices)...)
			}
		}
	}
	return all
}

func (s *settings) onSaddle(g benchmark.SaddleGame, choices tuning.Choices) (all []study.Series) {
	for _, m := range s.Among(methods.DSUntuned, methods.ZO) {
		if m.Name == methods.ZO {
			m.Candidates = saddleCandidates
		}
		key := plan.Key{
			"problem", g.Name, "method", m.Name, "noise", results.Number(g.Noise), "variables",
			results.Int(g.Variables),
		}
		series := study.Series{
			Table: saddleTable.Name, Key: key, Over: study.Seeds(s.Seeds), Game: g,
			Size: float64(g.Variables * g.Budget),
		}
		name := fmt.Sprintf("%s with %d variables and a noise of %v", g.Name, g.Variables, g.Noise)
		all = append(all, s.Tuned(series, tuning.NewProblem(name, m, g, 1), choices))
	}
	return all
}

func reportSaddles(r *report.Report, in report.Results) {
	runs := in.Rows[saddleTable.Name]
	var rows []chart.Row
	for noise, atNoise := range runs.Without("status", results.Failed).Split("noise") {
		row := chart.Row{Heading: "Noise of " + noise[0]}
		for problem, own := range atNoise.Split("problem") {
			panel := chart.Panel{
				Title: problem[0], X: chart.Axis{Label: "variables on each side", Log: true},
				Y: chart.Axis{Label: "fraction of the regret left", Log: true},
			}
			for method, series := range own.Split("method") {
				style := report.Style(in.Method(method[0]))
				style.Marker = chart.Dot
				panel.Add(report.Band(series, "variables", "left", style, 0))
			}
			row.Panels = append(row.Panels, panel)
		}
		rows = append(rows, row)
	}
	first := in.First(saddleTable.Name).Series
	r.Figures = append(r.Figures, report.Figure{Name: "saddles", Chart: chart.Figure{
		Title: "The solver's defaults under noise, beside a tuned zeroth-order GDA", Rows: rows,
		Note: fmt.Sprintf("Medians over %d seeds after %d values, in a band that spans the seeds.",
			first.Count("seed"), report.GameOf[benchmark.SaddleGame](first).Budget),
	}})
	r.Claims = append(r.Claims, keepsUp(runs))
}

func keepsUp(runs results.Table) report.Claim {
	const factor = 3
	var ratios []float64
	for _, own := range runs.Split("problem", "noise", "variables") {
		ours, baseline := own.Where("method", methods.DSUntuned), own.Where("method", methods.ZO)
		if min(ours.Len(), baseline.Len()) > 0 {
			ratios = append(ratios, ours.Median("left")/baseline.Median("left"))
		}
	}
	worst := report.Comparison{
		Quantity: "the largest ratio of its median regret to that of zeroth-order GDA", Side: report.AtMost,
		Bound: factor,
	}
	worst.Count("", stats.Most(ratios))
	return report.Claim{
		Name: "saddles", Section: report.Ours,
		Statement: "With no settings, direct search keeps up with a tuned baseline on every noisy saddle",
	}.Judged(worst)
}
