// Package archive remembers every evaluation that the global method has paid for.
// It asks the model through a Budget, in batches that its Lanes gather.
package archive

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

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

// Height returns an output, or -Inf if the entry has no finite one.
func (e *Entry) Height(output int) float64 {
	if e.Failed() || math.IsInf(e.Values[output], 0) {
		return math.Inf(-1)
	}
	return e.Values[output]
}

// Archive holds the entries of one function. Under noise, that is one set of seeds.
type Archive struct {
	// Lanes lets several tasks share their batches.
	Lanes *Lanes
	// AllowUnsafe is set while no safe design can be found. Unsafe ones then compete by their finite values.
	AllowUnsafe bool

	budget  *Budget
	outputs int
	designs map[uint64]*Design
	index   map[uint64]*Entry
	entries []*Entry // those that were made, in order

	violators []*Design   // that have violated a constraint
	hazards   [][]float64 // cases that have shown a design to be unsafe, the latest first
	negative  bool        // whether the objective has been below zero
	penalty   float64     // a value that stands for +Inf, or NaN

	// Entries and their values are cut from larger pieces, to spare the allocator.
	spareEntries []Entry
	spareValues  []float64
}

// New returns an empty archive for a model with so many outputs.
func New(budget *Budget, outputs int) *Archive {
	a := &Archive{
		budget: budget, outputs: outputs,
		designs: map[uint64]*Design{}, index: map[uint64]*Entry{}, penalty: math.NaN(),
	}
	a.Lanes = &Lanes{budget: budget, record: a.record}
	return a
}

// Halted reports whether the budget pays for no more.
func (a *Archive) Halted() bool { return a.budget.Halted() }

// Idle counts a step of the search that has asked for nothing new, so that no loop spins for ever.
func (a *Archive) Idle() { a.budget.lookups += mostLookups / 100 }

// Outputs is 1 for the objective, plus the number of constraints.
func (a *Archive) Outputs() int { return a.outputs }

// Entries returns all that is known, in the order in which it became so.
func (a *Archive) Entries() []*Entry { return a.entries }

// Violators returns the designs that have violated a constraint.
func (a *Archive) Violators() []*Design { return a.violators }

// Knows reports whether a design has been evaluated in a case.
func (a *Archive) Knows(d *Design, y []float64) bool {
	e, _ := a.find(Point{d, y})
	return e.Made
}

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
			a.Lanes.enqueue(entries[i])
			unknown = true
		}
	}
	a.budget.lookups += max(len(points), 1)
	if unknown {
		a.Lanes.wait()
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
	wasFeasible := e.Design.Violation() == 0
	e.Design.face(e)
	if wasFeasible && e.Design.Violation() > 0 {
		a.violators = append(a.violators, e.Design)
	}
	if wasSafe && a.Danger(e.Design) != nil {
		a.AddHazard(e.Y)
	}
}
