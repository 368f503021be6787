package ganreport

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// The sections of the paper that make claims about GANs.
const (
	Categorical = "Section 6.2"
	ToyExamples = "Appendix D.2"
)

// FillsEveryMode counts the modes that the median seed of a group leaves unfilled. Of two middle seeds,
// the worse counts.
func FillsEveryMode(g Group) report.Comparison {
	c := report.Comparison{Quantity: "the number of modes that the median seed leaves unfilled", Side: report.AtMost}
	if g.Setup == gan.Printed && g.Runs.Len() > 0 {
		filled := slices.Sorted(slices.Values(g.Runs.Floats("filled")))
		c.Count(g.Target.Name, float64(g.Target.Modes)-filled[(len(filled)-1)/2])
	}
	return c
}

// Fall is each seed's distance at the start minus that at the end.
func (g Group) Fall(column string) stats.Interval {
	return stats.MeanInterval(results.Differences(g.Rows("curves").Where("epoch", "0"), g.Runs, "seed", column))
}

// Mean is the mean of a column over the seeds.
func (g Group) Mean(column string) stats.Interval { return stats.MeanInterval(g.Runs.Floats(column)) }

// Gap is a column of a's runs minus that of b's, paired by seed.
func Gap(a, b Group, column string) stats.Interval {
	return stats.MeanInterval(results.Differences(a.Runs, b.Runs, "seed", column))
}
