package solver

import (
	"math"
	"slices"
)

// This file is not in the paper. It chooses c where Forcing is unset, and helps
// a large c along. Its rules only compare values of f with each other, so the scale of f does not matter.

const (
	// A contested c starts at a small share of what a poll meets, and any other at so
	// small a share that it only rules out a crawl.
	contestedShare, uncontestedShare = 1.0 / 8, 1e-3
	// accuracyShare of c meets the theorems' conditions on ε_f.
	accuracyShare = 5
	// c rises fast and sinks slowly, since too low a c makes the players circle, and too high a one only slows them.
	rise, sink   = 2, 1.1
	movesPerLeap = 8
)

// adaptation is the state of a player whose c may adapt.
type adaptation struct {
	on bool
	// ownAccuracy and ownDeviation say which settings of the sampling follow c.
	ownAccuracy, ownDeviation bool
	contested                 bool    // whether an opponent may take this player's gains back
	spread                    float64 // of the last poll's values
	enough                    float64 // a spread at which a failed poll ends the search
}

func newAdaptation(s Search) adaptation {
	on := s.Forcing == 0
	return adaptation{on: on, ownAccuracy: on &&
		s.Sampling.Accuracy == 0, ownDeviation: on && s.Sampling.Deviation == 0}
}

// nearEnough reports whether a poll has failed with changes that are too small to matter.
func (a adaptation) nearEnough(successful bool) bool { return !successful && a.spread < a.enough }

// gauge measures a poll: the largest change in value that it met, over σ².
// For a smooth function that falls toward the curvature as the search converges.
func (p *player) gauge(spread float64) {
	p.adaptive.spread = spread
	if !p.adaptive.on || !positive(spread/(p.sigma*p.sigma)) {
		return
	}
	measured := spread / (p.sigma * p.sigma)
	switch {
	case p.adaptive.contested && p.Forcing == 0:
		p.setForcing(contestedShare * measured)
	case !p.adaptive.contested && (p.Forcing == 0 || uncontestedShare*measured < p.Forcing):
		p.setForcing(uncontestedShare * measured)
	}
}

func (p *player) setForcing(c float64) {
	p.Forcing = min(c, math.MaxFloat64)
	if p.adaptive.ownAccuracy {
		p.Sampling.Accuracy = c / accuracyShare
	}
	if p.adaptive.ownDeviation {
		p.Sampling.Deviation = p.Sampling.Accuracy
	}
}

// adapt follows each search for y. Theorem 7 needs the min player's c above a
// constant that measures y's response. If y has just won back all that x gained,
// c is below it and doubles. Otherwise it sinks, so that steps stay long.
func (m *match) adapt() {
	switch c := m.min.Forcing; {
	case !m.min.adaptive.contested || c == 0:
	case m.min.turn.gained > 0 && m.max.turn.gained >= m.min.turn.gained:
		m.min.setForcing(rise * c)
	default:
		m.min.setForcing(c / sink)
	}
	// A leap needs a way in which every variable has moved several times.
	every := movesPerLeap * len(m.min.x)
	if m.min.SearchStep {
		every = movesPerLeap
	}
	if m.min.adaptive.contested && !m.min.game.noisy() && m.min.known && m.state.Iterations%every == 0 {
		m.leap()
	}
}

// leap repeats the way that both players have come since the last leap, for as long
// as that lowers the maximum. A large c allows only short steps, and without this
// a long, flat valley would take very many of them.
func (m *match) leap() {
	from := m.anchor
	for length := 1.0; from[0] != nil && m.max.adaptive.enough > 0; length *= 2 {
		before := m.point()
		value := m.min.value
		step := m.max.sigma
		for k, p := range []*player{m.min, m.max} {
			for i, v := range before[k] {
				p.x[i] = p.bounds.clip(i, v+float64(length*(v-from[k][i])))
			}
		}
		m.oracle.trail.noteAll()
		m.max.known = false
		m.max.sigma = min(m.max.Gamma*step, m.max.sigmaMax)
		if !(size(m.min.x, m.max.x) < runaway && m.max.directSearch(nil) == Converged && m.max.known &&
			-m.max.value < value-m.min.turn.gained) {
			copy(m.min.x, before[0])
			copy(m.max.x, before[1])
			m.oracle.trail.noteAll()
			m.max.value, m.max.known, m.max.sigma = -value, true, step
			break
		}
		m.handOver(m.max, m.min)
	}
	m.anchor = m.point()
}

func (m *match) point() [2][]float64 {
	return [2][]float64{slices.Clone(m.min.x), slices.Clone(m.max.x)}
}

// aimMax lets the search for y be as accurate as x's last gain needs, and no more.
// It starts at the size of y's last response. Without a gain it is the full search.
func (m *match) aimMax() {
	const firstPolls = 10 // x has gained nothing yet, but is sure to move
	m.max.Iterations = m.settings.Max.Iterations
	if m.state.Iterations == 0 && m.min.adaptive.contested && m.max.SearchStep {
		m.max.Iterations = min(m.max.Iterations, firstPolls)
	}
	m.max.adaptive.enough = 0
	if !m.min.adaptive.contested || m.settings.Max.MinStep != 0 || m.min.turn.gained == 0 {
		return
	}
	m.max.adaptive.enough = m.min.turn.gained / 4
	m.max.sigma = min(max(m.max.turn.longest, m.max.Gamma*m.lastMaxStep), m.max.Step)
}
