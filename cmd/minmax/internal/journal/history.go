package journal

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/noise"
	"github.com/dsminmax/dsminmax/solver"
)

// This file hands a journal's evaluations to the solver, whose archive alone decides which design is best.

// History is what the stages before the last have learned.
func (j *Journal) History() solver.History {
	return solver.History{Evaluations: j.means(j.Earlier()), Answer: j.stage.X, Checked: j.stage.Checked}
}

// Of returns what is known of one design, with one evaluation for each case.
func (j *Journal) Of(x []float64) []solver.Evaluation { return j.means(j.entriesOf(x)) }

func (j *Journal) entriesOf(x []float64) []Entry {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(j.entries), func(e Entry) bool { return !slices.Equal(e.X, x) })
}

// samples returns the evaluations of each point, in the order in which the points were first asked for.
func (j *Journal) samples(entries []Entry) (points [][]solver.Evaluation) {
	places := map[string]int{}
	for _, e := range entries {
		point := e.Point()
		place, seen := places[point]
		if !seen {
			place = len(points)
			places[point] = place
			points = append(points, nil)
		}
		points[place] = append(points[place], e.Evaluation(j.settings.Constraints))
	}
	return points
}

func (j *Journal) means(entries []Entry) (means []solver.Evaluation) {
	for _, samples := range j.samples(entries) {
		means = append(means, mean(samples))
	}
	return means
}

func failed(e solver.Evaluation) bool { return math.IsNaN(e.Value) }

// mean averages the samples of a point that have not failed. One that is +Inf stands for all.
// It is a running mean, so that equal samples keep their bits.
func mean(samples []solver.Evaluation) solver.Evaluation {
	m, count := samples[0], 0.0
	for _, e := range samples {
		if failed(e) {
			continue
		}
		count++
		if count == 1 || math.IsInf(e.Value, 1) {
			m = e
		}
		if math.IsInf(m.Value, 1) {
			break
		}
		m.Value += (e.Value - m.Value) / count
		for k, v := range e.Constraints {
			m.Constraints[k] += (v - m.Constraints[k]) / count
		}
	}
	return m
}

// LastIterate returns where direct search has stopped: the last design at which it has polled y, in
// its worst case. X is nil if all evaluations have failed.
func (j *Journal) LastIterate() solver.State {
	const polled = 2 // cases; a design that was only a trial of the min player has one
	cases, most := map[string][]solver.Evaluation{}, 0
	for _, e := range slices.DeleteFunc(j.means(j.entries), failed) {
		x := fmt.Sprint(e.X)
		cases[x] = append(cases[x], e)
		most = max(most, len(cases[x]))
	}
	for _, e := range slices.Backward(j.entries) {
		if own := cases[fmt.Sprint(e.X)]; own != nil && len(own) >= min(polled, most) {
			worst := slices.MaxFunc(own, func(a, b solver.Evaluation) int { return cmp.Compare(a.Value, b.Value) })
			return solver.State{X: worst.X, Y: worst.Y, Value: worst.Value}
		}
	}
	return solver.State{Value: math.NaN()}
}

// ShowsFeasible reports whether the samples of a noisy design show that it meets its constraints.
// The cases count that have been sampled at least half as often as any other.
func (j *Journal) ShowsFeasible(x []float64) bool {
	points := j.samples(slices.DeleteFunc(j.entriesOf(x), func(e Entry) bool { return e.Value == nil }))
	most := 0
	for _, samples := range points {
		most = max(most, len(samples))
	}
	for _, samples := range points {
		for k := 0; k < j.settings.Constraints && 2*len(samples) >= most; k++ {
			var values []float64
			for _, e := range samples {
				values = append(values, e.Constraints[k])
			}
			if !noise.SurelyAtMost(values, j.settings.Tolerance) {
				return false
			}
		}
	}
	return most > 0
}
