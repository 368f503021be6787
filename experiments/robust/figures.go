package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/palette"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

// series is a method at one learning rate.
type series struct {
	method, rate string
	style        chart.Style
}

// series lists the methods that play the game.
func (s *settings) series(protocols []classifier.Protocol) (all []series) {
	for _, name := range s.Methods {
		if name != methods.PaperGDA {
			all = append(all, series{method: name, style: study.Style(s.Method(name, protocols...))})
			continue
		}
		for i, rate := range s.Rates {
			style := study.Style(s.Method(name, protocols...)).Shade(i, len(s.Rates))
			style.Label += ", lr " + results.Number(rate)
			all = append(all, series{name, results.Number(rate), style})
		}
	}
	return all
}

func (e series) in(t results.Table) results.Table { return t.Where("method", e.method, "lr", e.rate) }

// grid returns a row of panels for each protocol, with a panel for each λ.
func grid(
	protocols []classifier.Protocol, runs results.Table, label string,
	fill func(p *chart.Panel, protocol, lambda string),
) []chart.Row {
	var rows []chart.Row
	for _, p := range protocols {
		for i, lambda := range p.Lambdas {
			panel := chart.Panel{Title: "λ = " + results.Number(lambda)}
			if i%3 == 0 {
				rows = append(rows, chart.Row{})
				panel.Y.Label = label
			}
			if i == 0 {
				rows[len(rows)-1].Heading = classification.Heading(p)
			}
			if n := classification.Diverged(runs.Where("protocol", p.Name, "lambda", results.Number(lambda))); n > 0 {
				panel.Title += fmt.Sprintf(" (%d diverged)", n)
			}
			fill(&panel, p.Name, results.Number(lambda))
			rows[len(rows)-1].Panels = append(rows[len(rows)-1].Panels, panel)
		}
	}
	return rows
}

// bars returns each method's errors at one λ of a protocol: in each class, and overall.
func (s *settings) bars(runs results.Table, lambda string) []chart.Bars {
	all := s.series(s.Drawn(runs))
	players := len(all)
	for _, r := range references {
		all = append(all, series{method: r.name, style: r.style})
	}
	var found []chart.Bars
	for i, e := range all {
		own := e.in(runs)
		if i < players {
			own = own.Where("lambda", lambda)
		}
		bars := chart.Bars{Style: e.style, Slot: len(found)}
		for _, column := range []string{"error_positive", "error_negative", "error"} {
			bars.Y = append(bars.Y, own.Mean(column))
			bars.Error = append(bars.Error, 0.2*stats.StdDev(own.Floats(column)))
		}
		if own.Len() > 0 { // a method with no runs leaves no gap, which would look like an error of zero
			found = append(found, bars)
		}
	}
	for i := range found {
		found[i].Slots = len(found)
	}
	return found
}

// cut returns a height just above the bars of a protocol, but for those of
// methods that failed: whose error is far above the best method's. It is
// zero if a cut would gain no room.
func (s *settings) cut(runs results.Table) float64 {
	const far = 0.06
	top, failed := 0.0, 1.0
	for _, own := range runs.Split("method", "lambda", "lr") {
		failed = min(failed, own.Mean("error")+far)
	}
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
	short := func(name string) string { return chart.Shorten(name, 10) }
	column := short(cmp.Or(s.Data.LabelName, strings.Split(s.Data.Label, " (")[0])) + " ="
	class := func(name string) string {
		if utf8.RuneCountInString(column+name) < 11 {
			return column + " " + name
		}
		return column + "\n" + short(name)
	}
	rows := grid(s.Drawn(runs), runs, "test error", func(p *chart.Panel, protocol, lambda string) {
		own := runs.Where("protocol", protocol)
		cut := s.cut(own)
		p.X.Names = []string{class(s.Data.Positive), class(s.Data.Negative), "overall"}
		if s.File != "" {
			p.Add(chart.Level{
				Style: chart.Style{
					Label: "overall error of always predicting the majority", Color: palette.Grey, Dash: chart.Dashed,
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
		Chart: chart.Figure{
			Title: "Figure 1. Test error in each class: " + s.Name(), Rows: rows,
			Note: "Bars are means over " + strconv.Itoa(s.Folds) + " folds, in the order of the legend. " +
				"Error bars are ±20% of the standard deviation, as in the paper. " +
				"A broken bar has its value above it. A run that diverged is counted in the title, " +
				"and scored at its last finite weights.",
		},
	}
}

// addCurves adds each method's mean of the column y, against its mean of x.
func (s *settings) addCurves(p *chart.Panel, curves results.Table, x, y string) {
	p.X, p.Y.Log = chart.Axis{Label: x, Log: true}, true
	all := s.series(s.Drawn(curves))
	for _, e := range append(all[1:], all[0]) { // direct search on top
		if own := e.in(curves).Without("epoch", "0"); own.Len() > 0 {
			p.Add(report.MeanCurve(own, "epoch", x, y, e.style))
		}
	}
}

func (s *settings) objectiveFigure(runs, curves results.Table) report.Figure {
	rows := grid(s.Drawn(runs), runs, "objective", func(p *chart.Panel, protocol, lambda string) {
		own := curves.Where("protocol", protocol, "lambda", lambda)
		for _, rate := range runs.Where("protocol", protocol, "lambda", lambda, "method", methods.PaperGDA, "status",
			harness.Diverged).Distinct("lr") {
			own = own.Without("lr", rate)
		}
		s.addCurves(p, own, "cost", "objective")
	})
	note := fmt.Sprintf("The objective is the maximum over p, on the training fold; lower is better. "+
		"Means over %d folds. A rate at which GDA diverged is counted in the title, and not drawn. ",
		s.Folds) + classification.CostNote
	return report.Figure{
		Name:  "objective_by_cost",
		Chart: chart.Figure{Title: "The game's objective against cost: " + s.Name(), Rows: rows, Note: note},
	}
}

func (s *settings) convergenceFigure(runs, curves results.Table) report.Figure {
	constants := []float64{s.MajorityError(), 1 - s.MajorityError()}
	constant := chart.Style{
		Label: fmt.Sprintf("constant outputs, %.2f and %.2f", constants[0], constants[1]), Color: palette.Black,
		Dash: chart.Dotted,
	}
	rows := grid(s.Drawn(runs)[:1], runs, "test error", func(p *chart.Panel, protocol, lambda string) {
		s.addCurves(p, curves.Where("protocol", protocol, "lambda", lambda), "epoch", "error")
		p.Y.Log, p.Y.Zero = false, true
		for _, level := range constants {
			p.Add(chart.Level{Style: constant, Y: level})
		}
	})
	for i := range rows {
		rows[i].Height = 175
	}
	return report.Figure{Name: "fig4_robust_convergence", Paper: 4, Chart: chart.Figure{
		Title: "Figure 4. Test error during training: " + s.Name(), Rows: rows,
		Note: fmt.Sprintf("Means over %d folds. A line between the two constant outputs has some folds at each. "+
			"An epoch of GDA is one step for each player. One of direct search is up to %d polls for p and one "+
			"successful step for the weights. A run that ended early stays at its last error.",
			s.Folds, cmp.Or(s.MaxUpdates, 10)),
	}}
}
