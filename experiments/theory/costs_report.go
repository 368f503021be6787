package main

import (
	"fmt"
	"image/color"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

func (s *settings) reportCosts(r *report.Report, runs, curves results.Table) {
	dimension := chart.Panel{
		Title: "Dimension", X: chart.Axis{Label: "variables n", Log: true},
		Y: chart.Axis{Label: "evaluations", Log: true},
	}
	scaling := report.NewClaim("Section 6", "A spanning set costs O(n²) evaluations, and random directions O(n)",
		"On ‖x‖², the exponent of n in the mean evaluations, fitted to the three largest n, "+
			"is within 0.25 of 2 and of 1.")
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
			{Label: "spanning set ±eᵢ", Color: chart.Purple, Marker: chart.Dot},
			{Label: "one random pair", Color: chart.Green, Marker: chart.Dot},
		}[i]
		dimension.Add(chart.Line{
			Style: chart.Style{Label: "n² and n", Color: chart.Grey, Dash: chart.Dotted}, X: ns, Y: guide,
		}, spread(own, "y", style))
		fitted := exponent(ns[from:], counts[from:])
		scaling.Check(math.Abs(fitted-power) <= 0.25, math.Abs(fitted-power) > 0.25,
			fmt.Sprintf("For %s, the exponent is %.2f.", style.Label, fitted))
	}

	sampling := chart.Panel{
		Title: "Sample size under noise", X: chart.Axis{Label: "oracle calls", Log: true},
		Y: chart.Axis{Label: "f − f*", Log: true},
	}
	growth := report.NewClaim(report.Ours, "Growing samples keep converging, where a fixed batch stalls",
		"Over a run's last thousandfold of oracle calls on wavy, the median seed's f - f* falls more than fivefold "+
			"with growing samples, and less than that with a fixed batch.")
	all := curves.Where("study", "sampling")
	for i, variant := range all.Distinct("case") {
		style := chart.Style{
			Label: "fixed batch of " + variant, Color: []color.NRGBA{chart.Orange, chart.Vermilion}[i%2],
		}
		if variant == "growing" {
			style = chart.Style{Label: "samples that grow as σ⁻⁴", Color: chart.Blue}
		}
		sampling.Add(report.Band(all.Where("case", variant), "x", "y", style, 0.25))
		fall := stats.Median(runs.Where("study", "sampling", "case", variant).Floats("value"))
		expected := (fall > 5) == (variant == "growing")
		growth.Check(expected, !expected, fmt.Sprintf("With %s, it falls by a factor of %.1f.", style.Label, fall))
	}
	countFailures(&scaling, runs, "dimension")
	countFailures(&growth, runs, "sampling")
	r.Claims = append(r.Claims, scaling, growth)
	r.Figures = append(r.Figures, report.Figure{Name: "costs", Chart: chart.Figure{
		Title: "What dimension and noise cost",
		Rows:  []chart.Row{{Panels: []chart.Panel{dimension, sampling}, Height: 160}},
		Note: fmt.Sprintf("Left: mean evaluations over %d seeds to shrink the gradient of ‖x‖² a thousandfold; "+
			"bars span the seeds. "+
			"Right: medians with bands between the quartiles, for σ_f = 1. A fixed batch gets a million estimates.",
			s.Seeds),
	}})
}
