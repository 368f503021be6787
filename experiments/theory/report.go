package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	r := report.Report{Title: "The theorems, measured", Intro: []string{
		"The paper plots none of its theorems. Here the solver runs on functions whose constants are known, " +
			"with settings that meet each theorem's conditions, unless a claim has no verdict. " +
			"A run can refute a bound but not prove it, so \"holds\" means that the bound held wherever it was tried.",
		"The functions are tail(x) = 4(1 + ‖x‖²)^(-1/8), which is nonconvex with L = 1; " +
			"wavy(x) = Σ xᵢ² + 1.5 sin² xᵢ, which is PL but not convex, with L = 5 and μ = 0.75; " +
			"and the game tail(x) - wavy(y - sin(x)/4). The mean of n noisy observations is drawn in one go from its " +
			"normal distribution, and counts as n oracle calls.",
	}}
	runs, curves := t["runs"], t["curves"]
	s.reportWalk(&r, runs, curves)
	reportLyapunov(&r, runs, curves)
	s.reportRates(&r, runs, curves)
	s.reportCosts(&r, runs, curves)
	for i, c := range r.Claims {
		r.Claims[i].Finding = cmp.Or(c.Finding, strings.Join(c.Evidence, " "))
	}
	return r
}

// countFailures sets the runs of a study that did not finish against its claim.
func countFailures(c *report.Claim, runs results.Table, study string) {
	if own := runs.Where("study", study); own.Without("status", harness.OK).Len() > 0 {
		c.Check(false, true, fmt.Sprintf("%d of %d runs did not reach their end.",
			own.Without("status", harness.OK).Len(), own.Len()))
	}
}
