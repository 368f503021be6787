package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/palette"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

// The rules for the readings were written down before any of them had been run.
const (
	// A reading counts if GDA's mean training error is below this share of a constant output's error.
	learnedShare = 0.5
	// The claim holds if direct search has the lower mean test error in this share of the readings that
	// count, and in part from the second share on. Methods that tie would give a half.
	reproducedShare, partlyShare = 0.8, 0.6
)

// reading is the outcome under one reading of the open settings.
type reading struct {
	// values has one entry for each of settingRows.
	values []string
	// gap is GDA's test error minus that of direct search.
	gap    stats.Interval
	counts bool
}

// settingRows names the settings, with λ last.
func settingRows() (columns, labels []string) {
	for _, setting := range classification.Settings {
		columns, labels = append(columns, setting.Column), append(labels, setting.Label)
	}
	return append(columns, "lambda"), append(labels, "λ")
}

// readingsOf returns the readings that both methods have run, by rising gap.
func (s *settings) readingsOf(runs results.Table) (all []reading) {
	columns, _ := settingRows()
	for _, own := range runs.Split("reading") {
		ds, gda := own.Where("method", methods.DS), own.Where("method", methods.PaperGDA)
		one := reading{gap: errorGap(gda, ds), counts: gda.Mean("train_error") < learnedShare*s.MajorityError()}
		for _, column := range columns {
			one.values = append(one.values, own.Strings(column)[0])
		}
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

// ahead reports whether direct search has made fewer errors. Rounding leaves a tie a little off zero.
func ahead(one reading) bool { return one.counts && one.gap.Mean > 1e-9 }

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
	_, labels := settingRows()
	for i, label := range labels {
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
func (s *settings) reportReadings(r *report.Report, runs results.Table) (sentence string) {
	all := s.readingsOf(runs)
	counted, won := those(all, counting), those(all, ahead)
	share := report.Comparison{
		Quantity: "the share of the counted readings in which direct search has the lower mean test error",
		Side:     report.AtLeast, Bound: reproducedShare, Partly: partlyShare,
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
	_, labels := settingRows()
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Compare(span(b), span(a)) })
	if span(labels[1]) > 0 {
		r.Fact("first", labels[0])
		r.Fact("firstSpan", report.Fixed(span(labels[0]), 3))
		r.Fact("second", labels[1])
		r.Fact("secondSpan", report.Fixed(span(labels[1]), 3))
	}
	r.Fact("readings", results.Int(len(all)))
	r.Fact("counted", results.Int(len(counted)))
	r.Fact("clearlyAhead", results.Int(len(those(counted, func(one reading) bool { return one.gap.Low > 0 }))))
	r.Fact("clearlyBehind", results.Int(len(those(counted, func(one reading) bool { return one.gap.High < 0 }))))
	r.Tables = append(r.Tables, table)
	r.Figures = append(r.Figures, specificationCurve(all))
	return fmt.Sprintf("It is ahead in %d of the %d sampled readings in which GDA learns.", len(won), len(counted))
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
