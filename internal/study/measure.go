package study

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Measure is how an experiment compares two methods.
type Measure struct {
	Name, Column string
	// Worst is the score of a run that failed, so that no failure helps its method.
	Worst float64
	// Higher is set if a higher score is better.
	Higher bool
	// Scale, if set, maps a score to the scale on which it is compared.
	Scale func(float64) float64
	// Pair names the columns in which two runs agree if they share their data and their start. The first is
	// the independent unit, within which gaps are averaged. Without Pair, runs share nothing and are not paired.
	Pair []string
	// Interval, if set, takes the place of Student's, for units that are not independent.
	Interval func(gaps []float64) stats.Interval
}

// Scores returns the score of each run.
func (m Measure) Scores(runs results.Table) []float64 {
	scores := runs.Floats(m.Column)
	for i, status := range runs.Strings("status") {
		if status == harness.Failed || math.IsNaN(scores[i]) {
			scores[i] = m.Worst
		}
		if m.Scale != nil {
			scores[i] = m.Scale(scores[i])
		}
	}
	return scores
}

// Gap returns the mean score of a's runs minus that of b's.
func (m Measure) Gap(a, b results.Table) stats.Interval {
	if m.Pair == nil {
		return stats.WelchInterval(m.Scores(a), m.Scores(b))
	}
	a, b = a.Shared(b, m.Pair...), b.Shared(a, m.Pair...)
	var gaps []float64
	for unit, own := range a.Split(m.Pair[0]) {
		gaps = append(gaps, stats.Mean(m.Scores(own))-stats.Mean(m.Scores(b.Where(m.Pair[0], unit[0]))))
	}
	if m.Interval != nil {
		return m.Interval(gaps)
	}
	return stats.MeanInterval(gaps)
}

// Contrasts sets each of the user's methods against every other one, on one table. Each of the entrants
// is the runs of one method. If the user has brought none, the method called lead takes that place.
func (m Measure) Contrasts(table, lead string, entrants ...results.Table) (all []report.Contrast) {
	entrants = slices.DeleteFunc(slices.Clone(entrants), func(runs results.Table) bool { return runs.Len() == 0 })
	name := func(runs results.Table) string { return runs.Strings("method")[0] }
	users := slices.ContainsFunc(entrants, func(runs results.Table) bool { return !methods.IsBuiltIn(name(runs)) })
	better := "lower"
	if m.Higher {
		better = "higher"
	}
	for _, own := range entrants {
		if users && methods.IsBuiltIn(name(own)) || !users && name(own) != lead {
			continue
		}
		for _, rival := range entrants {
			a, b := own.Shared(rival, m.Pair...), rival.Shared(own, m.Pair...)
			if name(rival) == name(own) || a.Len() == 0 {
				continue
			}
			all = append(all, report.Contrast{
				Table: table, Method: name(a), Rival: name(b), Runs: min(a.Len(), b.Len()), Gap: m.Gap(a, b),
				Failed:  a.Where("status", harness.Failed).Len() + b.Where("status", harness.Failed).Len(),
				Measure: m.Name, Better: better,
			})
		}
	}
	return all
}

// ByMethod returns the runs of each method.
func ByMethod(runs results.Table) (entrants []results.Table) {
	for _, own := range runs.Split("method") {
		entrants = append(entrants, own)
	}
	return entrants
}
