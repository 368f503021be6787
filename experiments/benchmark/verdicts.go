package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

func accurate(runs results.Table) report.Claim {
	c := report.NewClaim(report.Ours, "The global method solves the eight published problems in 10⁵ evaluations",
		"Its mean regret is at most 1e-6 on L1 to L6, and at most 1e-3 on bertsimas and adolphs.")
	for i, p := range problems()[:8] {
		limit := 1e-6
		mean := meanRegret(runs, p.name, "global", "100000")
		if i >= 6 {
			limit = 1e-3
		}
		c.Check(mean <= limit, mean > limit, p.name+": "+report.Digits(mean, 2))
	}
	c.Finding = "Its mean regrets are " + strings.Join(c.Evidence, ", ") + "."
	return c
}

func beatsPublished(runs results.Table) report.Claim {
	c := report.NewClaim(report.Ours,
		"With a tenth of their budget, the global method does as well as Reckless and MMDE on L1 to L6",
		"On each of L1 to L6, its mean regret at 10⁴ evaluations is below both of theirs at 10⁵, or below 1e-8, "+
			"which counts as solved.")
	for _, p := range problems()[:6] {
		theirs := min(rivals[0].regret[p.name][1], rivals[1].regret[p.name][1])
		mean := meanRegret(runs, p.name, "global", "10000")
		c.Check(mean < max(theirs, solved), mean >= max(theirs, solved),
			fmt.Sprintf("%s: %s, against %v", p.name, report.Digits(mean, 2), theirs))
	}
	c.Finding = "Its mean regrets are " + strings.Join(c.Evidence, "; ") + "."
	return c
}

func beatsBaselines(statement string, runs results.Table) report.Claim {
	c := report.NewClaim(report.Ours, statement,
		"Take its regret minus a baseline's, paired by seed, with values below 1e-8 set to that, "+
			"and an unsafe design's to 1e6. The claim does not hold if any 95% interval is above zero.")
	lost, all := 0, 0
	for _, budget := range runs.Distinct("budget") {
		var losses []string
		compared := 0
		for _, problem := range runs.Distinct("problem") {
			own := runs.Where("budget", budget, "problem", problem)
			ours := own.Where("method", "global")
			for _, name := range own.Without("method", "global").Distinct("method") {
				gaps := results.Paired(ours, own.Where("method", name), "seed", "regret", func(a, b float64) float64 {
					return min(max(a, solved), ceiling) - min(max(b, solved), ceiling)
				})
				gap := stats.MeanInterval(gaps)
				if !math.IsNaN(gap.Low) {
					compared++
				}
				if gap.Low > 0 {
					losses = append(losses, fmt.Sprintf("%s on %s", name, problem))
				}
			}
		}
		evidence := fmt.Sprintf("At %s evaluations it loses %d of %d comparisons", budget, len(losses), compared)
		if len(losses) > 0 {
			evidence += ": to " + strings.Join(losses, ", ")
		}
		c.Check(compared > 0, len(losses) > 0, evidence+".")
		lost += len(losses)
		all += compared
	}
	c.Finding = fmt.Sprintf("It clearly loses %d of %d comparisons, on %d seeds.",
		lost, all, len(runs.Distinct("seed")))
	return c
}
