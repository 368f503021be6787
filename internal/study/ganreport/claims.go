package ganreport

import (
	"fmt"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// The sections of the paper that make claims about GANs.
const (
	Categorical = "Section 6.2"
	ToyExamples = "Appendix D.2"
)

// claim returns a claim of the paper on the printed set-up. On the aided one it is a question of ours.
func (g Group) claim(section, statement, where, rule string) report.Claim {
	if g.Setup != gan.Printed {
		section = report.Ours
	}
	return report.NewClaim(section, fmt.Sprintf("%s (%s, %s)", statement, g.Setup, where), rule)
}

// NoCollapse tests that direct search keeps every mode. The groups share a set-up.
func NoCollapse(section, where string, groups ...Group) report.Claim {
	c := groups[0].claim(section, "In the median seed, direct search reaches every mode", where,
		"A mode is reached if a quarter of its fair share of the samples lies within 3 standard deviations of it, "+
			"in whatever shape. The claim holds if the median seed reaches every mode of each target, "+
			"and does not if it misses more than a tenth of them.")
	var covered []string
	for _, g := range groups {
		modes := g.Median("modes")
		all := float64(g.Target.Modes)
		c.Check(modes == all, modes < 0.9*all, fmt.Sprintf("%s: the seeds reach %v of %v modes.",
			g.Name, g.Runs.Floats("modes"), all))
		if g.Runs.Len() > 0 {
			covered = append(covered, fmt.Sprintf("%v of the %s's %v (the worst seed %v)",
				modes, g.Target.Name, all, stats.Least(g.Runs.Floats("modes"))))
		}
	}
	if len(covered) > 0 {
		c.Finding = "It reaches " + strings.Join(covered, ", ") + "."
	}
	return c
}

// DistancesFall tests that training lowers both distances. The groups share a set-up.
func DistancesFall(section, where string, groups ...Group) report.Claim {
	c := groups[0].claim(section, "The Hellinger distance and MMD fall as direct search trains", where,
		"Take each seed's distance at the start minus that at the end. The claim holds if every 95% interval is "+
			"above zero, and does not if one is below.")
	var ends []string
	for _, g := range groups {
		for _, column := range []string{"hellinger", "mmd"} {
			start, falls := g.fall(column)
			fall := stats.MeanInterval(falls)
			c.Check(fall.Low > 0, fall.High < 0,
				fmt.Sprintf("%s, %s: from %s to %s, a fall of %v.",
					g.Name, column, report.Fixed(start, 3), report.Fixed(g.Median(column), 3), fall))
		}
		if start, _ := g.fall("hellinger"); g.Runs.Len() > 0 {
			ends = append(ends, fmt.Sprintf("from %.2f to %.2f on the %s", start, g.Median("hellinger"), g.Target.Name))
		}
	}
	if len(ends) > 0 {
		c.Finding = "The Hellinger distance goes " + strings.Join(ends, ", ") + ". A perfect fit has 0."
	}
	return c
}

// Learns tests that direct search fits its target better than a generator which has learned nothing.
func Learns(section, where string, g Group) report.Claim {
	const worthwhile = 0.1
	c := g.claim(section, "Direct search learns the mixture better than an even spread over all cells", where,
		fmt.Sprintf("Take the Hellinger distance of an even spread minus that of each seed. The claim holds if the "+
			"95%% interval is above zero. It does not hold if it is not, and rules out a gain of %v.", worthwhile))
	c.Hindsight = "This claim was added after its runs had been seen."
	even := g.Target.EvenSpread()
	var gains []float64
	for _, distance := range g.Runs.Floats("hellinger") {
		gains = append(gains, even-distance)
	}
	if len(gains) > 0 {
		gain := stats.MeanInterval(gains)
		c.Finding = fmt.Sprintf("Its Hellinger distance is %.2f, and that of an even spread is %.2f.",
			g.Median("hellinger"), even)
		c.Positive(gain, worthwhile, fmt.Sprintf("The gain is %v.", gain))
	}
	return c
}

// Gap is a's Hellinger distance minus b's, paired by seed.
func Gap(a, b Group) stats.Interval {
	return stats.MeanInterval(results.Differences(a.Runs, b.Runs, "seed", "hellinger"))
}

// Compare adds to a report whether direct search ends nearer to the target than a baseline.
func Compare(r *report.Report, where string, ds, rival Group) {
	for _, g := range []Group{ds, rival} {
		if g.Runs.Len() > 0 && g.Runs.Without("status", harness.Diverged).Len() == 0 {
			r.Omitted = append(r.Omitted, "No comparison with "+g.Name+": all its runs diverged.")
			return
		}
	}
	c := ds.claim(report.Ours, "Direct search ends nearer to the target than "+rival.Style.Label, where,
		"Take the ratio of its Hellinger distance to the baseline's, paired by seed, and the 95% interval of its "+
			"geometric mean. "+
			"The claim holds if that is below 1, and does not if it is above. The paper makes no such claim. "+
			"This compares results, not costs.")
	logRatio := stats.MeanInterval(results.Paired(ds.Runs, rival.Runs, "seed", "hellinger", func(a, b float64) float64 {
		return portable.Log(a / b)
	}))
	if ds.Runs.Len() > 0 && rival.Runs.Len() > 0 {
		c.Finding = fmt.Sprintf("%s: direct search has %.2f against %.2f, a ratio of %s.",
			report.Ahead(logRatio, "direct search", rival.Style.Label), ds.Median("hellinger"),
			rival.Median("hellinger"), report.Ratio(logRatio))
		c.Check(logRatio.High < 0, logRatio.Low > 0, c.Finding)
		times := ds.Median("evaluations") / rival.Median("evaluations")
		c.Evidence = append(c.Evidence, fmt.Sprintf(
			"Direct search makes %.0f times as many evaluations. With a gradient counted as %d values, "+
				"it costs %.1f times as much.",
			times, methods.GradientCost, times/methods.GradientCost))
	}
	r.Claims = append(r.Claims, c)
}
