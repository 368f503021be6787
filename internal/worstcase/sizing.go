package worstcase

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
)

// size opens a search with constraints. It solves the problem for a few cases, looks for worse
// ones at that solution, and repeats with those added. This is the exchange method of Blankenship and Falk.
func (s *search) size() {
	const rounds = 4 // corners are all found by then; a worst case that moves is left to descent.Exchange
	start := s.pool.Leader()
	if s.archive.Barred(start.Design) {
		return
	}
	defer s.keepReserve()
	s.releaseReserve() // it ends with a check, and so may use the reserve
	q := descent.NewSQP(s.archive, s.problem.Xs, s.scale.Spreads, start.Design)
	s.adversary.Probe(q.Centre)
	q.Face(q.Centre.Worst, math.Inf(-1))
	for range rounds {
		c := s.solveCases(q)
		if s.archive.Barred(c.Design) || s.budget.Halted() {
			return
		}
		s.adversary.Probe(c.Design)
		if q.Face(c.Worst, 0) {
			continue
		}
		c.MarkSurveyed()
		s.inspect(c, s.checker.Need())
		s.noteProgress()
		if s.repairsAtOnce(c) {
			return
		}
		// A violation that no corner has shown may move with the design, and then steps for fixed cases only dodge it.
		if c.Violation() > 0 && s.adversary.Few() && s.budget.Left() < s.schedule.Budget()*2/3 || !q.Face(c.Worst, 0) {
			return
		}
	}
}

// solveCases takes steps until they gain nothing, or only a check is left of the budget. It enters
// the last design that is feasible in the cases, or the last of all.
func (s *search) solveCases(q *descent.SQP) *contender.Contender {
	keep := s.adversary.LeastNeed()
	if s.budget.Left() < 2*keep { // the answer will not be checked anyway, or has been
		keep = 0
	}
	var feasible *archive.Design
	for going := true; going && s.budget.Left() > keep+(s.problem.Xs.Dim()+1)*len(q.Cases()); {
		going = q.Step()
		if q.Feasible() {
			feasible = q.Centre
		}
	}
	if feasible != nil {
		q.Centre = feasible
	}
	c := s.pool.Enter(q.Centre)
	c.Peaks, c.Near = s.adversary.Recall(c.Design), true
	return c
}

// repairsAtOnce repairs a design that has failed a check of every case, and reports whether it is one.
// Such checks are so dear that their reserve may leave nothing for a descent.
func (s *search) repairsAtOnce(c *contender.Contender) bool {
	if c.Violation() == 0 || !s.adversary.EveryCase {
		return false
	}
	s.releaseReserve()
	s.budget.Revive()
	s.repair(c)
	return true
}

// repair follows a last check that has shown a violation. It enters the best design that meets the new cases too,
// and returns it once its own peaks have been climbed.
func (s *search) repair(c *contender.Contender) *contender.Contender {
	q := descent.NewSQP(s.archive, s.problem.Xs, s.scale.Spreads, c.Design)
	q.Face(c.Worst, math.Inf(-1))
	repaired := s.solveCases(q)
	if repaired != c && q.Feasible() {
		repaired.Peaks = s.adversary.Revalue(repaired.Design, c.Peaks)
		repaired.MarkSurveyed()
		s.checker.Survey(repaired, 0)
	}
	return repaired
}

// recallFeasible enters a design from the archive if no contender is feasible. It takes the one that
// has met the constraints in the most cases, and tries it in those that have defeated the leader.
func (s *search) recallFeasible() {
	for s.problem.Outputs > 1 && s.pool.Class(s.pool.Answer()) != archive.Feasible && !s.budget.Halted() {
		var best *archive.Design
		for _, e := range s.archive.Entries() {
			if d := e.Design; d.Standing().Class == archive.Feasible && (best == nil || d.Faced > best.Faced) {
				best = d
			}
		}
		if start := s.pool.Start(); start.Standing().Class == archive.Feasible && start.Scrutiny == contender.Screened {
			best = start.Design
		}
		if best == nil || s.archive.Danger(best) != nil {
			return
		}
		s.faceFailures(best, nearestFailures)
		s.checker.TryViolations(best)
		if best.Standing().Class == archive.Feasible && !s.budget.Halted() {
			s.pool.EnterSurveyed(best, s.adversary.Recall(best))
		}
	}
}
