package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// series is a method at one learning rate.
type series struct {
	method, rate string
	style        chart.Style
}

// series lists the methods that play the game.
func (s *settings) series() (all []series) {
	for _, name := range s.Methods {
		if name != "gda" {
			all = append(all, series{method: name, style: s.Method(name).Style()})
			continue
		}
		for i, rate := range s.Rates {
			style := s.Method(name).Style().Shade(i, len(s.Rates))
			style.Label += ", lr " + results.Number(rate)
			all = append(all, series{name, results.Number(rate), style})
		}
	}
	return all
}

func (e series) in(t results.Table) results.Table { return t.Where("method", e.method, "lr", e.rate) }

// grid returns a row of panels for each protocol, with a panel for each λ.
func (s *settings) grid(
	runs results.Table, label string, fill func(p *chart.Panel, protocol, lambda string),
) []chart.Row {
	var rows []chart.Row
	for _, p := range s.Protocols {
		for i, lambda := range p.Lambdas {
			panel := chart.Panel{Title: p.Name + ", λ = " + results.Number(lambda)}
			if i%3 == 0 {
				rows = append(rows, chart.Row{})
				panel.Y.Label = label
			}
			if n := classifier.Diverged(runs.Where("protocol", p.Name, "lambda", results.Number(lambda))); n > 0 {
				panel.Title += fmt.Sprintf(" (%d diverged)", n)
			}
			fill(&panel, p.Name, results.Number(lambda))
			rows[len(rows)-1].Panels = append(rows[len(rows)-1].Panels, panel)
		}
	}
	return rows
}

// protocolNote tells a reader who holds a figure beside the paper's what differs.
const protocolNote = " Raw departs from the paper: it has the mean of the losses for their sum."

// bars returns each method's errors at one λ of a protocol: in each class, and overall.
func (s *settings) bars(runs results.Table, lambda string) []chart.Bars {
	all := s.series()
	players := len(all)
	for _, r := range references {
		all = append(all, series{method: r.name, style: r.style})
	}
	var found []chart.Bars
	for slot, e := range all {
		own := e.in(runs)
		if slot < players {
			own = own.Where("lambda", lambda)
		}
		bars := chart.Bars{Style: e.style, Slot: slot, Slots: len(all)}
		for _, column := range []string{"error_positive", "error_negative", "error"} {
			bars.Y = append(bars.Y, stats.Mean(own.Floats(column)))
			bars.Error = append(bars.Error, 0.2*stats.StdDev(own.Floats(column)))
		}
		if own.Len() > 0 {
			found = append(found, bars)
		}
	}
	return found
}

// cut returns a height just above the bars of a protocol, but for those of
// methods that failed: with over three times the error of the median run. It is
// zero if a cut would gain no room.
func (s *settings) cut(runs results.Table) float64 {
	top := 0.0
	failed := 3 * stats.Median(runs.Floats("error"))
	for _, lambda := range runs.Distinct("lambda") {
		for _, bars := range s.bars(runs, lambda) {
			for i, height := range bars.Y {
				if reach := height + bars.Error[i]; bars.Y[2] <= failed && reach > top {
					top = reach
				}
			}
		}
	}
	if top > 0.75 {
		return 0
	}
	return 1.1 * top
}

func (s *settings) errorFigure(runs results.Table) report.Figure {
	short := func(name string) string {
		if runes := []rune(name); len(runes) > 10 {
			return string(runes[:9]) + "…"
		}
		return name
	}
	column := short(cmp.Or(s.Data.LabelName, strings.Split(s.Data.Label, " (")[0])) + " ="
	class := func(name string) string {
		if utf8.RuneCountInString(column+name) < 11 {
			return column + " " + name
		}
		return column + "\n" + short(name)
	}
	rows := s.grid(runs, "test error", func(p *chart.Panel, protocol, lambda string) {
		own := runs.Where("protocol", protocol)
		cut := s.cut(own)
		p.X.Names = []string{class(s.Data.Positive), class(s.Data.Negative), "overall"}
		if s.File != "" {
			p.Add(chart.Level{
				Style: chart.Style{
					Label: "overall error of always predicting the majority", Color: chart.Grey, Dash: chart.Dashed,
				},
				Y: s.MajorityError(),
			})
			if cut > 0 {
				cut = max(cut, s.MajorityError())
			}
		}
		p.Y.Zero, p.Y.Max = true, 1.2*cut
		for _, bars := range s.bars(own, lambda) {
			bars.Cut = cut
			p.Add(bars)
		}
	})
	return report.Figure{
		Name: "fig1_robust_error", Paper: 1,
		Compare: "The paper shows the zero-one loss of each method in each class, with direct search below GDA " +
			"at every λ.",
		Chart: chart.Figure{
			Title: "Figure 1. Test error in each class: " + s.Name(), Rows: rows,
			Note: "Bars are means over " + strconv.Itoa(s.Folds) + " folds, in the order of the legend. " +
				"Error bars are ±20% of the standard deviation, as in the paper. " +
				"A broken bar has its value above it, and a gap is an error of zero. A GDA run that diverged is " +
				"counted in the title and scored at its last finite weights." + protocolNote,
		},
	}
}

// addCurves adds each method's mean of the column y, against its mean of x.
func (s *settings) addCurves(p *chart.Panel, curves results.Table, x, y string) {
	p.X, p.Y.Log = chart.Axis{Label: x, Log: true}, true
	all := s.series()
	for _, e := range append(all[1:], all[0]) { // direct search on top
		if own := e.in(curves).Without("epoch", "0"); own.Len() > 0 {
			p.Add(report.MeanCurve(own, "epoch", x, y, e.style))
		}
	}
}

func (s *settings) objectiveFigure(runs, curves results.Table, x string) report.Figure {
	rows := s.grid(runs, "objective", func(p *chart.Panel, protocol, lambda string) {
		own := curves.Where("protocol", protocol, "lambda", lambda)
		for _, rate := range runs.Where("protocol", protocol, "lambda", lambda, "method", "gda", "status",
			harness.Diverged).Distinct("lr") {
			own = own.Without("lr", rate)
		}
		s.addCurves(p, own, x, "objective")
	})
	note := fmt.Sprintf("The objective is the maximum over p, on the training fold; lower is better. "+
		"Means over %d folds. A rate at which GDA diverged is counted in the title, and not drawn. ", s.Folds)
	if x == "cost" {
		note += classifier.ExchangeNote
	}
	return report.Figure{
		Name:  "objective_by_" + x,
		Chart: chart.Figure{Title: "The game's objective against " + x + ": " + s.Name(), Rows: rows, Note: note},
	}
}

func (s *settings) convergenceFigure(runs, curves results.Table) report.Figure {
	rows := s.grid(runs, "test error", func(p *chart.Panel, protocol, lambda string) {
		s.addCurves(p, curves.Where("protocol", protocol, "lambda", lambda), "epoch", "error")
		if own := runs.Where("protocol", protocol, "method", "logistic"); own.Len() > 0 {
			style := references[0].style
			style.Dash = chart.Dashed
			p.Add(chart.Level{Style: style, Y: stats.Mean(own.Floats("error"))})
		}
	})
	share := float64(s.Data.Positives) / float64(s.Data.Rows)
	return report.Figure{
		Name: "fig4_robust_convergence", Paper: 4,
		Compare: "The paper shows the error against epochs. Direct search settles early, " +
			"and some GDA runs stay at a constant output.",
		Chart: chart.Figure{
			Title: "Figure 4. Test error during training: " + s.Name(), Rows: rows,
			Note: fmt.Sprintf("Means over %d folds. A constant output has the error %.2f or %.2f. "+
				"An epoch of GDA is one step for each player; "+
				"one of direct search is up to %d polls for p and one successful step for the weights. A run that "+
				"ended early stays at its last error."+protocolNote, s.Folds, share, 1-share, cmp.Or(s.MaxUpdates, 10)),
		},
	}
}

func (s *settings) initialisationFigure(runs, study results.Table) report.Figure {
	var row chart.Row
	for _, p := range s.Protocols {
		lambda := results.Number(p.Middle())
		panel := chart.Panel{
			Title: p.Name + ", λ = " + lambda, X: chart.Axis{Label: "factor on the initial weights", Log: true},
			Y: chart.Axis{Label: "test error", Log: true},
		}
		for _, e := range s.series() {
			scales, errors := e.in(study.Where("protocol", p.Name)).Groups("scale", "error")
			if len(scales) == 0 {
				continue
			}
			if i, found := slices.BinarySearch(scales, 1); !found {
				scales = slices.Insert(scales, i, 1)
				errors = slices.Insert(errors, i,
					e.in(runs.Where("protocol", p.Name, "lambda", lambda)).Floats("error"))
			}
			e.style.Marker = chart.Dot
			panel.Add(chart.Line{Style: e.style, X: scales, Y: stats.Each(errors, stats.Mean)})
		}
		row.Panels = append(row.Panels, panel)
	}
	return report.Figure{Name: "initialisations", Chart: chart.Figure{
		Title: "Test error from other initial weights", Rows: []chart.Row{row},
		Note: fmt.Sprintf("Means over %d folds. At the factor 1 are the main runs. Elsewhere each fold has its own "+
			"draw of weights, which all methods share. "+
			"%d of these %d runs diverged, and are scored at their last finite weights.", s.Folds,
			classifier.Diverged(study), study.Len()),
	}}
}
