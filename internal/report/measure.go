package report

import (
	"maps"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Measure is the score by which an experiment compares methods.
type Measure struct {
	Name, Column string
	// Worst is the score of a run that failed, so that no failure helps its method.
	Worst float64
	// Higher is set if a higher score is better.
	Higher bool
	// Scale, if set, maps a score to the scale on which it is compared.
	Scale func(float64) float64
	// Pair names the columns in which two runs agree if they share their data and their start.
	// Without it, runs share nothing and are not paired.
	Pair []string
	// Unit, if set, is a column within whose values the gaps are not independent, and so are averaged.
	Unit string
	// Overlap is the test rows over the training rows, where the runs split the same rows in different ways.
	Overlap float64
}

// Scores returns the score of each run.
func (m Measure) Scores(runs results.Table) []float64 {
	scores := runs.Floats(m.Column)
	for i, score := range scores {
		if math.IsNaN(score) { // a run that failed has no score
			scores[i] = m.Worst
		}
		if m.Scale != nil {
			scores[i] = m.Scale(scores[i])
		}
	}
	return scores
}

// Interval returns that of the mean of some values, one from each run.
func (m Measure) Interval(values []float64) stats.Interval {
	return stats.SplitInterval(values, m.Overlap)
}

// Mean returns the mean score of some runs.
func (m Measure) Mean(runs results.Table) stats.Interval {
	if m.Pair == nil {
		return m.Interval(m.Scores(runs))
	}
	return m.Contrast(Term{1, runs})
}

// Gap returns the mean score of a's runs minus that of b's.
func (m Measure) Gap(a, b results.Table) stats.Interval {
	if m.Pair == nil {
		return stats.WelchInterval(m.Scores(a), m.Scores(b))
	}
	return m.Contrast(Term{1, a}, Term{-1, b})
}

// Term is some runs, with the weight of their scores in a sum.
type Term struct {
	Weight float64
	Runs   results.Table
}

// Contrast returns the mean of a weighted sum of paired scores, over the runs that all terms have.
func (m Measure) Contrast(terms ...Term) stats.Interval {
	sums, counts := map[string]float64{}, map[string]int{}
	for _, term := range terms {
		keys := term.Runs.Keys(m.Pair...)
		for row, score := range m.Scores(term.Runs) {
			sums[keys[row]] += float64(term.Weight * score)
			counts[keys[row]]++
		}
	}
	keys := terms[0].Runs.Keys(m.Pair...)
	units := keys
	if m.Unit != "" {
		units = terms[0].Runs.Keys(m.Unit)
	}
	byUnit := map[string][]float64{}
	for row, key := range keys {
		if counts[key] == len(terms) {
			byUnit[units[row]] = append(byUnit[units[row]], sums[key])
		}
	}
	var values []float64
	for _, unit := range slices.Sorted(maps.Keys(byUnit)) {
		values = append(values, stats.Mean(byUnit[unit]))
	}
	return m.Interval(values)
}

// Shared cuts some sets of runs down to those that all of them have.
func (m Measure) Shared(all []results.Table) []results.Table {
	shared := slices.Clone(all)
	for i := range shared {
		for _, other := range all {
			shared[i] = shared[i].Shared(other, m.Pair...)
		}
	}
	return shared
}

// Contrasts sets each of the user's methods against every other one, on one table or target. Each of
// the sets of runs is one method's. If the user has brought none, the method called lead takes that place,
// or else the first.
func (m Measure) Contrasts(table, lead string, byMethod ...results.Table) (all []Contrast) {
	byMethod = slices.DeleteFunc(slices.Clone(byMethod), func(runs results.Table) bool { return runs.Len() == 0 })
	name := func(runs results.Table) string { return runs.Strings("method")[0] }
	isUsers := func(runs results.Table) bool { return methods.Named(name(runs)).Role == methods.User }
	leads := func(runs results.Table) bool { return name(runs) == lead }
	switch {
	case slices.ContainsFunc(byMethod, isUsers):
		leads = isUsers
	case !slices.ContainsFunc(byMethod, leads):
		leads = func(runs results.Table) bool { return name(runs) == name(byMethod[0]) }
	}
	for _, own := range byMethod {
		for _, other := range byMethod {
			if !leads(own) || name(other) == name(own) {
				continue
			}
			a, b := own.Shared(other, m.Pair...), other.Shared(own, m.Pair...)
			if a.Len() == 0 {
				continue
			}
			all = append(all, Contrast{
				Table: table, Method: name(a), Baseline: name(b), Runs: min(a.Len(), b.Len()), Gap: m.Gap(a, b),
				Failed:  a.Where("status", results.Failed).Len() + b.Where("status", results.Failed).Len(),
				Measure: m.Name, Higher: m.Higher, Corrected: m.Overlap > 0,
			})
		}
	}
	return all
}

// ByMethod returns the runs of each method.
func ByMethod(runs results.Table) (all []results.Table) {
	for _, own := range runs.Split("method") {
		all = append(all, own)
	}
	return all
}
