package main

import (
	"fmt"

	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
)

// sizingTable has the problems with constraints, which only the global method can take.
const sizingTable = "sizing"

func (s *settings) sizings() (all []study.Series) {
	for _, m := range s.Among(methods.GlobalSearch) {
		for _, p := range benchmark.Sizings() {
			all = append(all, study.Series{
				Table: sizingTable, Key: plan.Key{"problem", p.Name, "method", m.Name, "budget", results.Int(p.Budget)},
				Over: study.Seeds(s.Seeds), Game: benchmark.SizingGame{},
			})
		}
	}
	return all
}

func sizingSummary(in report.Results) report.Table {
	table := report.NewTable(sizingTable, "", "Problem", "Budget", "Median excess", "Largest excess", "Truly feasible")
	percent := func(fraction float64) string { return report.Fixed(100*fraction, 2) + "%" }
	for _, s := range report.WithRuns(in.Select(sizingTable)) {
		table.Add(s.Key.Get("problem"), s.Key.Get("budget"), percent(s.Runs.Median("excess")),
			percent(stats.Most(s.Runs.Floats("excess"))),
			fmt.Sprintf("%d of %d", s.Runs.Where("feasible", "yes").Len(), s.Runs.Len()))
	}
	return table
}
