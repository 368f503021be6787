package solver

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// model is a game as package worstcase sees it: behind the budget and the deadline, in
// the coordinates of the search, and with the constraints as further outputs.
type model struct {
	*oracle
	game   Game
	xs, ys *space
	clock  clock
	// tolerance is taken off every constraint.
	tolerance float64

	seed   uint64
	size   int
	shared bool

	batch     []*archive.Entry
	estimates []estimate
}

func (m *model) Used() int { return m.used }

func (m *model) Reach() int { return m.used + m.clock.affords(m.budget-m.used) }

func (m *model) Price() int { return m.size }

func (m *model) Stopped() bool { return m.halted() }

func (m *model) Sample(seed uint64, size int, shared bool) {
	m.seed, m.size, m.shared = seed, size, shared
}

func (m *model) Evaluate(entries []*archive.Entry) {
	m.batch = entries
	m.estimates = slices.Grow(m.estimates[:0], len(entries))[:len(entries)]
	m.spread(m, 0, len(entries))
	for _, e := range m.estimates {
		m.charge(e)
	}
	m.clock.tick(m.used)
}

func (m *model) do(_, i int) {
	entry, seed := m.batch[i], m.seed
	if !m.shared {
		seed = rng.At(^seed, i)
	}
	x := m.xs.outward(entry.Design.X)
	y := m.ys.outward(entry.Y)
	if m.game.Constraints > 0 {
		m.estimates[i] = m.observeAll(x, y, seed, entry.Values)
	} else {
		m.estimates[i] = m.observe(&m.game, x, y, seed, m.size)
		entry.Values[0] = m.estimates[i].value
	}
	// An evaluation that the end of the run has cut short is no failure of the model.
	entry.Made = m.estimates[i].used > 0 && !(math.IsNaN(entry.Values[0]) && m.ctx.Err() != nil)
}

// observeAll is observe for a game with constraints. It sets values to the mean of each output.
func (m *model) observeAll(x, y []float64, seed uint64, values []float64) (e estimate) {
	sums := make([]float64, len(values))
	one := make([]float64, len(values))
	for e.used < m.size && m.ctx.Err() == nil {
		for k := range one { // a constraint that is left unset fails
			one[k] = math.NaN()
		}
		if m.game.ConstrainedFunc != nil {
			one[0] = m.game.ConstrainedFunc(x, y, one[1:])
		} else {
			one[0] = m.game.ConstrainedSample(x, y, rng.At(seed, e.used), one[1:])
		}
		e.used++
		if math.IsInf(one[0], 1) { // the constraints of an unsafe design do not matter
			clear(one[1:])
		}
		if failed(one[0]) > 0 || slices.ContainsFunc(one, math.IsNaN) {
			e.failed++
			continue
		}
		portable.AddScaled(sums, 1, one)
	}
	for k, sum := range sums {
		values[k] = sum / float64(e.used-e.failed)
	}
	m.relax(values)
	return e
}

// relax takes the tolerance off the constraints among some outputs.
func (m *model) relax(outputs []float64) {
	for k := range outputs[1:] {
		outputs[1+k] -= m.tolerance
	}
}
