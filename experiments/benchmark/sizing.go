package main

import (
	"context"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
)

// sizingSchema is the table of the problems with constraints, which only the global method can take.
var sizingSchema = harness.Schema{
	Name: "sizing", Keys: []string{"problem", "method", "budget", "seed"},
	Columns: []string{"status", "excess", "feasible", "certified"}, Since: 4,
}

func (s *settings) sizingRuns(base uint64) (runs []harness.Run) {
	for _, method := range s.Among(methods.GlobalSearch) {
		for _, p := range benchmark.Sizings() {
			key := harness.Key{"problem", p.Name, "method", method, "budget", results.Int(p.Budget)}
			series := study.NewSeries(s.Named(method), sizingSchema.Name, key, study.Numbered("seed", s.Seeds))
			solve := func(ctx context.Context, i int, _ harness.Key) (harness.Rows, error) {
				o, err := p.Solve(ctx, rng.Derive(base, p.Name, results.Int(i)))
				row := []string{harness.OK, results.Number(o.Excess), results.YesNo(o.Feasible),
					results.YesNo(o.Certified)}
				return harness.Rows{series.Table: {row}}, err
			}
			runs = append(runs, series.Plan(fmt.Sprint(base), float64(p.Budget)/1e5, solve))
		}
	}
	return runs
}

func sizingTable(runs results.Table) report.Table {
	table := report.NewTable("sizing", "", "Problem", "Budget", "Median excess", "Largest excess", "Truly feasible")
	for key, own := range runs.Split("problem", "budget") {
		percent := func(share float64) string { return report.Fixed(100*share, 2) + "%" }
		table.Add(key[0], key[1], percent(own.Median("excess")), percent(stats.Most(own.Floats("excess"))),
			fmt.Sprintf("%d of %d", own.Where("feasible", "yes").Len(), own.Len()))
	}
	return table
}
