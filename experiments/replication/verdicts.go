package main

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// protocolRuns is the rows that one protocol has in each table.
type protocolRuns struct {
	*settings
	protocol                 classifier.Protocol
	runs, starts, objectives results.Table
}

// atMiddle returns the main runs at the middle λ.
func (a protocolRuns) atMiddle() results.Table {
	return a.runs.Where("lambda", results.Number(a.protocol.Middle()))
}

// pair returns a contest at the middle λ.
func (a protocolRuns) pair(own, rival string) contest {
	return a.contest(a.runs, a.protocol.Name, own, rival, a.protocol.Middle())
}

func (a protocolRuns) againstGDA(runs results.Table) (all []contest) {
	for _, lambda := range a.protocol.Lambdas {
		all = append(all, a.contest(runs, a.protocol.Name, "ds", "gda", lambda))
	}
	return all
}

func (a protocolRuns) claim(section, statement, rule string) report.Claim {
	return report.NewClaim(a.protocol.Section(section), statement+" ("+a.protocol.Describe()+")", rule)
}

func (a protocolRuns) judge(r *report.Report) {
	judgeErrors(r, a.claim(classifier.Experiment,
		"Direct search has a lower test error than the paper's GDA at every λ", errorRule), a.againstGDA(a.runs)...)
	a.judgeStarts(r)
	a.judgeConvergence(r)
	if slices.Contains(a.Methods, "gda-equal") {
		judgeErrors(r, a.claim(report.Ours, "Direct search has a lower test error than GDA at equal cost", errorRule),
			a.pair("ds", "gda-equal"))
	}
	best := a.claim(report.Ours, "Direct search has a lower test error than the best tuned baseline",
		"The best baseline is the one with the least error in validation, at the middle λ. "+errorRule)
	baseline := a.bestBaseline(a.protocol)
	if isLong(baseline) {
		best.Hindsight = "The default number of its folds was chosen to save time, after all had been seen."
	}
	judgeErrors(r, best, a.pair("ds", baseline))
	if a.objectives.Has("objective") {
		judgeObjectives(r,
			a.claim(report.Ours, "Direct search reaches a lower objective than the paper's GDA at every λ, "+
				"with both tuned for it", objectiveRule),
			a.againstGDA(a.objectives)...)
	}
	if slices.Contains(a.Methods, "ds-metric") {
		judgeObjectives(r,
			a.claim(report.Ours, "With our metric, direct search reaches a lower objective than Adam, "+
				"with both tuned for test error", objectiveRule),
			a.pair("ds-metric", "adam"))
		judgeErrors(r, a.claim(report.Ours, "With our metric, direct search has a lower test error than without",
			errorRule), a.pair("ds-metric", "ds"))
	}
}

const (
	errorRule = "At each λ that both have run, take the rival's test error minus that of direct search, " +
		"as a mean over the folds of each replication that both have run, " +
		"and its 95% interval over the replications. The claim holds if every interval is above zero. " +
		"It does not hold if one of the others rules out a gap of 0.01."
	objectiveRule = "At each λ that both have run, take the logarithm of the rival's objective over that of direct " +
		"search, as a mean over the folds of each replication, " +
		"and its 95% interval over the replications. The claim holds if every interval is above zero. " +
		"It does not hold if one of the others rules out a ratio of 1.1."
)

// judgeContests adds a claim about some contests, unless none can have a verdict. Its
// finding is the evidence of the first contest that refutes it, or else of the middle one.
func judgeContests(r *report.Report, c report.Claim, contests []contest, check func(*report.Claim, contest)) {
	refuted := false
	for i, k := range contests {
		if reason := k.noVerdict(); reason != "" {
			if !slices.Contains(r.Omitted, reason) {
				r.Omitted = append(r.Omitted, reason)
			}
			continue
		}
		if k.folds() == 0 {
			c.Check(false, false, fmt.Sprintf("At λ = %v, no fold has runs of both methods.", k.lambda))
		} else {
			check(&c, k)
		}
		if !refuted && (c.Finding == "" || i == len(contests)/2 || c.Verdict == report.Fails) {
			c.Finding = c.Evidence[len(c.Evidence)-1]
		}
		refuted = c.Verdict == report.Fails
	}
	if len(c.Evidence) > 0 {
		r.Claims = append(r.Claims, c)
	}
}

func judgeErrors(r *report.Report, c report.Claim, contests ...contest) {
	judgeContests(r, c, contests, func(c *report.Claim, k contest) {
		c.Positive(k.errorGap(), classifier.Margin, k.ahead()+". "+k.describe())
	})
}

func judgeObjectives(r *report.Report, c report.Claim, contests ...contest) {
	const worthwhile = 1.1
	judgeContests(r, c, contests, func(c *report.Claim, k contest) {
		median := func(runs results.Table) float64 { return stats.Median(runs.Floats("objective")) }
		logRatio := k.gap("objective", portable.Log)
		c.Positive(logRatio, portable.Log(worthwhile),
			fmt.Sprintf("At λ = %v, on %d folds, the medians are %.2g for %s and %.2g for %s, "+
				"whose objective is %s times as high.",
				k.lambda, k.folds(), median(k.own.Runs), k.own.Name, median(k.rival.Runs), k.rival.Name,
				report.Ratio(logRatio)))
	})
}
