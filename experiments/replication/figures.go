package main

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

func (a protocolRuns) title() string {
	return fmt.Sprintf("%s, λ = %v", a.protocol.Name, a.protocol.Middle())
}

// meanAlong returns the mean of a column against the mean cost, at each place of some curves.
// Curves end together, so their places are counted from the end.
func meanAlong(curves results.Table, column string, style chart.Style) chart.Line {
	var costs, values [][]float64
	for _, curve := range curves.Split(foldColumns...) {
		ownCosts := curve.Floats("cost")
		ownValues := curve.Floats(column)
		slices.Reverse(ownCosts)
		slices.Reverse(ownValues)
		for place, cost := range ownCosts {
			if place == len(costs) {
				costs = append(costs, nil)
				values = append(values, nil)
			}
			costs[place] = append(costs[place], cost)
			values[place] = append(values[place], ownValues[place])
		}
	}
	line := chart.Line{Style: style}
	for place := range slices.Backward(costs) {
		if stats.Least(costs[place]) > 0 {
			line.X = append(line.X, stats.Mean(costs[place]))
			line.Y = append(line.Y, summarise(column, values[place]))
		}
	}
	return line
}

// summarise takes the median of objectives, which span many orders of magnitude, and the mean of anything else.
func summarise(column string, values []float64) float64 {
	if column == "objective" {
		return stats.Median(values)
	}
	return stats.Mean(values)
}

func (s *settings) costFigure(protocols []protocolRuns, curves results.Table) report.Figure {
	rows := []chart.Row{{Height: 160}, {Height: 160}}
	diverged, folds := 0, 0
	for _, a := range protocols {
		runs := common(a.atMiddle())
		diverged += classifier.Diverged(runs)
		folds = max(folds, countFolds(runs))
		shared := classifier.Shared(curves.Where("protocol", a.protocol.Name), runs, foldColumns...)
		for i, y := range []struct{ column, label string }{
			{"error", "mean test error"}, {"objective", "median objective"},
		} {
			panel := chart.Panel{
				Title: a.title(), X: chart.Axis{Label: "cost, in values of the game", Log: true},
				Y: chart.Axis{Label: y.label, Log: true},
			}
			for _, name := range slices.Backward(s.Methods) { // direct search on top
				if own := shared.Where("method", name); own.Len() > 0 {
					panel.Add(meanAlong(own, y.column, s.Method(name).Style()))
				}
			}
			rows[i].Panels = append(rows[i].Panels, panel)
		}
	}
	return report.Figure{Name: "cost", Chart: chart.Figure{
		Title: "Test error and objective against cost: " + s.Name(), Rows: rows,
		Note: fmt.Sprintf("On the %d folds that every method has run; %d runs diverged. "+
			"The objective is the maximum over p, on the training fold. ", folds, diverged) +
			classifier.ExchangeNote,
	}}
}

func (s *settings) replicationFigure(protocols []protocolRuns) report.Figure {
	row := chart.Row{Height: 160}
	for _, a := range protocols {
		panel := chart.Panel{
			Title: a.title(), X: chart.Axis{Label: "replication"}, Y: chart.Axis{Label: "test error", Zero: true},
		}
		runs := a.atMiddle()
		for _, name := range s.Methods {
			if s.foldsOf(name, a.protocol) < min(s.RivalFolds, s.Folds) {
				runs = runs.Without("method", name)
			}
		}
		runs = common(runs)
		panel.Title += fmt.Sprintf(", on %d folds", countFolds(runs))
		for _, name := range slices.Backward(s.Methods) {
			own := runs.Where("method", name)
			style := s.Method(name).Style()
			style.Marker = chart.Dot
			if own.Len() > 0 {
				panel.Add(report.MeanCurve(own, "replication", "replication", "error", style))
			}
		}
		row.Panels = append(row.Panels, panel)
	}
	return report.Figure{Name: "replications", Chart: chart.Figure{
		Title: "Test error in each replication: " + s.Name(), Rows: []chart.Row{row},
		Note: "Each point is a mean over the folds that these methods have all run. " +
			"Baselines with fewer folds are left out. " +
			"The methods share the folds and initial weights of a replication; the lines only guide the eye.",
	}}
}
