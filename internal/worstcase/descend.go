package worstcase

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
)

// exchangeLimit is the values after which an exchange hands over to a polish. With many
// variables in y, each step meets a new worst case, and planes pay only at first.
func (s *search) exchangeLimit() int {
	// Values for each variable: a budget that is all exchange, and the exchange in a larger one.
	const small, brief = 70, 10
	if s.Outputs() > 1 || s.v.Few() && s.Noise == 0 || s.budget() <= small*s.variables() {
		return math.MaxInt
	}
	return brief * s.variables()
}

// exchange descends from the leader, which follows each step.
func (s *search) exchange(c *contender) {
	if s.spent() >= s.exchangeLimit() {
		c.settled = true
		return
	}
	e := c.exchange
	if e == nil {
		s.tryKnownCases(c)
		s.v.TryCorners(c.Design)
		if s.leader() != c || s.Barred(c.Design) {
			return
		}
		e = descent.NewExchange(s.v, c.Design, c.peaks, s.means())
		if c.near {
			e.Near()
		}
		e.Begin()
		c.exchange, c.peaks = e, e.Peaks
		if !s.Halted() {
			c.scrutiny = max(c.scrutiny, surveyed)
		}
		s.FindPenalty()
		s.noteProgress()
	}
	const cornersEvery = 4 // steps: often enough that little is lost if a corner is unsafe
	began := mark{s.spent(), c.Standing()}
	for step, over := 1, false; !over && !s.Halted() && !s.meetsTarget(c) && s.spent() < s.exchangeLimit(); step++ {
		over = e.For(s.v, s.means()).Step(s.exchangeTolerance(e))
		c = s.follow(c, e)
		if step%cornersEvery == 0 {
			s.v.TryCorners(c.Design)
		}
		s.noteProgress()
		if s.spreadIsDue() {
			s.spread(c)
		}
		if s.Barred(c.Design) || s.crawls(c, &began) {
			break
		}
	}
	c.settled = true
	if e.Unfinished != nil && e.Unfinished.Standing().Compare(c.Standing()) < 0 {
		last := s.enter(e.Unfinished)
		last.peaks = e.Peaks
		const perPeak = 4 // cases, with which a climb is well on its way
		if 2*last.Faced > min(c.Faced, perPeak*len(e.Peaks)) {
			last.scrutiny = max(last.scrutiny, surveyed)
		}
	}
}

// mark is where a descent stood after so many values.
type mark struct {
	spent    int
	standing archive.Standing
}

// crawls reports whether a descent along a constraint, or with idle variables, has gained so little
// since the mark that restarts should have their turn. It moves the mark at intervals.
func (s *search) crawls(c *contender, since *mark) bool {
	const interval = 30  // values for each variable
	const withIdle = 0.1 // of the spread: a restart that puts the idle variables to use may gain as much
	least := adversary.Coarse
	switch {
	case s.spent() >= s.late() || s.spent() < since.spent+interval*s.variables():
		return false
	case descent.NeedsSpread(s.v):
		least = withIdle
	case s.Outputs() == 1:
		return false
	}
	before, now := since.standing, c.Standing()
	*since = mark{s.spent(), now}
	return now.Class == archive.Feasible && before.Class == now.Class && before.Amount-now.Amount < least*s.Spreads[0]
}

func (s *search) exchangeTolerance(e *descent.Exchange) float64 {
	const ofValue, ofSpread = 1e-8, 1e-12
	return max(ofValue*math.Abs(e.Centre.Value()), ofSpread*s.Spreads[0])
}

// follow moves a contender to where its exchange now stands. One that is worth more
// than the new centre stays in the field: it has been checked, it is the last feasible
// one, or the new one may yet prove unsafe.
func (s *search) follow(c *contender, e *descent.Exchange) *contender {
	if e.Centre != c.Design {
		previous := c
		c = s.enter(e.Centre)
		c.exchange, c.scrutiny = e, max(c.scrutiny, surveyed)
		previous.exchange, previous.settled = nil, true
		if previous.trust() < checked && previous.Standing().Class >= c.Standing().Class && len(s.Hazards()) == 0 {
			s.leave(previous)
		}
	}
	c.peaks = e.Peaks
	return c
}

// polish takes the leader through one more descent.
func (s *search) polish(c *contender) {
	before := s.spent()
	defer func() { s.polished += s.spent() - before }()
	if s.exchangeLimit() == math.MaxInt && !c.renewed {
		s.renewExchange(c)
		return
	}
	s.v.Remember(c.peaks...)
	if c.Worst[0].Y != nil {
		s.v.Remember(s.v.NewPeak(0, c.Worst[0].Y))
	}
	from := descent.Value(s.v, c.X, math.Inf(1), c.polish.Tolerance)
	if s.leader() != c || math.IsInf(from.Value, 0) {
		if math.IsInf(from.Value, 0) {
			c.polish.Tolerance *= adversary.Coarse
		}
		return
	}
	end, polish := c.polish.Descend(s.v, from, nil)
	if next := s.Design(end.At); next != c.Design {
		successor := s.enter(next)
		successor.peaks = s.v.Known()
		successor.settled = true
		successor.polish = polish
		successor.scrutiny = max(successor.scrutiny, surveyed)
		// Should the successor lose after all, its worst case is known by then, and this one may try again.
		c.polish = c.polish.Afresh(c.polish.Tolerance * adversary.Coarse)
	} else {
		c.polish = polish
	}
	s.noteProgress()
}

// renewExchange descends from a contender with no memory of the way there, which may have misled the last steps.
func (s *search) renewExchange(c *contender) {
	const gain = 1e-5 // of the value, for which the design that it reaches may have a new one in turn
	before := c.Standing()
	c.exchange, c.renewed, c.near = nil, true, true
	s.exchange(c)
	before.Amount -= float64(gain * math.Abs(before.Amount))
	if leader := s.leader(); leader.Standing().Compare(before) >= 0 {
		leader.renewed = true
	}
}
