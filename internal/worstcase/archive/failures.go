package archive

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"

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

// FailureDecides reports whether a design's worst case says nothing, given the box of y in which it fails.
// That is so if it fails for most of y, or if other designs have values deep within the box and so were judged there.
func (a *Archive) FailureDecides(d *Design, from, to []float64, ys *localsearch.Box) bool {
	const margin = 0.1 // of the box, whose edges are rough
	within := func(y []float64) bool {
		for i, v := range y {
			if inset := float64(margin * (to[i] - from[i])); v < from[i]+inset || v > to[i]-inset {
				return false
			}
		}
		return true
	}
	var failed, sound []*Entry
	for _, e := range a.entries {
		switch {
		case e.Design == d && e.Failed():
			failed = append(failed, e)
		case e.Design == d:
			sound = append(sound, e)
		}
	}
	own := slices.Concat(failed, sound)
	failsAt := func(y []float64) bool { return nearest(ys, &Entry{Point: Point{Y: y}}, own).Failed() }
	const probes, fewest = 100, 3
	random, failing, others := rng.New(0), 0, 0
	for range probes {
		if failsAt(ys.Random(own[0].Y, 1, false, random)) {
			failing++
		}
	}
	for _, e := range a.entries {
		if others < fewest && e.Design != d && !e.Failed() && within(e.Y) && failsAt(e.Y) {
			others++
		}
	}
	return 2*failing > probes || others == fewest
}
