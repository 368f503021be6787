package archive

import (
	"math"
	"slices"
)

// Danger returns a case in which a design gives +Inf or reaches the penalty, or nil if it has none.
func (a *Archive) Danger(d *Design) []float64 {
	if d.Infinite == nil && d.Value() >= a.penalty {
		return d.Worst[0].Y
	}
	return d.Infinite
}

// Barred reports whether a design is out of the running, for being unsafe.
func (a *Archive) Barred(d *Design) bool { return !a.AllowUnsafe && a.Danger(d) != nil }

// Sound reports whether an entry has values that can be compared.
func (a *Archive) Sound(e *Entry) bool {
	return !e.Failed() && !math.IsInf(slices.Max(e.Values), 1) && !(e.Values[0] >= a.penalty)
}

// Hazards returns the cases that have shown designs to be unsafe, the latest first.
func (a *Archive) Hazards() [][]float64 { return a.hazards }

// AddHazard puts a case first among the hazards.
func (a *Archive) AddHazard(y []float64) {
	// The edge of safety is set by about one case for each variable of x. Each further
	// hazard costs an evaluation for every design that is tried.
	const most = 6
	if len(a.hazards) > 0 && slices.Equal(a.hazards[0], y) {
		return
	}
	hazards := [][]float64{y} // a new list, since callers may be walking the old one
	for _, old := range a.hazards {
		if len(hazards) < most && !slices.Equal(old, y) {
			hazards = append(hazards, old)
		}
	}
	a.hazards = hazards
}

// FindPenalty looks among the early entries for a large value that the model returns in
// place of +Inf: one that comes again and again, for other designs in other cases. From
// then on, a design that reaches it is in Danger.
func (a *Archive) FindPenalty() {
	const (
		repeats = 3  // two equal values may be a symmetry
		outlier = 10 // times the median of the other values, in size
	)
	if !math.IsNaN(a.penalty) {
		return
	}
	entries := a.entries[:min(len(a.entries), early)]
	unlike := map[float64][]*Entry{}
	found := math.Inf(-1)
	for _, e := range entries {
		v := e.Values[0]
		if a.Sound(e) && !slices.ContainsFunc(unlike[v], func(o *Entry) bool {
			return o.Design == e.Design || slices.Equal(o.Y, e.Y)
		}) {
			unlike[v] = append(unlike[v], e)
			if len(unlike[v]) >= repeats {
				found = max(found, v)
			}
		}
	}
	var others []float64
	for _, e := range entries {
		if a.Sound(e) && e.Values[0] != found {
			others = append(others, math.Abs(e.Values[0]))
		}
	}
	slices.Sort(others)
	if math.IsInf(found, -1) || len(others) > 0 && found < outlier*others[len(others)/2] {
		return
	}
	a.penalty = found
	a.AddHazard(unlike[found][0].Y)
}
