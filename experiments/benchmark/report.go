package main

import (
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

//go:embed page.md.tmpl
var page string

// solved is the regret below which differences no longer count.
const solved = 1e-8

func write(in report.Results) report.Report {
	exact, noisy := in.Rows[results.Own], in.Rows[noisyTable]
	if exact.Names("score") {
		return writeGames(in)
	}
	exactLosses, noisyLosses := lossesOf(exact), lossesOf(noisy)
	r := report.Report{
		Title: "Min-max benchmark", Page: page, Score: logRegret,
		Figures: []report.Figure{budgetFigure(in), noiseFigure(in)},
		Tables: []report.Table{
			score("exact", "Without noise", exact), score("noisy", "Under noise", noisy),
			lossTable(exactLosses, noisyLosses), sizingSummary(in),
		},
		Claims: []report.Claim{accurate(exact.Without("status", results.Failed)), unbeaten(exactLosses, noisyLosses)},
	}
	if exactLosses.compared > 0 {
		r.Findings = []string{fmt.Sprintf("Our global method is significantly worse in %d of its %d comparisons with "+
			"other methods on exact problems, and in %d of %d under noise.",
			len(exactLosses.lost), exactLosses.compared, len(noisyLosses.lost), noisyLosses.compared)}
		r.Fact("losses", r.Findings[0])
	}
	reportSaddles(&r, in)
	r.Compare(append(contrasts(exact, ""), contrasts(noisy, ", noisy")...))
	return r
}

// logRegret is the measure by which the methods were tuned. Runs of one seed have the same start.
var logRegret = report.Measure{
	Name: "log10 of the regret", Column: "regret", Worst: benchmark.Ceiling, Scale: benchmark.LogRegret,
	Pair: []string{"seed", "budget"}, Unit: "seed",
}

func contrasts(runs results.Table, suffix string) (all []report.Contrast) {
	for key, own := range runs.Split("problem") {
		all = append(all, logRegret.Contrasts(key[0]+suffix, methods.GlobalSearch, report.ByMethod(own)...)...)
	}
	return append(all, report.Overall(report.AllTables+suffix, all)...)
}

// score takes each method's mean on the runs that all methods have.
func score(name, title string, runs results.Table) report.Table {
	for _, own := range report.ByMethod(runs) {
		runs = runs.Shared(own, "problem", "budget", "seed")
	}
	table := report.NewTable(name, title+": the mean logarithm of the regret, on the runs that all methods share",
		"Method")
	table.Rows[0] = slices.Concat(table.Rows[0], runs.Distinct("budget"), []string{"Shared runs", "Failed"})
	for key, own := range runs.Split("method") {
		row := []string{methods.Named(key[0]).Label}
		for _, budget := range runs.Distinct("budget") {
			row = append(row, report.Fixed(stats.Mean(logRegret.Scores(own.Where("budget", budget))), 2))
		}
		table.Add(append(row, results.Int(own.Len()), results.Int(own.Where("status", results.Failed).Len()))...)
	}
	return table
}

func accurate(runs results.Table) report.Claim {
	const known, simple = 8, 6
	worst := func(quantity string, bound float64, problems []benchmark.Problem) report.Comparison {
		c := report.Comparison{Quantity: quantity, Side: report.AtMost, Bound: bound}
		largest := math.Inf(-1)
		for _, p := range problems {
			largest = max(largest,
				runs.Where("problem", p.Name, "method", methods.GlobalSearch, "budget", "100000").Mean("regret"))
		}
		c.Count("", largest)
		return c
	}
	problems := benchmark.Problems()
	return report.Claim{
		Name: "accurate", Section: report.Ours,
		Statement: "The global method solves the eight published problems in 100,000 evaluations",
	}.Judged(worst("its largest mean regret on L1 to L6", 1e-6, problems[:simple]),
		worst("its larger mean regret on the other two", 1e-3, problems[simple:known]))
}

// losses is the comparisons of the global method with each other one, on each problem at each budget.
type losses struct {
	compared int
	// lost holds the problem, the budget and the winner of each significant loss.
	lost [][]string
}

// lossesOf compares the logarithms of the regrets. A mean of the regrets themselves would hide a loss
// by twenty decades.
func lossesOf(runs results.Table) (l losses) {
	measure := logRegret
	measure.Scale = func(regret float64) float64 { return benchmark.LogRegret(max(regret, solved)) }
	for key, own := range runs.Split("problem", "budget") {
		ours := own.Where("method", methods.GlobalSearch)
		for name, theirs := range own.Without("method", methods.GlobalSearch).Split("method") {
			if ours.Shared(theirs, "seed").Len() < 2 {
				continue
			}
			l.compared++
			gap := measure.Gap(ours, theirs)
			if gap.Low > 0 || math.IsNaN(gap.Low) && gap.Mean > 0 { // the same loss in every seed has no interval
				l.lost = append(l.lost, []string{key[0], key[1], name[0]})
			}
		}
	}
	return l
}

// lossTable has a row for each problem on which the global method loses.
func lossTable(exact, noisy losses) report.Table {
	table := report.NewTable("lost", "", "Values", "Problem", "Budgets", "Winners")
	for i, l := range []losses{exact, noisy} {
		for _, p := range benchmark.Problems() {
			var budgets, winners []string
			for _, loss := range l.lost {
				if loss[0] == p.Name {
					budgets, winners = append(budgets, loss[1]), append(winners, methods.Named(loss[2]).Label)
				}
			}
			slices.Sort(winners)
			if winners != nil {
				table.Add([]string{"exact", "noisy"}[i], p.Name, strings.Join(slices.Compact(budgets), ", "),
					strings.Join(slices.Compact(winners), "; "))
			}
		}
	}
	return table
}

func unbeaten(exact, noisy losses) report.Claim {
	lost := report.Comparison{Quantity: "the number of significant losses", Side: report.AtMost}
	for i, l := range []losses{exact, noisy} {
		if l.compared > 0 {
			lost.Count([]string{"with exact values", "under noise"}[i], float64(len(l.lost)))
		}
	}
	return report.Claim{
		Name: "unbeaten", Section: report.Ours,
		Statement: "No other method beats the global one on any problem at any budget",
	}.Judged(lost)
}
