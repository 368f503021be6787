package worstcase

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// tryKnownCases tries the known cases on a contender that has not met them, until it is no longer the leader.
func (s *search) tryKnownCases(c *contender) {
	cutoff := math.Inf(1)
	for _, other := range s.all {
		if other != c && other.Standing().Class == archive.Feasible {
			cutoff = min(cutoff, math.Nextafter(other.Value(), math.Inf(1)))
		}
	}
	s.v.Screen(c.Design, cutoff)
	s.faceWorstCases(c.Design)
}

// check searches a contender's worst case hard. If that is a surprise, its descents begin again.
func (s *search) check(c *contender) {
	if c.scrutiny < checked && !s.concluding {
		s.tryKnownCases(c)
		if s.leader() != c {
			return
		}
	}
	before := c.Standing()
	s.inspect(c, s.checkEffort())
	s.reopen(c, before)
	s.noteProgress()
}

// inspect is the search of a check, with about so many values.
func (s *search) inspect(c *contender, effort int) {
	peaks, complete := s.v.Check(c.Design, append(c.peaks, s.v.Known()[0]), effort, s.checkTolerance(c))
	for complete && c.Faced < s.bar && !s.Halted() { // as hard a search as the earlier answer has had
		s.Idle()
		s.At(c.Design, s.v.Samples(s.bar-c.Faced)...)
	}
	c.peaks = peaks
	if complete && c.Faced >= s.bar {
		c.scrutiny, s.told = checked, nil
		s.AllowUnsafe = s.AllowUnsafe && s.Danger(c.Design) != nil
	}
}

// checkTolerance is the share of the spread to which a check refines the peaks: finer than
// the next polish needs, and where an exchange has done the work, finer than its last steps.
func (s *search) checkTolerance(c *contender) float64 {
	const finer, afterExchange, leastSize = 10, 1e-8, 1e-4
	tolerance := min(c.polish.Tolerance/s.Spreads[0], adversary.Coarse) / finer
	if s.v.Few() || s.Outputs() > 1 {
		size := min(max(math.Abs(c.Value())/s.Spreads[0], leastSize), 1)
		return min(tolerance, afterExchange*size)
	}
	return tolerance
}

// reopen lets a contender's descents begin again, if a check has shown it to be worse than it had seemed.
func (s *search) reopen(c *contender, before archive.Standing) {
	// A smaller rise is within the exchange's own tolerance, or is rounding.
	const ofValue, ofSpread = 1e-7, 1e-11
	after := c.Standing()
	rise := after.Amount - before.Amount
	size := math.Abs(after.Amount)
	noise := adversary.Clear * s.Noise
	if c.exchange == nil || after.Class == before.Class && !(rise > max(ofValue*size, ofSpread*s.Spreads[0], noise)) {
		return
	}
	c.exchange.Update(c.peaks)
	c.settled = false
	if after.Class == archive.Violating && !s.concluding {
		s.exchange(c) // it may no longer be the leader, but it is near the best design
	}
}

// conclude spends the reserve on the leader's worst case. If a check dethrones it, the next one has its turn.
func (s *search) conclude() {
	s.concluding, s.exhausted = true, s.Exhausted()
	s.Allow(s.upTo, 0)
	s.Revive()
	for before := -1; !s.Halted() && !s.reached() && s.Used() != before; {
		before = s.Used()
		s.recallFeasible()
		c := s.nextToCheck()
		feasible := c.Violation() == 0
		if s.Barred(c.Design) {
			s.seekSafety()
			continue
		}
		if c.scrutiny == checked && s.stalled {
			break
		}
		if s.Left() >= s.need()/2 || c.scrutiny == checked {
			s.checkSparingTheStart(c)
		} else {
			s.survey(c, s.Left()/3)
		}
		if feasible && c.Violation() > 0 {
			s.repair(c)
		}
	}
}

// checkSparingTheStart is check, but leaves enough for a check of the start if that may yet prove better.
func (s *search) checkSparingTheStart(c *contender) {
	if s.startCompetes() && s.Left() >= 2*s.need() {
		defer s.holdBack(s.need())()
	}
	s.check(c)
}

// holdBack keeps some values of the conclusion until release is called.
func (s *search) holdBack(values int) (release func()) {
	s.Allow(min(s.upTo, s.problem.Model.Reach())-values*s.problem.Model.Price(), 0)
	return func() { s.Allow(s.upTo, 0) }
}

// nextToCheck returns the contender on which to spend next. While that is cheap beside a
// check, it follows the leader's known peaks first, since that may dethrone it.
func (s *search) nextToCheck() *contender {
	if s.answer().scrutiny == checked && s.Left() < s.need() {
		return s.answer()
	}
	if checks := min(s.Left()/s.need(), 2); checks > 0 {
		if !s.startCompetes() {
			checks = 1
		}
		defer s.holdBack(checks * s.need())()
	}
	tried := map[*contender]bool{}
	for c := s.leader(); c.scrutiny < checked && !tried[c] && !s.Halted(); c = s.leader() {
		tried[c] = true
		s.tryKnownCases(c)
		if s.leader() == c && c.scrutiny == screened && len(s.all) > 1 {
			s.survey(c, 0)
		}
	}
	return s.leader()
}

// survey is the most that can be done for a contender where a check is too dear.
func (s *search) survey(c *contender, samples int) {
	const sweeps, tolerance = 4, 1e-4
	effort := adversary.Effort{Samples: samples, Rivals: 1, Sweeps: sweeps}
	for output, worst := range c.Worst {
		size := min(s.Spreads[output], math.Abs(worst.Value))
		effort.Tolerances = append(effort.Tolerances, tolerance*size)
		effort.Depths = append(effort.Depths, size/10)
	}
	c.peaks = s.v.Survey(c.Design, c.peaks, effort)
	s.v.Remember(c.peaks...)
	if !s.Halted() {
		c.scrutiny = max(c.scrutiny, surveyed)
	}
	s.noteProgress()
}
