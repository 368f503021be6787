package worstcase

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
)

// pace is how a search divides its budget.
type pace struct {
	began, upTo int // in evaluations
	// rounds is set if the search is one round of several, under noise.
	rounds bool
	later  bool // whether that is not the first
	// These count the evaluations that each kind of work has had.
	sought, polished, restarted, exchanged int
	// record is the design of the last gain, at gainedAt evaluations.
	record                         *archive.Design
	gainedAt                       int
	stalled, exhausted, concluding bool
	spreadTried                    bool       // whether the first descent has been joined by one from a spread
	told                           *contender // the last answer that Notify has had
	lastUsed                       int
}

// leastForCheck is the budget from which on enough is kept back for a check. It is a
// little below the promised 300, of which a caller may have spent a few.
const leastForCheck = 280

// everyCaseBudget is the least budget at which checks search y in every case of a list. One search finds
// the worst cases, one confirms the design for those, and the descents have a quarter of one.
func (s *search) everyCaseBudget() int {
	one := s.v.EveryCaseNeed()
	if len(s.Xs.Movable()) == 0 { // there is no design to find
		return one + one/4
	}
	return 2*one + one/4
}

func (s *search) plan(upTo int) {
	s.began, s.upTo = s.Used(), upTo
	s.gainedAt = s.began
	s.EveryCase = s.v.EveryCaseNeed() > 0 && s.budget() >= s.everyCaseBudget()
	s.allowSearch()
}

// budget is the values that this search can pay for in all. Under a deadline it is a forecast.
func (s *search) budget() int {
	return (min(s.upTo, s.problem.Model.Reach()) - s.began) / s.problem.Model.Price()
}

func (s *search) spent() int { return (s.Used() - s.began) / s.problem.Model.Price() }

func (s *search) variables() int { return s.Xs.Dim() + s.Ys.Dim() }

// means is what the budget affords an exchange.
func (s *search) means() descent.Means {
	const modest, ample = 50, 150 // values for each variable
	const hurried = 30            // the first values for each variable go to quick gains, in case the run is stopped
	switch each := s.budget() / s.variables(); {
	case each < modest, s.spent() < hurried*s.variables() && s.bar == 0:
		return descent.Scarce
	case each < ample:
		return descent.Modest
	}
	return descent.Ample
}

// need is the values that a check takes at the least.
func (s *search) need() int { return max(s.v.Need(), s.bar) }

// checkEffort is the values that a check should take.
func (s *search) checkEffort() int {
	const share = 30
	return max(s.need(), s.budget()/share)
}

// reserve is the values that are kept for the conclusion.
func (s *search) reserve() int {
	// A conclusion has a twentieth of a large budget, but no more than its checks can use.
	// A small budget keeps back a check only if twice as much is left for the search.
	const share, mostPerVariable, withoutCheck, checksInSmall = 20, 1000, 30, 3
	budget, need := s.budget(), s.need()
	if budget < min(leastForCheck, checksInSmall*need) || budget < s.checkCost() {
		return budget / withoutCheck
	}
	if s.startCompetes() && budget > checksInSmall*need {
		return max(2*need+need/5, budget/share)
	}
	return max(s.checkCost(), min(budget/share, mostPerVariable*s.variables()))
}

// startCompetes reports whether the start may yet prove better than the leader, and so may need a check of its own.
func (s *search) startCompetes() bool {
	const near = 0.5 // of its value
	start, leader := s.all[0], s.leader()
	return s.v.Few() && start != leader && start.scrutiny == surveyed && s.answer().scrutiny < checked &&
		start.Standing().Class == archive.Feasible && start.Value()-leader.Value() < near*math.Abs(start.Value())
}

// checkCost is a check's need, and a fifth more to choose the design that is checked.
func (s *search) checkCost() int { return s.need() + s.need()/5 }

// allowSearch holds the reserve back, and any evaluations past a stall.
func (s *search) allowSearch() {
	keep := s.reserve() * s.problem.Model.Price()
	upTo := s.upTo
	if upTo < math.MaxInt {
		upTo, keep = upTo-keep, 0
	}
	if s.problem.Stall > 0 {
		upTo = min(upTo, s.gainedAt+s.problem.Stall)
	}
	s.Allow(upTo, keep)
}

// searching reports whether the main loop has more to do.
func (s *search) searching() bool {
	if s.Used() == s.lastUsed {
		s.Idle()
	}
	s.lastUsed = s.Used()
	s.stalled = s.problem.Stall > 0 && s.Used() >= s.gainedAt+s.problem.Stall
	return !s.Halted() && !s.reached()
}

// noteProgress follows each step that may have changed the leader or the answer.
func (s *search) noteProgress() {
	const least = 1e-6 // of the value, or of the spread
	leader := s.leader()
	now := leader.Standing()
	now.Amount += float64(least * min(math.Abs(now.Amount), s.Spreads[0]))
	if s.record == nil || now.Compare(s.record.Standing()) < 0 {
		s.record, s.gainedAt = leader.Design, s.Used()
	}
	if !s.Halted() && !s.concluding {
		s.allowSearch()
	}
	if answer := s.answer(); answer != s.told && answer.scrutiny > screened {
		s.told = answer
		s.problem.Notify(s.sketch(answer))
	}
}

// checkIsDue reports whether to check the leader now, beside the check that is in reserve. With
// many variables in y and a small budget, that waits until the leader has been polished.
func (s *search) checkIsDue(c *contender) bool {
	const checksInBudget, roomy = 10, 400
	early := s.v.Few() || s.budget() >= roomy*s.variables()
	polished := c.polish.Tolerance < adversary.Coarse*s.Spreads[0]
	first := s.EveryCase && s.answer().scrutiny < checked // no descent is likely to meet a peak that one case has
	return first || s.meetsTarget(c) || s.budget() >= checksInBudget*s.need() && (early || polished)
}

// polishIsDue reports whether to polish or to restart. Where no exchange has done it, coarse
// work on the leader comes first. Its last digits have a small share while a restart may yet beat it, until it is late.
func (s *search) polishIsDue(c *contender) bool {
	const restartsPerPolish = 3
	switch {
	case s.finished(c):
		return false
	case c.polish.Tolerance > adversary.Fine*s.Spreads[0] && (!s.v.Few() || s.rounds):
		return true
	}
	return s.polished < s.restarted/restartsPerPolish || s.spent() >= s.late()
}

// late is the values after which restarts give way to the leader's last digits.
func (s *search) late() int { return s.budget() / 5 * 3 }
