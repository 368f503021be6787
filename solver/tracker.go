package solver

import "errors"

// Tracker is an optional part of an objective that can reuse work when only a few
// variables have moved, as a network can when one unit has.
type Tracker interface {
	// Moved is called before each new point is evaluated. That point differs from the
	// last one only within the spans of x and y, which may overlap or hold variables
	// that did not change. The spans are valid until the evaluation returns.
	//
	// At the start, and after each callback, the spans cover every variable.
	Moved(x, y []Span)
}

// Span is the variables from Start up to, but not including, End.
type Span struct{ Start, End int }

// trail collects what has moved since the last evaluation. Its methods do nothing
// if the objective has no tracker.
type trail struct {
	tracker Tracker
	sizes   [2]int
	spans   [2][]Span // of x, and of y
}

// note records a move of x, or of y if it is the max player's.
func (t *trail) note(maxPlayer bool, s Span) {
	if t.tracker == nil {
		return
	}
	k := 0
	if maxPlayer {
		k = 1
	}
	if n := len(t.spans[k]); n == 0 || t.spans[k][n-1] != s {
		t.spans[k] = append(t.spans[k], s)
	}
}

// noteAll records that any variable may have moved.
func (t *trail) noteAll() {
	for k, size := range t.sizes {
		t.spans[k] = t.spans[k][:0]
		if t.tracker != nil && size > 0 {
			t.spans[k] = append(t.spans[k], Span{0, size})
		}
	}
}

// report tells the tracker what has moved, and starts afresh.
func (t *trail) report() {
	if t.tracker == nil {
		return
	}
	t.tracker.Moved(t.spans[0], t.spans[1])
	t.spans[0] = t.spans[0][:0]
	t.spans[1] = t.spans[1][:0]
}

// track makes the oracle keep a trail for a game that has a tracker.
func (o *oracle) track(g Game, x0, y0 []float64) error {
	if g.Tracker != nil && o.workers > 1 {
		return errTrackerWorkers
	}
	o.trail = trail{tracker: g.Tracker, sizes: [2]int{len(x0), len(y0)}}
	o.trail.noteAll()
	return nil
}

var errTrackerWorkers = errors.New("solver: a Tracker follows one point at a time; leave it unset, or use one worker")
