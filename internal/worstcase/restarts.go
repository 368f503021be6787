package worstcase

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// fillBatches starts restarts that take the places which would stay empty in a batch.
func (s *search) fillBatches() (end func()) {
	const pointsPerLane = 2 // a restart asks for about as many at a time
	var tasks []func()
	for i := 0; i < s.problem.Batch/pointsPerLane; i++ {
		v := adversary.New(s.Context, s.problem.Start.Y, rng.At(s.v.Random.Uint64(), i))
		tasks = append(tasks, func() {
			for !s.Halted() {
				s.Idle()
				s.restart(v)
			}
		})
	}
	return s.Fill(s.problem.Batch, tasks...)
}

// restart descends from another design, for as long as that might beat the leader.
func (s *search) restart(v *adversary.Adversary) {
	leader, before := s.leader(), s.spent()
	if s.Barred(leader.Design) || leader.Worst[0].Y == nil {
		if d := descent.SeekSafety(v); s.Danger(d) == nil {
			s.enter(d).peaks = v.Known()
		}
		return
	}
	v.Remember(leader.peaks...)
	x, held := s.neighbour(leader)
	if x == nil {
		x = descent.Restart(v, leader.iterate(), leader.polish)
	}
	// An exchange takes more of the method's own time for each value, so in a long run it has only a share.
	const exchangesFirst, share = 8000, 5
	if held || s.Outputs() > 1 || s.exchangeLimit() == math.MaxInt && s.exchanged <= exchangesFirst+s.restarted/share {
		s.restartByExchange(v, x, held)
		s.exchanged += s.spent() - before
	} else {
		s.restartByPolish(v, x, leader)
	}
	if v == s.v {
		s.restarted += s.spent() - before
	}
	s.noteProgress()
}

// neighbour returns the next design that differs from a contender by one in a whole variable, or nil.
func (s *search) neighbour(c *contender) (x []float64, found bool) {
	for c.settled && c.neighbours < 2*s.Xs.Dim() {
		i, sign := c.neighbours/2, float64(2*(c.neighbours%2)-1)
		c.neighbours++
		if x := s.Xs.Moved(c.X, i, sign*s.Xs.Grain(i)); x[i] != c.X[i] {
			return x, true
		}
	}
	return nil, false
}

func (s *search) restartByExchange(v *adversary.Adversary, x []float64, holdWhole bool) {
	d := s.Design(x)
	if s.Barred(d) {
		return
	}
	e := descent.NewExchange(v, d, s.leader().peaks, descent.Scarce)
	e.HoldWhole = holdWhole
	e.Begin()
	// A descent is given up once the gap is many times what its steps have promised.
	const patience, hopeless = 2, 10
	over, weak := false, 0
	for !over && weak < patience && !s.Halted() && e.Centre.Standing().Compare(s.leader().Standing()) >= 0 {
		over = e.Step(s.exchangeTolerance(e))
		weak++
		if leader := s.leader(); leader.Violation() > 0 || e.Centre.Value()-leader.Value() < hopeless*e.Expected {
			weak = 0
		}
		if s.known(localsearch.Iterate{At: e.Centre.X, Value: e.Centre.Value()}) {
			return
		}
	}
	if s.Halted() || s.Barred(e.Centre) {
		return
	}
	wins := e.Centre.Standing().Compare(s.leader().Standing()) < 0
	c := s.enter(e.Centre)
	c.peaks = e.Peaks
	c.scrutiny = max(c.scrutiny, surveyed)
	c.settled = !wins
	if wins {
		c.exchange = e.For(s.v, s.means())
	}
}

func (s *search) restartByPolish(v *adversary.Adversary, x []float64, leader *contender) {
	deadline := s.budget()
	if !s.finished(leader) {
		deadline = s.late()
	}
	pointless := func(at localsearch.Iterate) bool { return s.spent() > deadline || s.known(at) }
	p := leader.polish.Afresh(adversary.Coarse * s.Spreads[0])
	end, p := p.Descend(v, descent.Value(v, x, math.Inf(1), p.Tolerance), pointless)
	if math.IsInf(end.Value, 0) || !s.Halted() && pointless(end) {
		return
	}
	c := s.enter(s.Design(end.At))
	c.peaks = v.Known()
	c.scrutiny = max(c.scrutiny, surveyed)
	c.settled = true
	c.polish = p
}

// spreadIsDue reports whether the first descent has just shown that it cannot move all variables.
func (s *search) spreadIsDue() bool {
	const room = 40 // values for each variable of x, for the spread and a few steps from there
	return descent.NeedsSpread(s.v) && !s.spreadTried && s.Left() > room*s.Xs.Dim()
}

// spread restarts from a design that puts all variables to use, while the first descent has cost little.
func (s *search) spread(c *contender) {
	s.spreadTried = true
	s.restartByExchange(s.v, descent.Spread(s.v, c.X), false)
}
