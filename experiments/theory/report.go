package main

import (
	_ "embed"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

//go:embed page.md.tmpl
var page string

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	r := report.Report{Title: "The theorems, measured", Page: page}
	runs, curves := t["runs"], t["curves"]
	s.reportWalk(&r, runs, curves)
	reportLyapunov(&r, runs, curves)
	s.reportRates(&r, runs, curves)
	underNoise := s.reportStochastic(&r, runs, curves)
	answerTheorem7(&r, newRate(runs, curves, "game", noiseless), underNoise)
	s.reportCosts(&r, runs, curves)
	s.reportVariants(&r, runs, curves)
	return r
}

// finished sets the runs of some studies that did not reach their end against a claim.
func finished(runs results.Table, studies ...string) report.Comparison {
	c := report.Comparison{Quantity: "the number of runs that did not finish", Side: report.AtMost}
	failed, all := 0, 0
	for _, study := range studies {
		all += runs.Where("study", study).Len()
		failed += runs.Where("study", study).Without("status", harness.OK).Len()
	}
	if all > 0 {
		c.Count("all runs", float64(failed))
	}
	return c
}
