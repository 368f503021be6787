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

func (s *settings) reportWalk(r *report.Report, runs, curves results.Table) {
	// One walk is forgiven, since a bound near 1 has almost no standard error.
	shortfall := report.Comparison{
		Quantity: "the largest shortfall of the measured share from the lemma's bound, in standard errors,",
		Side:     report.AtMost, Bound: 4,
	}
	measured := ""
	path := chart.Panel{
		Title: "One walk of the solver, p = 0.6", X: chart.Axis{Label: "iteration"}, Y: chart.Axis{Label: "position"},
	}
	if own := curves.Where("study", "path", "seed", "0"); own.Len() > 0 {
		path.Add(chart.Line{Style: chart.Style{Color: palette.Blue}, X: own.Floats("x"), Y: own.Floats("y")})
	}
	shares := chart.Panel{Title: fmt.Sprintf("Walks of %d steps that stay within [0, k]",
		s.Steps), X: chart.Axis{Label: "k"}, Y: chart.Axis{Label: "share of walks"}}
	walks := curves.Where("study", "walk")
	for i, p := range walks.Distinct("case") {
		own := walks.Where("case", p)
		ks, bySeed := own.Groups("x", "y")
		_, bound := own.Groups("x", "bound")
		share := stats.Each(bySeed, stats.Mean)
		least := stats.Each(bound, stats.Mean)
		count := float64(s.Walks * len(bySeed[0]))
		colour := []color.NRGBA{palette.Blue, palette.Green, palette.Purple}[i%3]
		shares.Add(chart.Line{
			Style: chart.Style{Label: "lemma's lower bound", Color: palette.Grey, Dash: chart.Dashed}, X: ks, Y: least,
		},
			chart.Line{
				Style: chart.Style{Label: "measured, p = " + p, Color: colour, Marker: chart.Dot}, X: ks, Y: share,
			})
		worst := 0.0
		for k, b := range least {
			if missing := b - share[k] - 1/count; missing > 0 {
				worst = max(worst, missing/math.Sqrt(b*(1-b)/count))
			}
		}
		shortfall.Count("p = "+p, worst)
		if k := slices.IndexFunc(least, func(v float64) bool { return v >= 0.5 }); k >= 0 && measured == "" {
			measured = fmt.Sprintf("At p = %s, the share of walks that stay within k = %d steps of the barrier is %s. "+
				"The lemma promises at least %.3f.", p, k, report.Interval(stats.MeanInterval(bySeed[k])), least[k])
		}
	}
	r.Claims = append(r.Claims, report.Claim{
		Name: "walk", Section: "Appendix C", Statement: "The step size stays confined as the random-walk lemma says",
	}.Judged(shortfall, finished(runs, "walk")))
	r.Answer(report.Answer{
		Figure: 3, Claim: "The step size is a reflected random walk that stays near its barrier.", Diagram: true,
		Measured: "The paper's figure is a diagram, so we check its lemma. " + measured,
	}, "walk")
	r.Figures = append(r.Figures, report.Figure{
		Name: "fig3_step_size_walk", Paper: 3,
		Chart: chart.Figure{
			Title: "Figure 3. The step size as a reflected random walk",
			Rows:  []chart.Row{{Panels: []chart.Panel{diagram()}, Height: 85}, {Panels: []chart.Panel{path, shares}}},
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
