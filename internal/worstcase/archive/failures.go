package archive

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// FailedRegion returns the box around the cases that have failed for designs near d.
// Failures that are scattered among successes cover no region.
func (a *Archive) FailedRegion(d *Design, xs, ys *localsearch.Box) (from, to []float64) {
	const (
		near     = 0.02 // in x
		fewest   = 3
		together = 0.6 // the share of failures whose nearest other case has failed too
		sampled  = 300 // the most cases to compare with each other
	)
	var cases []*Entry
	for _, e := range a.entries {
		if e.Design == d {
			cases = append(cases, e)
		}
	}
	for _, e := range slices.Backward(a.entries) {
		if len(cases) < sampled/6 && e.Design != d && xs.Distance(e.Design.X, d.X) < near {
			cases = append(cases, e)
		}
	}
	// Climbs crowd the edge of the region with cases on both sides. One case for each small cell evens that out.
	const cell = 0.01
	var even []*Entry
	for _, e := range cases {
		if len(even) < sampled && !slices.ContainsFunc(even, func(o *Entry) bool {
			return ys.Distance(o.Y, e.Y) < cell
		}) {
			even = append(even, e)
		}
	}
	failures, paired := 0, 0
	for _, e := range even {
		if e.Failed() {
			failures++
			if nearest(ys, e, even).Failed() {
				paired++
			}
		}
	}
	// Where the design itself fails, nothing says that its constraints hold, however few such cases are.
	hidden := a.outputs > 1 &&
		slices.ContainsFunc(cases, func(e *Entry) bool { return e.Design == d && e.Failed() })
	if ys.Listed() == 0 && !hidden && (failures < fewest || float64(paired) < together*float64(failures)) {
		return nil, nil
	}
	for _, e := range cases {
		if !e.Failed() {
			continue
		}
		if from == nil {
			from, to = slices.Clone(e.Y), slices.Clone(e.Y)
		}
		for i, v := range e.Y {
			from[i], to[i] = min(from[i], v), max(to[i], v)
		}
	}
	return from, to
}

// nearest returns the other entry whose case is nearest to e's, or e if there is none.
func nearest(ys *localsearch.Box, e *Entry, entries []*Entry) *Entry {
	best, least := e, math.Inf(1)
	for _, other := range entries {
		if distance := ys.Distance(e.Y, other.Y); other != e && distance < least {
			best, least = other, distance
		}
	}
	return best
}
