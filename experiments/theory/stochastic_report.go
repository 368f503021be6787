package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// A case is one of these oracles, and what is varied.
const (
	bounded, unbounded                     = "bounded", "unbounded"
	overEpsilon, overPX, overPY, belowHalf = "eps", "px", "py", "half"
)

// missed is the fraction of some runs that did not reach their ε.
func missed(curves results.Table) float64 {
	return float64(curves.Where("y", "").Len()) / float64(curves.Len())
}

// reportStochastic judges Theorem 7 under noise.
func (s sizes) reportStochastic(r *report.Report, runs, curves results.Table) {
	of := func(oracle, axis string) results.Table {
		return curves.Where("study", "stochastic", "case", oracle+"-"+axis)
	}
	const mostMissed = 0.1 // 1 - δ
	reaches := report.Comparison{Quantity: "the fraction of runs that miss their ε", Side: report.AtMost,
		Bound: mostMissed}
	shape := report.Comparison{
		Quantity: "the growth of the mean polls over that of the theorem's expression, from end to end of a panel,",
		Side:     report.AtMost, Bound: 1,
	}
	var row chart.Row
	for _, axis := range [][2]string{{overEpsilon, "1/ε"}, {overPX, "1/(2pₓ − 1)"}, {overPY, "1/(2p_y − 1)"}} {
		panel, growth := stochasticPanel(of(bounded, axis[0]), of(unbounded, axis[0]), axis[0], axis[1])
		row.Panels = append(row.Panels, panel)
		if own := of(bounded, axis[0]); own.Len() > 0 {
			reaches.Count("against "+axis[1], missed(own))
			shape.Count("against "+axis[1], growth)
		}
	}
	converges := report.Comparison{
		Quantity: "the fraction of runs that miss their ε with a bounded variance", Side: report.AtMost,
		Bound: mostMissed,
	}
	fails := report.Comparison{Quantity: "that fraction without it", Side: report.AtLeast, Bound: 1 - mostMissed}
	for i, player := range []string{"pₓ = 0.45", "p_y = 0.45"} {
		converges.Count("at "+player, missed(of(bounded, belowHalf).Where("x", results.Int(i))))
		fails.Count("at "+player, missed(of(unbounded, belowHalf).Where("x", results.Int(i))))
	}
	r.Claims = append(r.Claims, report.Claim{
		Name: "stochastic", Section: "Theorem 7",
		Statement: "Under noise, the polls grow no faster than the theorem's expression",
	}.Judged(reaches, shape, finished(runs, "stochastic")), report.Claim{
		Name: "variance", Section: report.Ours,
		Statement: "With p below one half, runs fail only if the variance condition is broken too",
	}.Judged(converges, fails))
	r.Figures = append(r.Figures, report.Figure{Name: "theorem7", Chart: chart.Figure{
		Title: "Theorem 7 under noise", Rows: []chart.Row{row},
		Note: fmt.Sprintf("Means over %d seeds; bars span the seeds. Left: pₓ = p_y = 0.75. Elsewhere ε = 0.2, and "+
			"the other player has p = 0.9. The expression is drawn through the first point.", s.Seeds),
	}})
	if r.Claims[len(r.Claims)-1].Verdict == report.Holds {
		r.Findings = append(r.Findings, "In Theorem 7 the variance condition does the work: with it, runs converge "+
			"even if estimates are accurate less than half the time.")
	}
}

// stochasticPanel also returns by how much more than the expression the polls of the bounded oracle grow.
func stochasticPanel(meets, breaks results.Table, axis, label string) (p chart.Panel, growth float64) {
	p = chart.Panel{X: chart.Axis{Label: label, Log: true}, Y: chart.Axis{Label: "polls", Log: true}}
	if meets.Len() == 0 {
		return p, math.NaN()
	}
	reached := meets.Without("y", "")
	ours := spread(reached, "y", chart.Style{Label: "both conditions met", Color: palette.Blue, Marker: chart.Dot})
	control := spread(breaks.Without("y", ""), "y",
		chart.Style{Label: "variance condition broken", Color: palette.Vermilion, Marker: chart.Ring})
	theorem := chart.Line{Style: chart.Style{Label: "the theorem's expression", Color: palette.Grey,
		Dash: chart.Dashed}}
	theorem.X, theorem.Y = means(reached, "bound")
	if len(theorem.X) == 0 {
		return p, math.NaN()
	}
	easiest := len(theorem.X) - 1
	portable.Scale(theorem.Y, ours.Y[easiest]/theorem.Y[easiest])
	for _, line := range []chart.Line{theorem, control, ours} {
		line.X = slices.Clone(line.X)
		for i, v := range line.X {
			if axis != overEpsilon {
				v = float64(2*v) - 1
			}
			line.X[i] = 1 / v
		}
		p.Add(line)
	}
	return p, ours.Y[0] / theorem.Y[0]
}
