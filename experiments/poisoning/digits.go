package main

import (
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/features"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// attacker is the method without gradients that did best on the digits in tuning.
const attacker = methods.DS

func nearsGradients(digits results.Table) report.Claim {
	const enough = 0.9
	var logShares []float64
	for key, own := range digits.Where("method", attacker).Split("seed") {
		rise := func(run results.Table) float64 { return run.Mean("loss") - run.Mean("clean_loss") }
		if gda := digits.Where("method", methods.PaperGDA, "seed", key[0]); gda.Len() > 0 {
			logShares = append(logShares, portable.Log(rise(own)/rise(gda)))
		}
	}
	share := report.Comparison{
		Quantity: "its rise in the learner's loss over that of GDA", Side: report.Above, Bound: enough, Ratio: true,
	}
	share.Add(digitsTable, stats.MeanInterval(logShares))
	return report.Claim{
		Name: "gradients", Section: report.Ours,
		Statement: "On the digits, " + methods.Named(attacker).Label +
			" raises the loss nine tenths as much as GDA with gradients",
	}.Judged(share)
}

// An image is so many pixels wide and high, each from 0 to darkest.
const side, darkest = 8, 16

func picture(title string, pixels []float64, most float64) chart.Panel {
	hidden := chart.Axis{Hidden: true}
	image := chart.Heat{Max: most, Plain: true}
	for across := range side {
		var column []float64
		for up := range side {
			column = append(column, pixels[(side-1-up)*side+across])
		}
		image.Cells = append(image.Cells, column)
	}
	return chart.Panel{Title: title, X: hidden, Y: hidden, Marks: []chart.Mark{image}}
}

// digitsFigure shows some images, and what each of two attacks makes of them in its median seed.
func (s *settings) digitsFigure(digits results.Table) report.Figure {
	const shown = 6
	images := data.Digits().Rows
	deviations := features.MomentsOf(images).Deviation
	clean := chart.Row{Heading: "Clean images", Square: true, Panels: []chart.Panel{{Blank: true}}}
	for _, pixels := range images[:shown] {
		clean.Panels = append(clean.Panels, picture("", pixels, darkest))
	}
	rows := []chart.Row{clean}
	for _, method := range []string{attacker, methods.PaperGDA} {
		own := digits.Where("method", method)
		if own.Len() == 0 {
			continue
		}
		losses := own.Floats("loss")
		median := slices.Index(losses, slices.Sorted(slices.Values(losses))[(len(losses)-1)/2])
		delta := decodeDelta(own.Strings("delta")[median])
		for c := range delta {
			delta[c] *= deviations[c]
		}
		row := chart.Row{
			Heading: "δ, and the images with δ added, by " + s.method(method).Label, Square: true,
			Panels: []chart.Panel{picture("", delta, darkest)},
		}
		for _, pixels := range images[:shown] {
			poisoned := slices.Clone(pixels)
			portable.AddScaled(poisoned, 1, delta)
			row.Panels = append(row.Panels, picture("", poisoned, darkest))
		}
		rows = append(rows, row)
	}
	return report.Figure{Name: "digits", Chart: chart.Figure{
		Title: "Poisoned images of threes and eights", Rows: rows,
		Note: "Black is a pixel of 16 or more, white is 0, and blue is below 0. Each δ is that of the median seed, " +
			"scaled by the deviations of all images.",
	}}
}
