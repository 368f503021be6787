package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

// enoughShare is the share of the counted readings in which direct search must have the lower mean test error.
// Methods that tie would give a half. It was written down before any reading had been run.
const enoughShare = 0.8

// reading is the outcome under one reading of the open settings.
type reading struct {
	// values has one entry for each of settingLabels.
	values []string
	// gap is GDA's test error minus that of direct search.
	gap    stats.Interval
	counts bool
}

// settingLabels names the settings, with λ last.
func settingLabels() (labels []string) {
	for _, setting := range classification.Settings {
		labels = append(labels, setting.Label)
	}
	return append(labels, "λ")
}

// readingsOf returns the readings that both methods have run, by rising gap.
func (s *settings) readingsOf(t harness.Tables) (all []reading) {
	for _, r := range s.List(s.Lambdas) {
		ds, gda := s.under(r, methods.DS), s.under(r, methods.PaperGDA)
		one := reading{append(slices.Clone(r.Values), results.Number(r.Lambda)), gapOf(t, gda, ds),
			s.Learns(gda.Runs(t))}
		if !math.IsNaN(one.gap.Mean) {
			all = append(all, one)
		}
	}
	slices.SortStableFunc(all, func(a, b reading) int { return cmp.Compare(a.gap.Mean, b.gap.Mean) })
	return all
}

func those(all []reading, keep func(reading) bool) []reading {
	return slices.DeleteFunc(slices.Clone(all), func(one reading) bool { return !keep(one) })
}

func counting(one reading) bool { return one.counts }

// rounding is how far off zero the gap of a tie may be.
const rounding = 1e-9

// ahead reports whether direct search has made fewer errors.
func ahead(one reading) bool { return one.counts && one.gap.Mean > rounding }

func meanGap(some []reading) float64 {
	var gaps []float64
	for _, one := range some {
		gaps = append(gaps, one.gap.Mean)
	}
	return stats.Mean(gaps)
}

// level is one value of one setting, with the readings that have it.
type level struct {
	setting, value string
	has            func(reading) bool
}

func levelsOf(all []reading) (levels []level) {
	for i, label := range settingLabels() {
		var values []string
		for _, one := range all {
			values = append(values, one.values[i])
		}
		slices.Sort(values)
		for _, value := range slices.Compact(values) {
			levels = append(levels, level{label, value, func(one reading) bool { return one.values[i] == value }})
		}
	}
	return levels
}

// reportReadings judges the main claim over all readings, and returns a sentence on it.
func (s *settings) reportReadings(r *report.Report, t harness.Tables) (sentence string) {
	all := s.readingsOf(t)
	counted, won := those(all, counting), those(all, ahead)
	share := report.Comparison{
		Quantity: "the share of the counted readings in which direct search has the lower mean test error",
		Side:     report.AtLeast, Bound: enoughShare,
	}
	share.Count("all", float64(len(won))/float64(len(counted)))
	r.Claims = append(r.Claims, report.Claim{
		Name: "readings", Section: classification.Experiment,
		Statement: "Direct search errs less than GDA under most readings in which GDA learns",
	}.Judged(share))
	if len(all) == 0 {
		return ""
	}

	table := report.NewTable("settings", "The readings, by setting",
		"Setting", "Value", "Readings", "Counted", "Direct search ahead", "Mean gap")
	spans := map[string][]float64{}
	for _, l := range levelsOf(all) {
		own := those(all, l.has)
		gap := meanGap(those(own, counting))
		table.Add(l.setting, l.value, results.Int(len(own)), results.Int(len(those(own, counting))),
			results.Int(len(those(own, ahead))), report.Fixed(gap, 3))
		if !math.IsNaN(gap) {
			spans[l.setting] = append(spans[l.setting], gap)
		}
	}
	span := func(setting string) float64 { return stats.Most(spans[setting]) - stats.Least(spans[setting]) }
	labels := settingLabels()
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Compare(span(b), span(a)) })
	if span(labels[1]) > 0 {
		r.Fact("first", labels[0])
		r.Fact("firstSpan", report.Fixed(span(labels[0]), 3))
		r.Fact("second", labels[1])
		r.Fact("secondSpan", report.Fixed(span(labels[1]), 3))
	}
	r.Fact("readings", results.Int(len(all)))
	r.Fact("counted", results.Int(len(counted)))
	r.Tables = append(r.Tables, table)
	r.Figures = append(r.Figures, specificationCurve(all))
	count := func(test func(gap stats.Interval) bool) int {
		return len(those(counted, func(one reading) bool { return test(one.gap) }))
	}
	ties := count(func(gap stats.Interval) bool { return math.Abs(gap.Mean) <= rounding })
	r.Fact("standing", fmt.Sprintf("Of the %d sampled readings in which GDA learns, direct search leads in %d, "+
		"ties in %d and trails in %d. Only %d of those leads are clear, and %d of the losses.",
		len(counted), len(won), ties, len(counted)-len(won)-ties,
		count(func(gap stats.Interval) bool { return gap.Low > 0 }),
		count(func(gap stats.Interval) bool { return gap.High < 0 })))
	return r.Facts["standing"]
}

// specificationCurve draws each reading's gap above a grid of its settings.
func specificationCurve(all []reading) report.Figure {
	// Gaps beyond this come from a GDA that learned nothing, and are drawn at it.
	const reach = 0.1
	across := chart.Axis{Min: -1, Max: float64(len(all)), Hidden: true}
	gaps := chart.Panel{
		X: across, Y: chart.Axis{Label: "GDA's test error minus direct search's", Min: -reach, Max: 1.08 * reach},
	}
	gaps.Add(chart.Level{Style: chart.Style{Color: palette.Black}})
	levels := levelsOf(all)
	slices.Reverse(levels)
	grid := chart.Panel{X: across}
	for _, l := range levels {
		grid.Y.Names = append(grid.Y.Names, l.setting+": "+l.value)
	}
	for _, counts := range []bool{true, false} {
		style := chart.Style{Label: "GDA learns", Color: palette.Blue, Marker: chart.Dot, Dash: chart.NoLine}
		if !counts {
			style.Label, style.Color = "GDA does not learn, so the reading does not count", palette.Grey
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
		grid.Add(dots)
	}
	const rowHeight = 9
	return report.Figure{Name: "readings", Chart: chart.Figure{
		Title: "How the paper's result depends on the reading", Aligned: true,
		Rows: []chart.Row{
			{Panels: []chart.Panel{gaps}, Height: 170},
			{Panels: []chart.Panel{grid}, Height: float64(rowHeight * len(levels))},
		},
		Note: fmt.Sprintf(
			"Each column is one reading, with its settings below it. Above zero, direct search is ahead. "+
				"Bars are 95%% intervals over the replications. A gap beyond ±%v is drawn at that height.", reach),
	}}
}
