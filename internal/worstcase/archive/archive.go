// Package archive remembers every evaluation that the global method has paid for.
// It is the only way to the model, so it also keeps the budget and makes the batches.
package archive

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Model is the user's function. Its outputs are the objective, and then any constraints.
type Model interface {
	// Evaluate fills in the values of some entries, and marks those that it has made.
	Evaluate(entries []*Entry)
	// Used is the number of evaluations so far, and Reach the number that the
	// budget and the time will allow in all.
	Used() int
	Reach() int
	// Price is the evaluations that one entry costs.
	Price() int
	// Stopped reports whether the run has been told to end.
	Stopped() bool
}

// Point is a design and a case. Slices that are handed to the archive never change.
type Point struct {
	Design *Design
	Y      []float64
}

// Entry is a point with its outputs. They are NaN unless it has been Made.
type Entry struct {
	Point
	Values []float64
	Made   bool

	key     uint64
	waiting bool // for its batch
	batched bool
}

// Failed reports whether the entry says nothing: an output is NaN, or the objective is -Inf.
func (e *Entry) Failed() bool {
	return math.IsInf(e.Values[0], -1) || slices.ContainsFunc(e.Values, math.IsNaN)
}

// Archive holds the entries of one function. Under noise, that is one set of seeds.
type Archive struct {
	budget
	lanes

	outputs int
	designs map[uint64]*Design
	index   map[uint64]*Entry
	entries []*Entry // those that were made, in order

	hazards  [][]float64 // cases that have shown a design to be unsafe, the latest first
	negative bool        // whether the objective has been below zero
	penalty  float64     // a value that stands for +Inf, or NaN

	// Entries and their values are cut from larger pieces, to spare the allocator.
	spareEntries []Entry
	spareValues  []float64
}

// New returns an empty archive for a model with so many outputs.
func New(model Model, outputs int) *Archive {
	return &Archive{
		budget: budget{model: model, upTo: math.MaxInt}, outputs: outputs,
		designs: map[uint64]*Design{}, index: map[uint64]*Entry{}, penalty: math.NaN(),
	}
}

// Outputs is 1 for the objective, plus the number of constraints.
func (a *Archive) Outputs() int { return a.outputs }

// Entries returns all that is known, in the order in which it became so.
func (a *Archive) Entries() []*Entry { return a.entries }

func hash(seed uint64, values []float64) uint64 {
	for _, v := range values {
		seed = rng.At(seed^math.Float64bits(v+0), 0) // adding 0 turns -0 into 0
	}
	return seed
}

// Design returns the record of x, which is empty if x is new.
func (a *Archive) Design(x []float64) *Design {
	for key := hash(0, x); ; key++ { // the next key serves if two designs share a hash
		d := a.designs[key]
		if d == nil {
			d = newDesign(x, key, a.outputs)
			a.designs[key] = d
		}
		if slices.Equal(d.X, x) {
			return d
		}
	}
}

// find returns the entry for a point, and whether it is new.
func (a *Archive) find(p Point) (e *Entry, isNew bool) {
	key := hash(^p.Design.key, p.Y)
	for ; a.index[key] != nil; key++ {
		if old := a.index[key]; old.Design == p.Design && slices.Equal(old.Y, p.Y) {
			return old, false
		}
	}
	if len(a.spareEntries) == 0 {
		const piece = 64
		a.spareEntries = make([]Entry, piece)
		a.spareValues = slices.Repeat([]float64{math.NaN()}, piece*a.outputs)
	}
	e = &a.spareEntries[0]
	*e = Entry{Point: p, Values: a.spareValues[:a.outputs:a.outputs], key: key}
	a.spareEntries = a.spareEntries[1:]
	a.spareValues = a.spareValues[a.outputs:]
	a.index[key] = e
	return e, true
}

// Add takes in an evaluation that an earlier run has paid for.
func (a *Archive) Add(x, y, values []float64) {
	e, isNew := a.find(Point{a.Design(x), y})
	if isNew {
		copy(e.Values, values)
		e.Made = true
		a.record(e)
	}
}

// Evaluate returns an entry for each point. It pays only for those that it does not
// know, and as far as the budget allows.
func (a *Archive) Evaluate(points ...Point) []*Entry {
	entries := make([]*Entry, len(points))
	unknown := false
	for i, p := range points {
		entries[i], _ = a.find(p)
		if !entries[i].Made {
			a.enqueue(entries[i])
			unknown = true
		}
	}
	a.noteLookups(len(points))
	if unknown {
		a.wait()
	}
	return entries
}

// At is Evaluate for some cases of one design.
func (a *Archive) At(d *Design, ys ...[]float64) []*Entry {
	points := make([]Point, len(ys))
	for i, y := range ys {
		points[i] = Point{d, y}
	}
	return a.Evaluate(points...)
}

func (a *Archive) record(e *Entry) {
	a.entries = append(a.entries, e)
	a.negative = a.negative || e.Values[0] < 0 && !e.Failed()
	wasSafe := a.Danger(e.Design) == nil
	e.Design.face(e)
	if wasSafe && a.Danger(e.Design) != nil {
		a.AddHazard(e.Y)
	}
}

// Blank returns an entry that the archive does not keep.
func (a *Archive) Blank(d *Design, y []float64) *Entry {
	return &Entry{Point: Point{d, y}, Values: slices.Repeat([]float64{math.NaN()}, a.outputs)}
}

// EvaluateAside pays for some blank entries, as far as the budget allows, even if their
// points are known. Under noise that gives fresh values.
func (a *Archive) EvaluateAside(entries []*Entry) {
	a.model.Evaluate(entries[:min(len(entries), a.Left())])
}
