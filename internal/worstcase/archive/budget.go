package archive

import (
	"math"
	"slices"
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

// Budget stands before a model, and decides how many entries may still be paid for. Only its
// owner can change that: a part that is handed an archive learns no more than that it has halted.
type Budget struct {
	model      Model
	upTo, keep int
	refused    bool
	lookups    int // since the last evaluation
}

// mostLookups is the number of known points in a row after which there is no new one to find.
const mostLookups = 20_000

// Unlimited is the limit of a budget that only its model's reach bounds.
const Unlimited = math.MaxInt

// NewBudget lets the model's evaluations rise up to a number.
func NewBudget(model Model, upTo int) *Budget { return &Budget{model: model, upTo: upTo} }

// Allow lets the model's evaluations rise up to a number, and to within keep of its reach.
func (b *Budget) Allow(upTo, keep int) {
	b.upTo, b.keep = upTo, keep
	b.refused = false
}

// Left is the number of entries that can still be paid for.
func (b *Budget) Left() int {
	if b.model.Stopped() {
		return 0
	}
	limit := min(b.upTo, b.model.Reach()-b.keep)
	return max(limit-b.model.Used(), 0) / b.model.Price()
}

// Halted reports whether an evaluation has been refused, or the run is over.
func (b *Budget) Halted() bool { return b.refused || b.Exhausted() || b.model.Stopped() }

// Exhausted reports whether the search keeps asking for points that are known, as in a box with few.
func (b *Budget) Exhausted() bool { return b.lookups > mostLookups }

// Revive lets an exhausted search ask again.
func (b *Budget) Revive() { b.lookups = 0 }

// Observe pays for some points as far as it can, past any archive. Under noise that gives fresh values.
func (b *Budget) Observe(outputs int, points []Point) []*Entry {
	entries := make([]*Entry, len(points))
	for i, p := range points {
		entries[i] = &Entry{Point: p, Values: slices.Repeat([]float64{math.NaN()}, outputs)}
	}
	b.model.Evaluate(entries[:min(len(entries), b.Left())])
	return entries
}
