package ganreport

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
)

// The sections of the paper that make claims about GANs.
const (
	Categorical = "Section 6.2"
	ToyExamples = "Appendix D.2"
)

// FillsEveryMode counts the modes that the median seed of each series leaves unfilled. Of two middle seeds,
// the worse counts.
func FillsEveryMode(all ...Results) report.Comparison {
	c := report.Comparison{Quantity: "the number of modes that the median seed leaves unfilled", Side: report.AtMost}
	for _, r := range WithRuns(all) {
		if r.Setup == gan.Printed {
			filled := slices.Sorted(slices.Values(r.Runs.Floats("filled")))
			c.Count(r.Name(), float64(r.Target.Modes)-filled[(len(filled)-1)/2])
		}
	}
	return c
}

// Beats sets each series's Hellinger distance against a share of a control's.
func Beats(name string, control func(Target) gan.Score, share float64, all ...Results) report.Comparison {
	c := report.Comparison{Quantity: "its Hellinger distance over that of " + name, Side: report.Below, Bound: share}
	for _, r := range WithRuns(all) {
		if r.Setup == gan.Printed {
			ratios := r.Runs.Floats("hellinger")
			portable.Scale(ratios, 1/control(r.Target).Hellinger)
			c.Add(r.Name(), stats.MeanInterval(ratios))
		}
	}
	return c
}

// Name names the series's target, and says so if the series uses the order of the levels.
func (r Results) Name() string {
	if r.Recipe.Game.Smoothing > 0 {
		return r.Target.Name + ", using the order"
	}
	return r.Target.Name
}

// Fall is each seed's distance at the start minus that at the end.
func (r Results) Fall(column string) stats.Interval {
	return stats.MeanInterval(results.Differences(r.rows("curves").Where("epoch", "0"), r.Runs, "seed", column))
}

// Distance compares two methods. They use a seed in different ways, so their runs are not paired.
var Distance = study.Measure{Name: "Hellinger distance", Column: "hellinger", Worst: 1}

// Contrasts compares series on one target, each of which has a method of its own.
func Contrasts(all []Results) []report.Contrast {
	var runs []results.Table
	for _, r := range all {
		runs = append(runs, r.Attempts)
	}
	return Distance.Contrasts(all[0].Target.Name, methods.DS, runs...)
}

// PairedGap is the mean of a column in a's runs minus that in b's, for two
// series whose runs of one seed have the same start, batches and directions.
func PairedGap(a, b Results, column string) stats.Interval {
	return stats.MeanInterval(results.Differences(a.Runs, b.Runs, "seed", column))
}
