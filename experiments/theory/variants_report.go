package main

import (
	"fmt"

	"github.com/dsminmax/dsminmax/internal/game/theory"

	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// A case is one of these games and one of these methods.
const (
	plane, dirac, exactSizes, noisySizes   = "plane", "dirac", "exact", "noisy"
	algorithm2, momentum, optimistic, ogda = "ds", "momentum", "optimistic", "ogda"
)

var circlingStyles = map[string]chart.Style{
	algorithm2: {Label: "Algorithm 2", Color: palette.Blue},
	momentum:   {Label: "with momentum (ours)", Color: palette.Green},
	optimistic: {Label: "with optimism (ours)", Color: palette.Purple},
	ogda:       {Label: "zeroth-order optimistic GDA, tuned", Color: palette.Orange},
}

func (s sizes) reportVariants(r *report.Report, runs, curves results.Table) {
	const reach = 1.6 // of the paths' panels
	of := func(t results.Table, game, method string) results.Table {
		return t.Where("study", "variants", "case", game+"-"+method)
	}
	x, y := chart.Axis{Label: "x", Min: -reach, Max: reach}, chart.Axis{Label: "y", Min: -reach, Max: reach}
	size := chart.Axis{Label: "variables on each side", Log: true}
	panels := []chart.Panel{
		{Title: "The bilinear game xy", X: x, Y: y}, {Title: "The Dirac-GAN, −log(1 + exp(−xy))", X: x, Y: y},
		{Title: "Bilinear games, exact", X: size, Y: chart.Axis{Label: "values to a distance of 10⁻³", Log: true}},
		{Title: "Bilinear games, noise of 10⁻³", X: size, Y: chart.Axis{Label: "last distance", Log: true}},
	}
	table := report.NewTable("variants", "", "Method", "xy", "Dirac-GAN", "Largest exact game",
		"Median distance under noise")
	for _, method := range []string{algorithm2, momentum, optimistic, ogda} {
		style := circlingStyles[method]
		row := []string{style.Label}
		for i, game := range []string{plane, dirac, exactSizes} {
			own := of(runs, game, method)
			distances := own.Floats("value")
			row = append(row,
				fmt.Sprintf("%d of %d", own.Keep(func(k int) bool { return distances[k] < theory.Near }).Len(),
					own.Len()))
			if path := of(curves, game, method).Where("seed", "0"); game != exactSizes && path.Len() > 0 {
				panels[i].Add(chart.Line{Style: style, X: path.Floats("x"), Y: path.Floats("y")})
			}
		}
		style.Marker = chart.Dot
		panels[2].Add(report.Band(of(curves, exactSizes, method), "x", "y", style, 0))
		panels[3].Add(report.Band(of(curves, noisySizes, method), "x", "y", style, 0))
		if own := of(runs, noisySizes, method); own.Len() > 0 {
			table.Add(append(row, report.Digits(own.Median("value"), 2))...)
		}
	}
	r.Tables = append(r.Tables, table)
	r.Figures = append(r.Figures, report.Figure{Name: "variants", Chart: chart.Figure{
		Title: "Momentum and optimism from values alone",
		Rows:  []chart.Row{{Panels: panels[:2], Height: 200}, {Panels: panels[2:], Height: 150}},
		Note: fmt.Sprintf("Above: the first epochs of the first seed. Below: medians over %d seeds, in a band "+
			"that spans them. The exact panel has only the runs that get there. A run ends at a distance of %d.",
			s.Seeds, theory.Far),
	}})
}
