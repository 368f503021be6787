package main

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

var (
	proved     = chart.Style{Label: "proved bound", Color: chart.Black, Dash: chart.Dashed}
	exactOrNot = map[string]chart.Style{
		noiseless: {Label: "exact", Color: chart.Blue, Marker: chart.Ring},
		noisy:     {Label: "noisy", Color: chart.Vermilion, Marker: chart.Dot},
	}
	bothOracles = []string{noiseless, noisy}
)

func scatter(t results.Table, variant string) chart.Line {
	style := exactOrNot[variant]
	style.Dash, style.Marker = chart.NoLine, chart.Speck
	return chart.Line{Style: style, X: t.Floats("x"), Y: t.Floats("y")}
}

func reportLyapunov(r *report.Report, runs, curves results.Table) {
	k := newConstants(noisy, false)
	decrease := chart.Panel{
		Title: "Theorem 2: expected decrease of Φ", X: chart.Axis{Label: "step size σ", Log: true},
		Y: chart.Axis{Label: "−E[ΔΦ] / σ²", Log: true},
	}
	theorem := report.NewClaim("Section 4", "The Lyapunov function falls in expectation (Theorem 2)", fmt.Sprintf(
		"On wavy with c = %v, ε_f = %v, p_f = %v, l_f = %.3f and v = %.3f, one iteration is repeated from each state "+
			"of a run. "+
			"The claim holds if every mean decrease exceeds the bound by three standard errors, "+
			"and does not if one is below it.", k.c, k.epsF, k.pF, k.lF, k.odds/(1+k.odds)))
	if own := curves.Where("study", "lyapunov"); own.Len() > 0 {
		bound := own.Floats("bound")[0]
		decrease.Add(chart.Level{Style: proved, Y: bound}, scatter(own, noisy))
		least := stats.Least(own.Floats("y")) / bound
		theorem.Check(stats.Least(runs.Where("study", "lyapunov").Floats("value")) >= 1, least < 1,
			fmt.Sprintf("Over %d states, the least decrease is %.2f times the bound and the median %.2f times.",
				own.Len(), least, stats.Median(own.Floats("y"))/bound))
	}

	steps := chart.Panel{
		Title: "Lemma 4: unsuccessful steps", X: chart.Axis{Label: "C‖∇f‖", Log: true},
		Y: chart.Axis{Label: "step size σ", Log: true},
	}
	lemma := report.NewClaim("Section 4.1", "An unsuccessful step has σ ≥ C‖∇f‖ (Lemma 4)",
		"The inequality holds at every unsuccessful step on wavy, with exact values and with errors of ±ε_f·σ².")
	if xs := curves.Where("study", "unsuccessful").Floats("x"); len(xs) > 0 {
		ends := []float64{slices.Min(xs), slices.Max(xs)}
		steps.Add(chart.Line{Style: proved, X: ends, Y: ends})
	}
	for _, variant := range bothOracles {
		if own := curves.Where("study", "unsuccessful", "case", variant); own.Len() > 0 {
			steps.Add(scatter(own, variant))
			least := stats.Least(runs.Where("study", "unsuccessful", "case", variant).Floats("value"))
			evidence := fmt.Sprintf("With %s values, over %d steps, the least σ is %.2f times the bound.",
				variant, own.Len(), least)
			lemma.Check(least >= 1, least < 1, evidence)
		}
	}
	countFailures(&theorem, runs, "lyapunov")
	countFailures(&lemma, runs, "unsuccessful")
	r.Claims = append(r.Claims, theorem, lemma)
	r.Figures = append(r.Figures, report.Figure{Name: "lyapunov", Chart: chart.Figure{
		Title: "The two steps of the convergence proof",
		Rows:  []chart.Row{{Panels: []chart.Panel{decrease, steps}, Height: 160}},
		Note: "Both bounds are lower bounds. Each point is one state of a run; on the left it is a mean over repeats " +
			"of the next iteration.",
	}})
}
