package worstcase

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
)

// exchange descends from a contender, which follows each step.
func (s *search) exchange(c *contender.Contender) {
	if !s.schedule.Exchanges() {
		c.Settled = true
		return
	}
	if c.Exchange == nil && !s.beginExchange(c) {
		return
	}
	const cornersEvery = 4 // steps: often enough that little is lost if a corner is unsafe
	e := c.Exchange
	began := mark{s.schedule.Spent(), c.Standing()}
	for step, over := 1, false; !over && s.mayStep(c); step++ {
		e.HandTo(s.player, s.means())
		over = e.Step(s.exchangeTolerance(e))
		c = s.follow(c, e)
		if step%cornersEvery == 0 {
			s.adversary.TryCorners(c.Design)
		}
		s.noteProgress()
		s.tryAverage(c)
		over = over || s.archive.Barred(c.Design) || s.crawls(c, &began)
	}
	c.Settled = true
	s.enterUnfinished(e, c)
}

// beginExchange gives a contender an exchange, unless the known cases take its lead first.
func (s *search) beginExchange(c *contender.Contender) (begun bool) {
	s.checker.Screen(c)
	s.adversary.TryCorners(c.Design)
	if s.pool.Leader() != c || s.archive.Barred(c.Design) {
		return false
	}
	e := s.player.NewExchange(c.Design, c.Peaks, s.means())
	if c.Near {
		e.Near()
	}
	e.Begin()
	c.Exchange, c.Peaks = e, e.Peaks
	if !s.budget.Halted() {
		c.MarkSurveyed()
	}
	s.archive.FindPenalty()
	s.noteProgress()
	return true
}

func (s *search) mayStep(c *contender.Contender) bool {
	return !s.budget.Halted() && !s.meetsTarget(c) && s.schedule.Exchanges()
}

func (s *search) means() descent.Means { return s.schedule.Means(s.checker.Bar > 0) }

func (s *search) exchangeTolerance(e *descent.Exchange) float64 {
	const ofValue, ofSpread = 1e-8, 1e-12
	return max(ofValue*math.Abs(e.Centre.Value()), ofSpread*s.scale.Spreads[0])
}

// follow returns the contender at which an exchange now stands. The one before it stays in the pool if it may
// be worth more: it has been checked, it is the last feasible one, or the new one may yet prove unsafe.
func (s *search) follow(previous *contender.Contender, e *descent.Exchange) *contender.Contender {
	if e.Centre == previous.Design {
		previous.Peaks = e.Peaks
		return previous
	}
	c := s.pool.EnterSurveyed(e.Centre, e.Peaks)
	c.Exchange = e
	previous.Exchange, previous.Settled = nil, true
	if previous.Trust() < contender.Checked && previous.Standing().Class >= c.Standing().Class &&
		len(s.archive.Hazards()) == 0 {
		s.pool.Leave(previous)
	}
	return c
}

// enterUnfinished lets the trial at which the budget ended compete, if it seems better than the centre.
func (s *search) enterUnfinished(e *descent.Exchange, centre *contender.Contender) {
	const perPeak = 4 // cases, with which a climb is well on its way
	if e.Unfinished == nil || e.Unfinished.Standing().Compare(centre.Standing()) >= 0 {
		return
	}
	last := s.pool.Enter(e.Unfinished)
	last.Peaks = e.Peaks
	if 2*last.Faced > min(centre.Faced, perPeak*len(e.Peaks)) {
		last.MarkSurveyed()
	}
}

// mark is where a descent stood after so many values.
type mark struct {
	spent    int
	standing archive.Standing
}

// crawls reports whether a descent along a constraint, or with idle variables, has gained so little
// since the mark that restarts should have their turn. It moves the mark at intervals.
func (s *search) crawls(c *contender.Contender, since *mark) bool {
	const interval = 30  // values for each variable
	const withIdle = 0.1 // of the spread: a restart that puts the idle variables to use may gain as much
	least, spent := archive.Coarse, s.schedule.Spent()
	switch {
	case spent >= s.schedule.Late() || spent < since.spent+interval*s.problem.variables():
		return false
	case s.player.HasIdleVariables():
		least = withIdle
	case s.problem.Outputs == 1:
		return false
	}
	before, now := since.standing, c.Standing()
	*since = mark{spent, now}
	return now.Class == archive.Feasible && before.Class == now.Class &&
		before.Amount-now.Amount < least*s.scale.Spreads[0]
}
