package main

import (
	"github.com/dsminmax/dsminmax/internal/game/categorical"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/ganreport"
	"github.com/dsminmax/dsminmax/internal/results"
)

// judgeVariables judges the paper's two claims on many categorical variables.
func judgeVariables(r *report.Report, in report.Results) {
	name := variablesTable.Name
	runs, sizes := in.Rows[name], in.Values(name, "variables")
	of := func(method, size string) results.Table { return runs.Where("method", method, "variables", size) }
	beats := report.Comparison{Quantity: "its mean distance minus that of independent columns", Side: report.Below}
	for _, size := range sizes {
		beats.Add("with "+size+" variables",
			paired("hellinger", 1).Gap(of(methods.DS, size), of(methods.Independent, size)))
	}
	// Anything exponential has at least this factor for each further variable, since a variable has two categories
	// or more.
	const leastBase = 2
	grows := report.Comparison{
		Quantity: "the factor by which each further variable multiplies the weights", Side: report.AtLeast,
		Bound: leastBase,
	}
	if last := len(sizes) - 1; last > 0 {
		for _, method := range []string{methods.GumbelSoftmax, methods.REINFORCE} {
			ratio := of(method, sizes[last]).Median("parameters") / of(method, sizes[last-1]).Median("parameters")
			grows.Count("for "+methods.Named(method).Label,
				portable.Pow(ratio, 1/(results.Parse(sizes[last])-results.Parse(sizes[last-1]))))
		}
	}
	r.Claims = append(r.Claims, report.Claim{
		Name: "variables beats", Section: ganreport.ToyExamples,
		Statement: "Direct search supports many categorical variables",
	}.Judged(beats), report.Claim{
		Name: "variables grows", Section: ganreport.ToyExamples,
		Statement: "The baselines' size grows exponentially with the variables",
		Source: "That is with one softmax for each variable. Only a single softmax over all cells grows " +
			"exponentially.",
	}.Judged(grows))
	r.Figures = append(r.Figures, variablesFigure(in))
}

func variablesFigure(in report.Results) report.Figure {
	runs := in.Rows[variablesTable.Name].Without("status", results.Failed)
	x := chart.Axis{Label: "variables", Zero: true}
	weights := chart.Panel{X: x, Y: chart.Axis{Label: "generator's weights", Log: true}}
	cost := chart.Panel{X: x, Y: chart.Axis{Label: "cost in batches", Log: true}}
	distance := chart.Panel{X: x, Y: chart.Axis{Label: "mean Hellinger distance", Zero: true}}
	joint := chart.Line{
		Style: chart.Style{Label: "one softmax over all cells (not run)", Color: palette.Brown, Dash: chart.Dotted},
	}
	for key, own := range runs.Split("method") {
		style := report.Style(in.Method(key[0]))
		style.Marker = chart.Dot
		distance.Add(report.Band(own, "variables", "hellinger", style, 0))
		if own.Median("cost") > 0 {
			weights.Add(report.Band(own, "variables", "parameters", style, 0))
			cost.Add(report.Band(own, "variables", "cost", style, 0))
		}
	}
	for _, s := range in.Select(variablesTable.Name, "method", methods.LatentClasses) {
		g := report.GameOf[categorical.Game](s.Series)
		joint.X = append(joint.X, float64(g.Variables))
		joint.Y = append(joint.Y, float64(g.Classes)*portable.Pow(categorical.MixtureCategories, float64(g.Variables)))
	}
	if weights.Marks != nil && joint.X != nil {
		weights.Add(joint)
	}
	return report.Figure{Name: "variables", Chart: chart.Figure{
		Title: "Mixtures of seven products, with more and more variables",
		Rows:  chart.Grid(chart.Row{Height: 150}, 3, weights, cost, distance),
		Note: "All four methods have the same weights, and lines that coincide hide each other. The distance is the " +
			"mean over all pairs of variables, to the training rows. A gradient costs as much as three batches. " +
			ganreport.BandNote,
	}}
}
