package worstcase

import (
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
)

// conclude spends the reserve on the leader's worst case. If a check dethrones it, the next one has its turn.
func (s *search) conclude(how ending) {
	s.releaseReserve()
	s.budget.Revive()
	failedBefore := s.failedChecks
	var repaired *contender.Contender
	for before := -1; !s.budget.Halted() && !s.reached() && s.problem.Model.Used() != before; {
		before = s.problem.Model.Used()
		s.recallFeasible()
		if fallen := s.refutedAnswer(); fallen != nil {
			repaired = s.repair(fallen)
		}
		c := s.pool.Start()
		if !s.startIsDue(s.failedChecks > failedBefore && s.pool.Leader() != repaired) {
			c = s.nextToCheck()
		}
		feasible := c.Violation() == 0
		switch {
		case s.archive.Barred(c.Design):
			s.seekSafety()
			continue
		case c.Scrutiny == contender.Checked && how.stalled:
			return
		case c.Scrutiny == contender.Checked || s.budget.Left() >= s.checker.Need()/2:
			s.checkSparingTheStart(c)
		default:
			s.checker.Survey(c, s.budget.Left()/3) // its climbs take the rest
		}
		s.notify()
		if feasible && c.Violation() > 0 {
			repaired = s.repair(c)
		}
	}
}

// refutedAnswer returns the answer, if a case in which another design has failed shows that it fails too.
func (s *search) refutedAnswer() *contender.Contender {
	answer := s.pool.Answer()
	if answer.Violation() > 0 {
		return nil
	}
	s.faceFailures(answer.Design, nearestFailures)
	if answer.Violation() > 0 {
		return answer
	}
	return nil
}

// startIsDue reports whether to check the start, to have a design to go back to. That is so when only one check
// is left, and the answer either stands or has failed its own.
func (s *search) startIsDue(failed bool) bool {
	start, need := s.pool.Start(), s.checker.Need()
	if len(s.archive.Violators()) == 0 || start.Scrutiny == contender.Checked ||
		start.Standing().Class != archive.Feasible {
		return false
	}
	return s.budget.Left() < 2*need && (s.answerStands() && s.budget.Left() >= s.adversary.LeastNeed() ||
		!s.answerStands() && failed)
}

// nextToCheck returns the contender on which to spend next. While that is cheap beside a
// check, it follows the leader's known peaks first, since that may dethrone it.
func (s *search) nextToCheck() *contender.Contender {
	need := s.checker.Need()
	if answer := s.pool.Answer(); answer.Scrutiny == contender.Checked && s.budget.Left() < need {
		return answer
	}
	checks := 1
	if s.startCompetes() && s.budget.Left() >= 2*need {
		checks = 2
	}
	if s.budget.Left() >= need {
		s.holdBack(checks * need)
		defer s.releaseReserve()
	}
	tried := map[*contender.Contender]bool{}
	for c := s.pool.Leader(); c.Scrutiny < contender.Checked && !tried[c] && !s.budget.Halted(); c = s.pool.Leader() {
		tried[c] = true
		s.checker.Screen(c)
		if s.pool.Leader() == c && c.Scrutiny == contender.Screened && len(s.pool.All()) > 1 {
			s.checker.Survey(c, 0)
			s.notify()
		}
	}
	return s.pool.Leader()
}

// checkSparingTheStart checks a contender, but leaves enough for a check of the start if that may yet prove better.
func (s *search) checkSparingTheStart(c *contender.Contender) {
	need := s.checker.Need()
	if (s.startCompetes() || s.mayGoBack()) && s.budget.Left() >= 2*need {
		s.holdBack(need)
		defer s.releaseReserve()
	}
	s.inspect(c, s.schedule.CheckEffort(need))
}

// holdBack keeps some values of the reserve until it is released again.
func (s *search) holdBack(values int) { s.allow(s.end, values) }
