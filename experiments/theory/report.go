package main

import (
	_ "embed"
	"math"

	"github.com/dsminmax/dsminmax/internal/game/theory"

	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

//go:embed page.md.tmpl
var page string

// sizes is what the plan says of the runs.
type sizes struct {
	theory.Game
	Seeds int
}

func write(in report.Results) report.Report {
	r := report.Report{
		Title: "The theorems, measured", Page: page,
		Score: report.Measure{Name: "value", Column: "value", Worst: math.NaN()},
	}
	first := in.First(results.Own).Series
	s := sizes{report.GameOf[theory.Game](first), first.Count("seed")}
	runs, curves := in.Rows[results.Own], in.Rows["curves"]
	s.reportWalk(&r, runs, curves)
	reportLyapunov(&r, runs, curves)
	s.reportRates(&r, runs, curves)
	s.reportStochastic(&r, runs, curves)
	s.reportCosts(&r, runs, curves)
	s.reportVariants(&r, runs, curves)
	return r
}

// finished sets the runs of some studies that did not reach their end against a claim.
func finished(runs results.Table, studies ...string) report.Comparison {
	c := report.Comparison{Quantity: "the number of runs that did not finish", Side: report.AtMost, Routine: true}
	failed, all := 0, 0
	for _, study := range studies {
		all += runs.Where("study", study).Len()
		failed += runs.Where("study", study).Without("status", results.OK).Len()
	}
	if all > 0 {
		c.Count("", float64(failed))
	}
	return c
}
