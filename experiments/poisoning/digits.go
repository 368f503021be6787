package main

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/poisoning"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/features"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// attacker is the method without gradients that did best on the digits in tuning.
const attacker = methods.DSMetric

func nearsGradients(digits attacked) report.Claim {
	const enough = 0.9
	var logRatios []float64
	for key, own := range digits.of(attacker).Split("seed") {
		rise := func(run results.Table) float64 { return run.Mean("loss") - run.Mean("clean_loss") }
		if gda := digits.of(methods.PaperGDA).Where("seed", key[0]); gda.Len() > 0 {
			logRatios = append(logRatios, portable.Log(rise(own)/rise(gda)))
		}
	}
	ratio := report.Comparison{
		Quantity: "its rise in the learner's loss over that of GDA", Side: report.Above, Bound: enough, Ratio: true,
	}
	ratio.Add("", digits.loss().Interval(logRatios))
	return report.Claim{
		Name: "gradients", Section: report.Ours,
		Statement: "On the digits, " + methods.Named(attacker).Label +
			" raises the loss nine tenths as much as GDA with gradients",
	}.Judged(ratio)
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
func digitsFigure(digits attacked) report.Figure {
	if digits.of(attacker).Len()+digits.of(methods.PaperGDA).Len() == 0 {
		return report.Figure{}
	}
	const shown = 6
	images := data.Digits().Rows
	domains := poisoning.DomainsOf(images)
	deviations := features.MomentsOf(images).Deviation
	clean := chart.Row{Heading: "Clean images", Square: true, Panels: []chart.Panel{{Blank: true}}}
	for _, pixels := range images[:shown] {
		clean.Panels = append(clean.Panels, picture("", pixels, darkest))
	}
	rows := []chart.Row{clean}
	for _, method := range []string{attacker, methods.PaperGDA} {
		own := digits.of(method)
		if own.Len() == 0 {
			continue
		}
		losses := own.Floats("loss")
		median := slices.Index(losses, slices.Sorted(slices.Values(losses))[(len(losses)-1)/2])
		delta := poisoning.DecodeDelta(own.Strings("delta")[median])
		for c := range delta {
			delta[c] *= deviations[c]
		}
		row := chart.Row{
			Heading: "δ, and the images with δ added, by " + methods.Named(method).Label, Square: true,
			Panels: []chart.Panel{picture("", delta, darkest)},
		}
		for _, pixels := range images[:shown] {
			poisoned := slices.Clone(pixels)
			for c, domain := range domains {
				poisoned[c] = domain.Nearest(poisoned[c] + delta[c])
			}
			row.Panels = append(row.Panels, picture("", poisoned, darkest))
		}
		rows = append(rows, row)
	}
	return report.Figure{Name: "digits", Chart: chart.Figure{
		Title: "Poisoned images of threes and eights", Rows: rows,
		Note: "Black is a pixel of 16, white is 0, and blue is a δ below 0. Each δ is that of the median seed, " +
			"scaled by the deviations of all images.",
	}}
}
