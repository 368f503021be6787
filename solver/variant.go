package solver

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Variant changes what the players of [MinMax] poll, so that they spiral inward where Algorithm 2 circles,
// as on a bilinear game. The zero value is Algorithm 2. The variants are not in the paper, and have no proof.
//
// Each player takes one poll in an epoch. An unset Forcing follows the measured coupling of x and y.
type Variant int

// The variants.
const (
	// Momentum is negative momentum with a long memory: each player is drawn back to the running mean of its points.
	Momentum Variant = iota + 1
	// Optimistic has each player poll against a forecast of the opponent.
	Optimistic
)

// turnRule sets up what a player will poll in its turn.
type turnRule func(own, opponent *memory)

// memory is a player with the running mean of its points.
type memory struct {
	*player
	mean, forecast []float64
}

// guide applies a variant to a match.
type guide struct {
	rule     turnRule
	rate     float64 // of the running means
	min, max memory
	// probe is the direction of y that moves the slopes of x most. Power iteration finds it.
	probe []float64
}

const (
	// couplingShare is c as a share of the coupling. Below about a sixth, the players overshoot each other.
	couplingShare = 0.35
	// The coupling is measured several times at the start, and then once in so many epochs.
	firstMeasurements, epochsPerMeasurement = 4, 25
)

func newGuide(m *match) *guide {
	g := &guide{rule: momentum, rate: momentumRate, probe: make([]float64, len(m.max.x))}
	if m.settings.Variant == Optimistic {
		g.rule, g.rate = optimism, optimismRate
	}
	if !m.fitsAxes { // any other poll moves about one variable
		g.rate /= float64(len(m.min.x))
	}
	m.zeroSum, m.min.adaptive, m.max.adaptive = false, adaptation{}, adaptation{}
	g.min = memory{m.min, slices.Clone(m.min.x), slices.Clone(m.max.x)}
	g.max = memory{m.max, slices.Clone(m.max.x), slices.Clone(m.min.x)}
	m.seeds.Direction(g.probe)
	return g
}

// beginTurn comes before a player's polls.
func (g *guide) beginTurn(p *player) {
	own, opponent := &g.min, &g.max
	if p.maximise {
		own, opponent = opponent, own
	}
	g.rule(own, opponent)
	for i, v := range own.x {
		own.mean[i] += float64(g.rate * (v - own.mean[i]))
	}
	own.known = false
	own.oracle.trail.noteAll()
}

// value is the objective itself at a point, which is projected onto the bounds.
func (m *match) value(x, y []float64) float64 {
	size := m.max.samples.size
	if m.oracle.afford(1, size) == 0 {
		return math.NaN()
	}
	m.oracle.trail.noteAll()
	m.oracle.trail.report()
	e := m.oracle.observe(&m.max.game, x, y, m.seeds.Uint64(), size)
	m.oracle.charge(e)
	m.oracle.trail.noteAll()
	return e.value
}

// followCoupling sets each unset Forcing from the largest mixed second derivative of the objective.
func (g *guide) followCoupling(m *match) {
	if m.state.Iterations%epochsPerMeasurement != 0 || m.settings.Min.Forcing != 0 && m.settings.Max.Forcing != 0 {
		return
	}
	coupling := 0.0
	for k := 0; k == 0 || m.state.Iterations == 0 && k < firstMeasurements; k++ {
		inX := response(m.min, m.max, g.probe, m.value)
		inY := response(m.max, m.min, inX, func(y, x []float64) float64 { return m.value(x, y) })
		if length := portable.Norm(inY); positive(length) {
			coupling, g.probe = length, inY
		}
	}
	if m.settings.Min.Forcing == 0 && coupling > 0 {
		m.min.Forcing = couplingShare * coupling
	}
	if m.settings.Max.Forcing == 0 && coupling > 0 {
		m.max.Forcing = couplingShare * coupling
	}
}

// response returns the change in a player's slopes, for each unit that its opponent moves along a direction.
func response(own, opponent *player, along []float64, f func(u, v []float64) float64) []float64 {
	changes, length := make([]float64, len(own.x)), portable.Norm(along)
	if !positive(length) {
		return changes
	}
	ahead, behind := slices.Clone(opponent.x), slices.Clone(opponent.x)
	distance := 0.0
	for i, v := range opponent.x {
		move := float64(opponent.Step * along[i] / length / 2)
		ahead[i], behind[i] = opponent.bounds.clip(i, v+move), opponent.bounds.clip(i, v-move)
		distance += portable.Square(ahead[i] - behind[i])
	}
	u := slices.Clone(own.x)
	here := f(u, ahead) - f(u, behind)
	for i, v := range own.x {
		u[i] = own.bounds.clip(i, v+own.Step)
		if down := own.bounds.clip(i, v-own.Step); v-down > 2*(u[i]-v) {
			u[i] = down
		}
		if u[i] != v {
			changes[i] = (f(u, ahead) - f(u, behind) - here) / (u[i] - v) / math.Sqrt(distance)
		}
		u[i] = v
	}
	return changes
}
