package main

import (
	"fmt"
	"image/color"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

func (s sizes) reportCosts(r *report.Report, runs, curves results.Table) {
	dimension := chart.Panel{
		Title: "Dimension", X: chart.Axis{Label: "variables n", Log: true},
		Y: chart.Axis{Label: "evaluations", Log: true},
	}
	scaling := report.Comparison{
		Quantity: "the distance of the exponent of n, fitted to the three largest n, from the paper's",
		Side:     report.AtMost,
		Bound:    0.25,
	}
	for i, variant := range []string{"spanning", "random"} {
		own := curves.Where("study", "dimension", "case", variant)
		power := float64(2 - i)
		if own.Len() == 0 {
			continue
		}
		ns, counts := means(own, "y")
		from := max(len(ns)-3, 0)
		guide := make([]float64, len(ns))
		for k, n := range ns {
			guide[k] = counts[len(ns)-1] * portable.Pow(n/ns[len(ns)-1], power)
		}
		style := []chart.Style{
			{Label: "spanning set ±eᵢ", Color: palette.Purple, Marker: chart.Dot},
			{Label: "one random pair", Color: palette.Green, Marker: chart.Dot},
		}[i]
		dimension.Add(chart.Line{
			Style: chart.Style{Label: "n² and n", Color: palette.Grey, Dash: chart.Dotted}, X: ns, Y: guide,
		}, spread(own, "y", style))
		fitted := exponent(ns[from:], counts[from:])
		scaling.Count([]string{"for the spanning set", "for random directions"}[i], math.Abs(fitted-power))
	}

	sampling := chart.Panel{
		Title: "Sample size under noise", X: chart.Axis{Label: "oracle calls", Log: true},
		Y: chart.Axis{Label: "f − f*", Log: true},
	}
	falls := report.NewTable("falls", "", "Sample", "Fall of f − f*")
	all := curves.Where("study", "sampling")
	for i, variant := range all.Distinct("case") {
		style := chart.Style{
			Label: "fixed batch of " + variant, Color: []color.NRGBA{palette.Orange, palette.Vermilion}[i%2],
		}
		if variant == "growing" {
			style = chart.Style{Label: "samples that grow as σ⁻⁴", Color: palette.Blue}
		}
		sampling.Add(report.Band(all.Where("case", variant), "x", "y", style, 0.25))
		fall := stats.Median(runs.Where("study", "sampling", "case", variant).Floats("value"))
		falls.Add(style.Label, report.Fixed(fall, 1))
	}
	r.Tables = append(r.Tables, falls)
	r.Claims = append(r.Claims, report.Claim{
		Name: "dimension", Section: "Section 6",
		Statement: "On ‖x‖², a spanning set costs O(n²) evaluations, and random directions O(n)",
	}.Judged(scaling, finished(runs, "dimension")))
	r.Figures = append(r.Figures, report.Figure{Name: "costs", Chart: chart.Figure{
		Title: "What dimension and noise cost",
		Rows:  []chart.Row{{Panels: []chart.Panel{dimension, sampling}, Height: 160}},
		Note: fmt.Sprintf("Left: mean evaluations over %d seeds to shrink the gradient of ‖x‖² a thousandfold; "+
			"bars span the seeds. "+
			"Right: medians with bands between the quartiles, for σ_f = 1. A fixed batch gets a million estimates.",
			s.Seeds),
	}})
}
