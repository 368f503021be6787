package main

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

func (s *settings) reportWalk(r *report.Report, runs, curves results.Table) {
	claim := report.NewClaim("Appendix C", "The step size stays confined as the random-walk lemma says",
		"For each p and k, the share of walks that stay within [0, k] is not below the lemma's bound by more than "+
			"four standard errors and one walk.")
	path := chart.Panel{
		Title: "One walk of the solver, p = 0.6", X: chart.Axis{Label: "iteration"}, Y: chart.Axis{Label: "position"},
	}
	if own := curves.Where("study", "path", "seed", "0"); own.Len() > 0 {
		path.Add(chart.Line{Style: chart.Style{Color: chart.Blue}, X: own.Floats("x"), Y: own.Floats("y")})
	}
	shares := chart.Panel{Title: fmt.Sprintf("Walks of %d steps that stay within [0, k]",
		s.Steps), X: chart.Axis{Label: "k"}, Y: chart.Axis{Label: "share of walks"}}
	walks := curves.Where("study", "walk")
	for i, p := range walks.Distinct("case") {
		own := walks.Where("case", p)
		ks, measured := own.Groups("x", "y")
		_, bound := own.Groups("x", "bound")
		share := stats.Each(measured, stats.Mean)
		least := stats.Each(bound, stats.Mean)
		count := float64(s.Walks * len(measured[0]))
		colour := []color.NRGBA{chart.Blue, chart.Green, chart.Purple}[i%3]
		shares.Add(chart.Line{
			Style: chart.Style{Label: "lemma's lower bound", Color: chart.Grey, Dash: chart.Dashed}, X: ks, Y: least,
		},
			chart.Line{
				Style: chart.Style{Label: "measured, p = " + p, Color: colour, Marker: chart.Dot}, X: ks, Y: share,
			})
		broken := false
		for k, b := range least {
			broken = broken || share[k] < b-float64(4*math.Sqrt(b*(1-b)/count))-1/count
		}
		first := func(shares []float64) int {
			return slices.IndexFunc(shares, func(v float64) bool { return v >= 0.9 })
		}
		claim.Check(!broken, broken,
			fmt.Sprintf("p = %s: 90%% of %v walks stay within k = %d; the lemma promises that for k = %d.",
				p, count, first(share), first(least)))
	}
	claim.Finding = strings.Join(claim.Evidence[:min(len(claim.Evidence), 1)], "")
	countFailures(&claim, runs, "walk")
	r.Claims = append(r.Claims, claim)
	r.Figures = append(r.Figures, report.Figure{
		Name: "fig3_step_size_walk", Paper: 3,
		Compare: "The paper draws only the Markov chain. The simulation below it is ours.",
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
	down := chart.Style{Color: chart.Vermilion}
	up := chart.Style{Color: chart.Blue}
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
