package solver

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
)

// This file turns the players' points into the answer of a run.

// answer is a player's point, or under stochastic approximation the mean of its points.
func (p *player) answer() []float64 {
	if q, ok := p.poller.(*noisyPoll); ok {
		return q.mean
	}
	return p.x
}

// A run of stochastic approximation keeps one in so many evaluations, up to a limit, for the value of its answer.
const freshOneIn, mostFresh = 20, 10_000

// reserveFresh takes those out of the budget.
func (o *oracle) reserveFresh() {
	o.reserve = min(o.budget/freshOneIn, mostFresh)
	o.budget -= o.reserve
}

// estimateAfresh spends the reserve at the answer, whose value no poll has seen. It returns NaN if it cannot.
func (o *oracle) estimateAfresh(g *Game, x, y []float64, seed uint64) (value, stdErr float64) {
	const groups = 32 // each of one call, so that a Mean can share out its work
	fresh := min(o.reserve, max(o.used/freshOneIn, groups))
	size := max(fresh/groups, 1)
	o.trail.noteAll()
	var means []float64
	for i := 0; i < fresh/size && o.err == nil && o.ctx.Err() == nil; i++ {
		o.trail.report()
		e := o.observe(g, x, y, rng.At(seed, i), size)
		o.charge(e)
		if portable.Finite(e.value) {
			means = append(means, e.value)
		}
	}
	if len(means) < 2 {
		return math.NaN(), math.NaN()
	}
	return stats.Mean(means), stats.StandardError(means)
}

// publish sets the state's point to the answer, in the caller's units.
func (m *match) publish() {
	m.state.X = m.xUnits.outer(m.min.answer())
	m.state.Y = m.yUnits.outer(m.max.answer())
}

// concludeApproximation sets the value of a game's answer, and returns its standard error as a worst case.
func (m *match) concludeApproximation(x, y *noisyPoll) (stdErr float64) {
	value, stdErr := m.oracle.estimateAfresh(&m.max.game, x.mean, y.mean, m.seeds.Uint64())
	if !math.IsNaN(value) {
		m.state.Value = value
	}
	return math.Sqrt(portable.Square(stdErr) + x.misfit() + y.misfit())
}
