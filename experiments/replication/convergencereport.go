package main

import (
	"fmt"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

const convergenceRule = "A run has settled at the first recorded epoch from which its training error stays within " +
	"0.01 of its last value. Take the share of runs, at all λ, that settle within %d epochs. " +
	"The claim holds if the 95%% interval over the replications is above one half, and does not hold if it is below."

// judgeConvergence prefers the runs that were tuned for the objective. Tuning for
// test error may choose a short step, just because that does not converge.
func (a protocolRuns) judgeConvergence(r *report.Report) {
	early := a.SearchEpochs / 4
	forError := a.runs.Where("method", "ds")
	forObjective := a.objectives.Where("method", "ds")
	ds, goal := forObjective, "the objective"
	if forObjective.Len() == 0 && forError.Len() > 0 {
		ds, goal = forError, "test error"
	}
	reason := classifier.NoVerdict("convergence under "+a.protocol.Name,
		classifier.Contender{Name: methods.Named("ds").Label, Runs: ds})
	if reason != "" {
		r.Omitted = append(r.Omitted, reason)
		return
	}
	c := a.claim(classifier.Setup,
		fmt.Sprintf("Tuned for %s, direct search usually converges a lot faster than its %d epochs",
			goal, a.SearchEpochs),
		fmt.Sprintf(convergenceRule, early))
	if ds.Len() > 0 {
		share := settledShare(ds, early)
		c.Finding = fmt.Sprintf("A share of %s settles within %d epochs, and the median run at epoch %s.",
			strings.ReplaceAll(share.With(2), "+", ""), early, medianSettled(ds))
		c.Check(share.Low > 0.5, share.High < 0.5, c.Finding)
	}
	if forObjective.Len() > 0 && forError.Len() > 0 {
		c.Finding += " Tuned for test error, it settles at epoch " + medianSettled(forError) + "."
		c.Hindsight = "Which tuning to judge was chosen after both had been seen."
	}
	r.Claims = append(r.Claims, c)
}

func medianSettled(runs results.Table) string {
	return report.Fixed(stats.Median(runs.Floats("settled")), 0)
}

// settledShare is the share of runs that settle within so many epochs.
func settledShare(runs results.Table, epochs int) stats.Interval {
	return byReplication(runs, func(replication string) float64 {
		own := runs.Where("replication", replication)
		settled := 0
		for _, epoch := range own.Floats("settled") {
			if epoch <= float64(epochs) {
				settled++
			}
		}
		return float64(settled) / float64(own.Len())
	}).AsShare()
}
