package worstcase

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
)

// checkIsDue reports whether to check a contender now, beside the check that is in reserve.
func (s *search) checkIsDue(c *contender.Contender) bool {
	if c.Scrutiny == contender.Checked {
		return false
	}
	// No descent is likely to meet a peak that only one case of a list has, so the first check cannot wait.
	first := s.adversary.EveryCase && s.pool.Answer().Scrutiny < contender.Checked
	polished := c.Polish.Tolerance < archive.Coarse*s.scale.Spreads[0]
	return first || s.meetsTarget(c) || s.schedule.CheckIsDue(s.checker.Need(), polished)
}

// check searches the leader's worst case hard. If that is a surprise, its descents go on.
func (s *search) check(c *contender.Contender) {
	s.checker.Screen(c)
	if s.pool.Leader() != c {
		return
	}
	before := c.Standing()
	s.inspect(c, s.schedule.CheckEffort(s.checker.Need()))
	c.ReopenPolish(before, s.scale)
	if !s.repairsAtOnce(c) && c.Exchange != nil && s.isWorse(c.Standing(), before) {
		c.Exchange.Update(c.Peaks)
		c.Settled = false
		if c.Standing().Class == archive.Violating {
			s.exchange(c) // it may no longer be the leader, but it is near the best design
		}
	}
	s.noteProgress()
}

// inspect is the search of a check, after which the answer is worth telling again.
func (s *search) inspect(c *contender.Contender, effort int) {
	feasible := c.Violation() == 0
	s.faceFailures(c.Design, nearestFailures)
	if feasible && c.Violation() > 0 { // that has spared a check, but a descent must know of the case
		for output, worst := range c.Worst {
			c.Peaks = append(slices.Clip(c.Peaks), s.adversary.NewPeak(output, worst.Y))
		}
		c.Peaks = s.adversary.Revalue(c.Design, c.Peaks)
		return
	}
	if s.checker.Check(c, effort) {
		s.notified = nil
	}
	if feasible && c.Violation() > 0 {
		s.failedChecks++
	}
}

// isWorse reports whether a standing has fallen by more than the noise, and than an exchange's own tolerance.
func (s *search) isWorse(after, before archive.Standing) bool {
	const ofValue, ofSpread = 1e-7, 1e-11
	least := max(ofValue*math.Abs(after.Amount), ofSpread*s.scale.Spreads[0], archive.Clear*s.scale.Noise)
	return after.Class != before.Class || after.Amount-before.Amount > least
}
