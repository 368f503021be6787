// Package archivetest gives the tests of the global method's parts a function behind a budget.
package archivetest

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Model is an [archive.Model] that a test can steer.
type Model struct {
	Func func(x, y []float64) float64
	// Limit, if set, is a constraint, and so a second output.
	Limit  func(x, y []float64) float64
	Budget int
	// Batches has the size of each batch so far.
	Batches []int
	used    int
}

// Unlimited returns a model that has no budget.
func Unlimited(f func(x, y []float64) float64) *Model { return &Model{Func: f, Budget: math.MaxInt} }

// Evaluate implements [archive.Model].
func (m *Model) Evaluate(entries []*archive.Entry) {
	for _, e := range entries {
		e.Values[0] = m.Func(e.Design.X, e.Y)
		if m.Limit != nil {
			e.Values[1] = m.Limit(e.Design.X, e.Y)
		}
		e.Made = true
	}
	m.used += len(entries)
	m.Batches = append(m.Batches, len(entries))
}

// Used implements [archive.Model].
func (m *Model) Used() int { return m.used }

// Reach implements [archive.Model].
func (m *Model) Reach() int { return m.Budget }

// Price implements [archive.Model].
func (m *Model) Price() int { return 1 }

// Stopped implements [archive.Model].
func (m *Model) Stopped() bool { return false }

// Sample does nothing, since the model takes no seed.
func (m *Model) Sample(uint64, int, bool) {}

// Archive returns an empty archive of the model.
func (m *Model) Archive() *archive.Archive {
	outputs := 1
	if m.Limit != nil {
		outputs++
	}
	return archive.New(archive.NewBudget(m, archive.Unlimited), outputs)
}

// UnitScale returns the scale of an exact model, with a spread of 1 in each output.
func UnitScale(a *archive.Archive) *archive.Scale {
	return &archive.Scale{Spreads: slices.Repeat([]float64{1}, a.Outputs())}
}

// Cube returns the box from -1 to 1 in n variables.
func Cube(n int) *localsearch.Box {
	return localsearch.NewBox(make([]float64, n), func(int) (lower, upper float64) { return -1, 1 })
}
