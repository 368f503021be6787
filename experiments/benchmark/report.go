package main

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// A regret below solved counts as zero. Figures show nothing below floor, and the
// infinite regret of an unsafe design counts as ceiling.
const (
	solved  = 1e-8
	floor   = 1e-10
	ceiling = 1e6
)

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	runs := t["runs"].Without("status", harness.Failed)
	noisy := t["noisy"].Without("status", harness.Failed)
	r := report.Report{
		Title: "Min-max benchmark",
		Intro: []string{
			"This experiment and the method global are ours, not the paper's. The method ds is the paper's Algorithm " +
				"2 with tuned constants. " +
				"The method ds-metric adds our metric and search step, and ds-untuned is the solver with no " +
				"settings, which uses them from three variables on. " +
				"All three look for an equilibrium, which on most of these problems is not the best worst case. " +
				"One that cannot leave an unstable start is counted as diverged.",
			"The global method was developed with these problems in view, so this is no blind test of it. " +
				"The number of seeds was cut to save time, after results with more had been seen.",
			"Regret is the true worst case of the returned x, minus the min-max value. " +
				"Where that value is known to few digits, a solved run can have a tiny negative regret. " + credit,
		},
		Figures:   []report.Figure{s.budgetFigure(runs), s.curveFigure(t["curves"])},
		Summaries: []report.Summary{score("Without noise", runs), summary("Mean regret.", runs)},
		Claims: []report.Claim{
			accurate(runs), beatsPublished(runs),
			beatsBaselines("No baseline beats the global method on any problem at any budget", runs),
		},
	}
	if r.Needs(noisy, "regret", "the runs under noise") {
		r.Figures = append(r.Figures, s.noiseFigure(noisy))
		r.Summaries = []report.Summary{
			r.Summaries[0], score("Under noise", noisy), r.Summaries[1], summary("Mean regret under noise.", noisy),
		}
		r.Claims = append(r.Claims,
			beatsBaselines("Under noise, no baseline beats the global method on any problem at any budget", noisy))
	}
	return r
}

// score is the measure by which the baselines were tuned.
func score(title string, runs results.Table) report.Summary {
	sum := report.Summary{
		Title: title + ": the mean, over all problems and seeds, of the base-10 logarithm of the regret, " +
			"held between 1e-10 and 1e6.",
	}
	names := runs.Distinct("method")
	sum.Add(append([]string{"budget"}, names...)...)
	for row, own := range runs.Split("budget") {
		for _, name := range names {
			regrets := floored(own.Where("method", name).Floats("regret"))
			for i, v := range regrets {
				regrets[i] = portable.Log(v) / math.Ln10
			}
			row = append(row, report.Fixed(stats.Mean(regrets), 2))
		}
		sum.Add(row...)
	}
	return sum
}

func floored(values []float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = min(max(v, floor), ceiling)
	}
	return out
}

func meanRegret(runs results.Table, problem, method, budget string) float64 {
	return stats.Mean(runs.Where("problem", problem, "method", method, "budget", budget).Floats("regret"))
}

func summary(title string, runs results.Table) report.Summary {
	sum := report.Summary{Title: title}
	header := []string{"problem", "budget"}
	sum.Add(append(header, runs.Distinct("method")...)...)
	for _, problem := range runs.Distinct("problem") {
		own := runs.Where("problem", problem)
		for _, budget := range own.Distinct("budget") {
			row := []string{problem, budget}
			for _, method := range sum.Rows[0][2:] {
				row = append(row, report.Digits(meanRegret(own, problem, method, budget), 2))
			}
			sum.Add(row...)
		}
	}
	return sum
}
