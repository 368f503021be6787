package worstcase

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
	"github.com/dsminmax/dsminmax/internal/worstcase/schedule"
)

// fillBatches starts restarts that take the places which would stay empty in a batch.
func (s *search) fillBatches() (end func()) {
	const pointsPerLane = 2 // a restart asks for about as many at a time
	var tasks []func()
	for i := range s.problem.Batch / pointsPerLane {
		player := s.player.Fork(s.problem.Start.Y, rng.New(rng.At(s.random.Uint64(), i)))
		tasks = append(tasks, func() {
			for !s.budget.Halted() {
				s.archive.Idle()
				s.restart(player)
			}
		})
	}
	return s.archive.Lanes.Fill(s.problem.Batch, tasks...)
}

// restart lets a player descend from another design, for as long as that might beat the leader.
func (s *search) restart(player *descent.Player) {
	leader, before := s.pool.Leader(), s.schedule.Spent()
	if s.archive.Barred(leader.Design) || leader.Worst[0].Y == nil {
		if d := player.SeekSafety(); s.archive.Danger(d) == nil {
			s.pool.Enter(d).Peaks = player.Adversary.Known()
		}
		return
	}
	player.Adversary.Remember(leader.Peaks...)
	x, isNeighbour := s.neighbour(leader)
	if !isNeighbour {
		x = player.Restart(leader.Design, leader.Polish)
	}
	if isNeighbour || s.schedule.RestartsByExchange() {
		s.restartByExchange(player, x, isNeighbour)
		s.schedule.Charge(schedule.RestartingByExchange, s.schedule.Spent()-before)
	} else {
		s.restartByPolish(player, x, leader)
	}
	if player == s.player { // the others only fill places that would stay empty
		s.schedule.Charge(schedule.Restarting, s.schedule.Spent()-before)
	}
	s.noteProgress()
}

// neighbour returns the next design that differs from a contender by one in a whole variable.
func (s *search) neighbour(c *contender.Contender) (x []float64, found bool) {
	xs := s.problem.Xs
	for c.Settled && c.Neighbours < 2*xs.Dim() {
		i, sign := c.Neighbours/2, float64(2*(c.Neighbours%2)-1)
		c.Neighbours++
		if x := xs.Moved(c.X, i, sign*xs.Grain(i)); x[i] != c.X[i] {
			return x, true
		}
	}
	return nil, false
}

func (s *search) restartByExchange(player *descent.Player, x []float64, holdWhole bool) {
	d := s.archive.Design(x)
	if s.archive.Barred(d) {
		return
	}
	e := player.NewExchange(d, s.pool.Leader().Peaks, descent.Scarce)
	e.HoldWhole = holdWhole
	e.Begin()
	wins := func() bool { return e.Centre.Standing().Compare(s.pool.Leader().Standing()) < 0 }
	// A descent is given up once the gap is many times what its steps have promised.
	const patience, hopeless = 2, 10
	for over, weak := false, 0; !over && weak < patience && !s.budget.Halted() && !wins(); {
		over = e.Step(s.exchangeTolerance(e))
		weak++
		if leader := s.pool.Leader(); leader.Violation() > 0 || e.Centre.Value()-leader.Value() < hopeless*e.Expected {
			weak = 0
		}
		if s.pool.HasMinimumAt(s.problem.Xs, e.Centre.X, e.Centre.Value()) {
			return
		}
	}
	if s.budget.Halted() || s.archive.Barred(e.Centre) {
		return
	}
	leads := wins()
	c := s.pool.EnterSurveyed(e.Centre, e.Peaks)
	c.Settled = !leads
	if leads {
		c.Exchange = e
	}
}

func (s *search) restartByPolish(player *descent.Player, x []float64, leader *contender.Contender) {
	deadline := s.schedule.Late()
	if leader.Finished(s.scale) {
		deadline = s.schedule.Budget()
	}
	pointless := func(at localsearch.Iterate) bool {
		return s.schedule.Spent() > deadline || s.pool.HasMinimumAt(s.problem.Xs, at.At, at.Value)
	}
	polish := leader.Polish.Afresh(archive.Coarse * s.scale.Spreads[0])
	from := player.Value(x, math.Inf(1), polish.Tolerance)
	end, polish := player.Polish(polish, from, pointless)
	if !math.IsInf(end.Value, 0) && (s.budget.Halted() || !pointless(end)) {
		s.enterPolished(player, s.archive.Design(end.At), polish)
	}
}

// tryAverage restarts once from a design that does well on average, as soon as a descent has shown that it
// cannot move all variables. By then that descent has cost little.
func (s *search) tryAverage(c *contender.Contender) {
	const room = 40 // values for each variable of x, for that design and a few steps from there
	if s.player.HasIdleVariables() && !s.triedAverage && s.budget.Left() > room*s.problem.Xs.Dim() {
		s.triedAverage = true
		s.restartByExchange(s.player, s.player.GoodOnAverage(c.X), false)
	}
}
