package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/classreport"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

// enough is the fraction of the counted points at which direct search must have the lower mean test error.
// Methods that tie would give a half. It was written down before any point had been run.
const enough = 0.8

// point is the outcome at one point of the grid of open settings.
type point struct {
	// values has one entry for each of settingLabels.
	values []string
	// gap is GDA's test error minus that of direct search.
	gap    stats.Interval
	counts bool
}

// settingLabels names the settings, with λ last.
func settingLabels() (labels []string) {
	for _, setting := range classification.OpenSettings {
		labels = append(labels, setting.Label)
	}
	return append(labels, "λ")
}

// points returns those that both methods have run, by rising gap.
func (v view) points() (all []point) {
	for _, gda := range report.WithRuns(v.Select(grid, "method", methods.PaperGDA)) {
		lambda := gda.Key.Get("lambda")
		ds := v.Method(grid, methods.DS, "protocol", gda.Key.Get("protocol"), "lambda", lambda)
		values := append(strings.Split(gda.Key.Get("protocol"), "/"), lambda)
		if gap := v.Error().Gap(gda.Attempts, ds.Attempts); !math.IsNaN(gap.Mean) {
			all = append(all, point{values, gap, v.Learns(gda)})
		}
	}
	slices.SortStableFunc(all, func(a, b point) int { return cmp.Compare(a.gap.Mean, b.gap.Mean) })
	return all
}

func those(all []point, keep func(point) bool) []point {
	return slices.DeleteFunc(slices.Clone(all), func(one point) bool { return !keep(one) })
}

func counting(one point) bool { return one.counts }

// rounding is how far off zero the gap of a tie may be.
const rounding = 1e-9

// ahead reports whether direct search has made fewer errors.
func ahead(one point) bool { return one.counts && one.gap.Mean > rounding }

func meanGap(some []point) float64 {
	var gaps []float64
	for _, one := range some {
		gaps = append(gaps, one.gap.Mean)
	}
	return stats.Mean(gaps)
}

// level is one value of one setting, with the points that have it.
type level struct {
	setting, value string
	has            func(point) bool
}

func levelsOf(all []point) (levels []level) {
	for i, label := range settingLabels() {
		var values []string
		for _, one := range all {
			values = append(values, one.values[i])
		}
		slices.Sort(values)
		for _, value := range slices.Compact(values) {
			levels = append(levels, level{label, value, func(one point) bool { return one.values[i] == value }})
		}
	}
	return levels
}

// reportGrid judges the main claim over all points.
func (v view) reportGrid(r *report.Report) {
	all := v.points()
	counted, won := those(all, counting), those(all, ahead)
	fraction := report.Comparison{
		Quantity: "the fraction of those in which its mean test error is lower", Side: report.AtLeast, Bound: enough,
	}
	fraction.Count("", float64(len(won))/float64(len(counted)))
	claim := report.Claim{
		Name: "grid", Section: classreport.Experiment, Figure: 1,
		Statement: "Direct search beats GDA in most configurations in which GDA learns",
	}
	if v.Data.File == "" || all != nil {
		r.Claims = append(r.Claims, claim.Judged(fraction))
	}
	if all == nil {
		return
	}
	table := report.NewTable("settings", "The configurations, by setting",
		"Setting", "Value", "Run", "Counted", "Direct search ahead", "Mean gap")
	for _, l := range levelsOf(all) {
		own := those(all, l.has)
		table.Add(l.setting, l.value, results.Int(len(own)), results.Int(len(those(own, counting))),
			results.Int(len(those(own, ahead))), report.Fixed(meanGap(those(own, counting)), 3))
	}
	count := func(test func(gap stats.Interval) bool) int {
		return len(those(counted, func(one point) bool { return test(one.gap) }))
	}
	ties := count(func(gap stats.Interval) bool { return math.Abs(gap.Mean) <= rounding })
	r.Fact("points", results.Int(len(all)))
	r.Fact("standing", fmt.Sprintf("Of the %d that count, direct search leads in %d, ties in %d and trails in %d. "+
		"The lead is significant in %d, and the loss in %d.",
		len(counted), len(won), ties, len(counted)-len(won)-ties,
		count(func(gap stats.Interval) bool { return gap.Low > 0 }),
		count(func(gap stats.Interval) bool { return gap.High < 0 })))
	r.Tables = append(r.Tables, table)
	r.Figures = append(r.Figures, specificationCurve(all))
}

// specificationCurve draws each point's gap above a grid of its settings.
func specificationCurve(all []point) report.Figure {
	// Gaps beyond this come from a GDA that learned nothing, and are drawn at it.
	const reach = 0.1
	across := chart.Axis{Min: -1, Max: float64(len(all)), Hidden: true}
	gaps := chart.Panel{
		X: across, Y: chart.Axis{Label: "GDA's test error minus direct search's", Min: -reach, Max: 1.08 * reach},
	}
	gaps.Add(chart.Level{Style: chart.Style{Color: palette.Black}})
	levels := levelsOf(all)
	slices.Reverse(levels)
	settings := chart.Panel{X: across}
	for _, l := range levels {
		settings.Y.Names = append(settings.Y.Names, l.setting+": "+l.value)
	}
	for _, counts := range []bool{true, false} {
		style := chart.Style{Label: "GDA learns", Color: palette.Blue, Marker: chart.Dot, Dash: chart.NoLine}
		if !counts {
			style.Label, style.Color = "GDA does not learn, so the configuration does not count", palette.Grey
		}
		line, dots := chart.Line{Style: style, Whiskers: true}, chart.Line{Style: style}
		for i, one := range all {
			if one.counts != counts {
				continue
			}
			line.X = append(line.X, float64(i))
			line.Y = append(line.Y, min(max(one.gap.Mean, -reach), reach))
			line.Low, line.High = append(line.Low, one.gap.Low), append(line.High, one.gap.High)
			for row, l := range levels {
				if l.has(one) {
					dots.X, dots.Y = append(dots.X, float64(i)), append(dots.Y, float64(row))
				}
			}
		}
		gaps.Add(line)
		settings.Add(dots)
	}
	const rowHeight = 9
	return report.Figure{Name: grid, Chart: chart.Figure{
		Title: "How the paper's result depends on the configuration", Aligned: true,
		Rows: []chart.Row{
			{Panels: []chart.Panel{gaps}, Height: 170},
			{Panels: []chart.Panel{settings}, Height: float64(rowHeight * len(levels))},
		},
		Note: fmt.Sprintf(
			"Each column is one configuration, with its settings below it. Above zero, direct search is ahead. "+
				"Bars are 95%% intervals. A gap beyond ±%v is drawn at that height.", reach),
	}}
}
