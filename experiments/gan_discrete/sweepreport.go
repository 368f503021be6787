package main

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study/ganreport"
)

// sweep is direct search at rising values of ℓ2, the first of which is zero.
type sweep struct {
	values []float64
	groups []ganreport.Group
	all    ganreport.Group
	share  float64 // of the default's epochs
}

func (s *settings) newSweep(source ganreport.Source) sweep {
	w := sweep{
		values: append([]float64{0}, slices.Sorted(slices.Values(s.L2))...),
		all:    source.Group("argmax", "ds", "sweep", "variant", "sweep"),
		share:  s.sweepShare(source.Setup),
	}
	for _, v := range w.values {
		w.groups = append(w.groups,
			source.Group("argmax", "ds", "ℓ2 = "+results.Number(v), "variant", "sweep", "l2", results.Number(v)))
	}
	return w
}

func sweepFigure(sweeps []sweep) report.Figure {
	figure := chart.Figure{
		Title: "Direct search with an ℓ2 penalty on the generator", ColorBar: ganreport.ColorBar,
		Note: ganreport.MapNote + ganreport.BandNote + "Imbalance is the share of samples that would have to change " +
			"modes for all modes to be equal. " +
			"The printed penalty covers every layer, and the aided one the hidden layers. ",
	}
	for _, w := range sweeps {
		figure.Rows = append(figure.Rows, w.rows()...)
		figure.Note += fmt.Sprintf("The %s runs take %v%% of the default's epochs. ", w.all.Setup, 100*w.share)
	}
	return report.Figure{Name: "l2_sweep", Chart: figure}
}

func (w sweep) rows() []chart.Row {
	pictures := chart.Row{Heading: ganreport.Heading(w.all.Setup), Square: true}
	curves := chart.Row{Height: 110}
	for i, g := range w.groups {
		pictures.Panels = append(pictures.Panels, g.Map("ℓ2 = "+results.Number(w.values[i])))
	}
	for _, y := range []struct{ column, label string }{
		{"hellinger", "Hellinger distance"}, {"imbalance", "imbalance of the modes"},
	} {
		if !w.all.Runs.Has(y.column) {
			continue
		}
		panel := chart.Panel{X: chart.Axis{Label: "ℓ2", Log: true}, Y: chart.Axis{Label: y.label, Zero: true}}
		style := methods.Named("ds").Style()
		style.Marker = chart.Dot
		panel.Add(w.all.Target.FloorLine(y.column),
			chart.Level{
				Style: chart.Style{Label: "ℓ2 = 0", Color: chart.Blue, Dash: chart.Dotted},
				Y:     w.groups[0].Median(y.column),
			},
			report.Band(w.all.Runs.Without("l2", "0"), "l2", y.column, style, 0))
		curves.Panels = append(curves.Panels, panel)
	}
	return []chart.Row{pictures, curves}
}

// margin is the least rise in Hellinger distance that counts as harm.
const margin = 0.1

func (w sweep) harmless() report.Claim {
	c := report.NewClaim(ganreport.ToyExamples,
		fmt.Sprintf("Over a wide range, ℓ2 raises the Hellinger distance by less than %v (printed)", margin),
		fmt.Sprintf("At each value up to a hundred times the least, take the Hellinger distance minus that with no "+
			"penalty, paired by seed. "+
			"The claim holds if every 95%% interval is below %v, and does not if one is above it.", margin))
	const wide = 101 // a hundredfold, and rounding
	for i, g := range w.groups[1:] {
		if value := w.values[i+1]; value <= wide*w.values[1] && g.Runs.Len() > 0 {
			gap := ganreport.Gap(g, w.groups[0])
			c.Check(gap.High < margin, gap.Low > margin, fmt.Sprintf("ℓ2 = %v: %v.", value, gap))
			c.Finding = fmt.Sprintf("The distance is %s with no penalty and %.2f at ℓ2 = %v.",
				report.Fixed(w.groups[0].Median("hellinger"), 2), g.Median("hellinger"), value)
		}
	}
	if w.groups[0].Median("hellinger") > 1-2*margin {
		c.Finding += " It cannot exceed 1, so there is little left to harm."
	}
	return c
}

// uneven is the rise in imbalance that counts as collapse. One mode lost out of seven gives 0.14.
const uneven = 0.1

func (w sweep) collapses() report.Claim {
	c := report.NewClaim(ganreport.ToyExamples, "Too large an ℓ2 collapses modes (printed)",
		fmt.Sprintf("At the largest value, take the imbalance minus that with no penalty, paired by seed. "+
			"Every sample counts for its nearest mode, so blur does not raise the imbalance, "+
			"and one mode lost out of seven gives 0.14. "+
			"The claim holds if the 95%% interval is above %v, and does not if it is below.", uneven))
	last, usual := w.groups[len(w.groups)-1], w.groups[0]
	rise := stats.MeanInterval(results.Differences(last.Runs, usual.Runs, "seed", "imbalance"))
	c.Check(rise.Low > uneven, rise.High < uneven,
		fmt.Sprintf("ℓ2 = %v: the imbalance is %s, against %s; rise %v. Quality is %s, against %s.",
			w.values[len(w.values)-1],
			report.Fixed(last.Median("imbalance"), 2), report.Fixed(usual.Median("imbalance"), 2), rise,
			report.Fixed(last.Median("quality"), 2), report.Fixed(usual.Median("quality"), 2)))
	c.Finding = fmt.Sprintf("The median number of modes is %s at ℓ2 = %v, and %s with no penalty.",
		report.Fixed(last.Median("modes"), 0), w.values[len(w.values)-1], report.Fixed(usual.Median("modes"), 0))
	c.Hindsight = "The imbalance replaced the count of modes in this rule after aided runs had been seen."
	return c
}

// helps tests whether some value of ℓ2 brings the distance down sooner.
func (w sweep) helps() report.Claim {
	const worthwhile = 0.03
	tries := len(w.groups) - 1
	c := report.NewClaim(ganreport.ToyExamples, "ℓ2 helps convergence (printed)",
		fmt.Sprintf("A run's lag is its mean Hellinger distance at the recorded epochs, "+
			"from a twentieth of the run on. "+
			"At each value, take the lag with no penalty minus that with it, paired by seed. The claim holds if some "+
			"interval is above zero, each at the level 1 - 0.05/%d, since there are %[1]d tries. "+
			"It does not hold if every 95%% interval rules out a gain of %v.", tries, worthwhile))
	lags := func(g ganreport.Group) map[string]float64 {
		bySeed := map[string]float64{}
		for key, curve := range g.Rows("curves").Split("seed") {
			epochs := curve.Floats("epoch")
			distances := curve.Floats("hellinger")
			bySeed[key[0]] = stats.Mean(
				distances[slices.IndexFunc(epochs, func(epoch float64) bool {
					return epoch >= math.Floor(slices.Max(epochs)/20)
				}):])
		}
		return bySeed
	}
	usual := lags(w.groups[0])
	shown := false
	refuted := true
	var evidence []string
	best := math.Inf(-1)
	for i, g := range w.groups[1:] {
		var gains []float64
		own := lags(g)
		for _, seed := range slices.Sorted(maps.Keys(own)) {
			if lag, ok := usual[seed]; ok {
				gains = append(gains, lag-own[seed])
			}
		}
		shown = shown || stats.IntervalAmong(gains, tries).Low > 0
		refuted = refuted && stats.MeanInterval(gains).High < worthwhile
		if gain := stats.MeanInterval(gains); gain.Mean > best {
			best = gain.Mean
			c.Finding = fmt.Sprintf("The best gain in the mean distance over a run is %v, at ℓ2 = %v.",
				gain, w.values[i+1])
		}
		evidence = append(evidence, fmt.Sprintf("at %v, %v", w.values[i+1], stats.MeanInterval(gains)))
	}
	c.Check(shown, refuted && !shown, "The gains, with their 95% intervals: "+strings.Join(evidence, "; ")+".")
	return c
}
