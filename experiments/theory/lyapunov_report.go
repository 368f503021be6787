package main

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// The cases of most studies.
const noiseless, noisy = "exact", "noisy"

var (
	proved     = chart.Style{Label: "proved bound", Color: palette.Black, Dash: chart.Dashed}
	exactOrNot = map[string]chart.Style{
		noiseless: {Label: "exact", Color: palette.Blue, Marker: chart.Ring},
		noisy:     {Label: "noisy", Color: palette.Vermilion, Marker: chart.Dot},
	}
	bothOracles = []string{noiseless, noisy}
)

func scatter(t results.Table, variant string) chart.Line {
	style := exactOrNot[variant]
	style.Dash, style.Marker = chart.NoLine, chart.Speck
	return chart.Line{Style: style, X: t.Floats("x"), Y: t.Floats("y")}
}

func reportLyapunov(r *report.Report, runs, curves results.Table) {
	decrease := chart.Panel{
		Title: "Theorem 2: expected decrease of Φ", X: chart.Axis{Label: "step size σ", Log: true},
		Y: chart.Axis{Label: "−E[ΔΦ] / σ²", Log: true},
	}
	theorem := report.Comparison{
		Quantity: "the least mean decrease of Φ, less three standard errors and over its bound,",
		Side:     report.AtLeast, Bound: 1,
	}
	if own := curves.Where("study", "lyapunov"); own.Len() > 0 {
		bound := own.Floats("bound")[0]
		decrease.Add(chart.Level{Style: proved, Y: bound}, scatter(own, noisy))
		theorem.Count("with noisy values", stats.Least(runs.Where("study", "lyapunov").Floats("value")))
	}

	steps := chart.Panel{
		Title: "Lemma 4: unsuccessful steps", X: chart.Axis{Label: "C‖∇f‖", Log: true},
		Y: chart.Axis{Label: "step size σ", Log: true},
	}
	lemma := report.Comparison{
		Quantity: "the least σ of an unsuccessful step, over C‖∇f‖,", Side: report.AtLeast, Bound: 1,
	}
	if xs := curves.Where("study", "unsuccessful").Floats("x"); len(xs) > 0 {
		ends := []float64{slices.Min(xs), slices.Max(xs)}
		steps.Add(chart.Line{Style: proved, X: ends, Y: ends})
	}
	for _, variant := range bothOracles {
		if own := curves.Where("study", "unsuccessful", "case", variant); own.Len() > 0 {
			steps.Add(scatter(own, variant))
			least := stats.Least(runs.Where("study", "unsuccessful", "case", variant).Floats("value"))
			lemma.Count("with "+variant+" values", least)
		}
	}
	r.Claims = append(r.Claims, report.Claim{
		Name: "proof", Section: "Theorem 2 and Lemma 4",
		Statement: "The Lyapunov function falls in expectation, and a step fails only if it is long for the gradient",
	}.Judged(theorem, lemma, finished(runs, "lyapunov", "unsuccessful")))
	r.Figures = append(r.Figures, report.Figure{Name: "lyapunov", Chart: chart.Figure{
		Title: "The two steps of the convergence proof",
		Rows:  []chart.Row{{Panels: []chart.Panel{decrease, steps}, Height: 160}},
		Note: "Both bounds are lower bounds. Each point is one state of a run; on the left it is a mean over repeats " +
			"of the next iteration.",
	}})
}
