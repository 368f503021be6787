package main

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

func (s sizes) reportWalk(r *report.Report, runs, curves results.Table) {
	// One walk is forgiven, since a bound near 1 has almost no standard error.
	shortfall := report.Comparison{
		Quantity: "the largest shortfall of the measured fraction from the lemma's bound, in standard errors,",
		Side:     report.AtMost, Bound: 4,
	}
	measured := ""
	path := chart.Panel{
		Name: "one walk", Title: "One walk of the solver, p = 0.6", X: chart.Axis{Label: "iteration"},
		Y: chart.Axis{Label: "position"},
	}
	if own := curves.Where("study", "path", "seed", "0"); own.Len() > 0 {
		path.Add(chart.Line{Style: chart.Style{Label: "one walk", Color: palette.Black}, X: own.Floats("x"),
			Y: own.Floats("y")})
	}
	confined := chart.Panel{Name: "confinement", Title: fmt.Sprintf("Walks of %d steps that stay within [0, k]",
		s.Steps), X: chart.Axis{Label: "k"}, Y: chart.Axis{Label: "fraction of walks"}}
	walks := curves.Where("study", "walk")
	for i, p := range walks.Distinct("case") {
		own := walks.Where("case", p)
		ks, bySeed := own.Groups("x", "y")
		_, bound := own.Groups("x", "bound")
		fraction := stats.Each(bySeed, stats.Mean)
		least := stats.Each(bound, stats.Mean)
		count := float64(s.Walks * len(bySeed[0]))
		colour := []color.NRGBA{palette.Blue, palette.Green, palette.Purple}[i%3]
		confined.Add(chart.Line{
			Style: chart.Style{Label: "lemma's bound, p = " + p, Color: colour, Dash: chart.Dashed}, X: ks, Y: least,
		},
			chart.Line{
				Style: chart.Style{Label: "measured, p = " + p, Color: colour, Marker: chart.Dot}, X: ks, Y: fraction,
			})
		worst := 0.0
		for k, b := range least {
			if missing := b - fraction[k] - 1/count; missing > 0 {
				worst = max(worst, missing/math.Sqrt(b*(1-b)/count))
			}
		}
		shortfall.Count("at p = "+p, worst)
		if k := slices.IndexFunc(least, func(v float64) bool { return v >= 0.5 }); k >= 0 && measured == "" {
			measured = fmt.Sprintf(
				"At p = %s, the fraction of walks that stay within k = %d steps of the barrier is %s. "+
					"The lemma promises at least %.3f.", p, k, report.Fixed(fraction[k], 3), least[k])
		}
	}
	r.Claims = append(r.Claims, report.Claim{
		Name: "walk", Section: "Appendix C", Figure: 3,
		Statement: "The step size stays confined as the random-walk lemma says",
	}.Judged(shortfall, finished(runs, "walk")))
	r.Figures = append(r.Figures, report.Figure{
		Name: "fig3_step_size_walk", Paper: report.Published{
			Number: 3, Section: "Appendix C", Ours: measured,
			Says:    "The step size is a random walk that is reflected at a barrier.",
			Differs: "The paper's figure is a diagram. We draw it again, and add a simulation that checks its lemma.",
		},
		Chart: chart.Figure{
			Title: "Figure 3. The step size as a reflected random walk",
			Rows:  []chart.Row{{Panels: []chart.Panel{diagram()}, Height: 85}, {Panels: []chart.Panel{path, confined}}},
			Note: "At position k the step size is σ₀/γᵏ. With chance p the estimates are accurate, " +
				"the poll succeeds and the step grows, up to σ₀. Otherwise it shrinks. " +
				"The walks come from Algorithm 1 on a slope, with an oracle whose inaccurate polls always fail.",
		},
	})
}

func diagram() chart.Panel {
	p := chart.Panel{
		X: chart.Axis{Min: -0.75, Max: 4.4, Hidden: true}, Y: chart.Axis{Min: -1.15, Max: 0.9, Hidden: true},
	}
	down := chart.Style{Color: palette.Vermilion}
	up := chart.Style{Color: palette.Blue}
	p.Add(chart.Arrow{Style: up, From: [2]float64{-0.11, -0.2}, To: [2]float64{-0.11, 0.2}, Bend: [2]float64{-0.33, 0}},
		chart.Label{X: -0.54, Text: "p"})
	for i, step := range []string{"σ₀", "σ₀/γ", "σ₀/γ²", "σ₀/γ³"} {
		x := float64(i)
		p.Add(chart.Label{X: x, Radius: 12, Text: results.Int(i)}, chart.Label{X: x, Y: -0.85, Text: step},
			chart.Arrow{
				Style: down, From: [2]float64{x + 0.11, 0.2}, To: [2]float64{x + 0.89, 0.2}, Bend: [2]float64{0, 0.25},
			}, chart.Label{X: x + 0.5, Y: 0.68, Text: "1 − p"},
			chart.Arrow{
				Style: up, From: [2]float64{x + 0.89, -0.2}, To: [2]float64{x + 0.11, -0.2}, Bend: [2]float64{0, -0.25},
			}, chart.Label{X: x + 0.5, Y: -0.64, Text: "p"})
	}
	p.Add(chart.Label{X: 4.05, Text: "⋯"})
	return p
}
