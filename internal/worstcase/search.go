package worstcase

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
	"github.com/dsminmax/dsminmax/internal/worstcase/schedule"
)

// search is one run on one archive. It owns the parts, and its methods are the steps that join them.
type search struct {
	problem Problem
	end     int // the evaluations that may have been used when it ends
	random  *rng.Source

	budget    *archive.Budget
	archive   *archive.Archive
	scale     *archive.Scale
	player    *descent.Player
	adversary *adversary.Adversary // the player's
	pool      *contender.Pool
	checker   *contender.Checker
	schedule  *schedule.Schedule
	stall     *schedule.Stall

	notified     *contender.Contender // the last answer that Notify has had
	failedChecks int                  // that have shown a violation
	triedAverage bool                 // whether the first descent has been joined by one from an average
}

func newSearch(p Problem, seed uint64, end int) *search {
	s := &search{problem: p, end: end, random: rng.New(rng.Derive(seed, "global"))}
	s.budget = archive.NewBudget(p.Model, end)
	s.archive = archive.New(s.budget, p.Outputs)
	s.scale = &archive.Scale{Spreads: s.archive.Spreads()}
	s.player = descent.NewPlayer(s.archive, s.scale, p.Xs, p.Ys, p.Start.Y, s.random)
	s.adversary = s.player.Adversary
	s.pool = contender.NewPool(s.archive, s.scale, s.archive.Design(p.Start.X))
	s.pool.Start().Peaks = s.adversary.Known()
	s.checker = contender.NewChecker(s.pool, s.adversary)
	s.plan()
	return s
}

// ending holds the reasons for which a search may have ended before its budget did.
type ending struct{ stalled, exhausted bool }

// run is the method. It repeats the first step that applies to the leading design, and then spends the reserve.
func (s *search) run() ending {
	endRestarts := s.fillBatches()
	for !s.budget.Halted() && !s.reached() {
		before := s.problem.Model.Used()
		switch leader := s.pool.Leader(); {
		case s.archive.Barred(leader.Design):
			s.seekSafety()
		case len(s.problem.Xs.Movable()) == 0 && s.problem.Stall == 0: // there is only this design to examine
			s.inspect(leader, s.budget.Left())
			s.noteProgress()
		case !leader.Settled:
			s.exchange(leader)
		case s.checkIsDue(leader):
			s.check(leader)
		case s.polishIsDue(leader):
			s.polish(leader)
		default:
			s.restart(s.player)
		}
		if s.problem.Model.Used() == before {
			s.archive.Idle()
		}
	}
	how := ending{stalled: s.problem.Model.Used() >= s.stall.At(), exhausted: s.budget.Exhausted()}
	endRestarts()
	s.conclude(how)
	s.lastLook(how)
	return how
}

// plan divides the evaluations that are left.
func (s *search) plan() {
	p := s.problem
	shape := schedule.Shape{
		Variables: p.variables(), Few: s.adversary.Few(), Constrained: p.Outputs > 1, Noisy: p.Noisy,
	}
	s.schedule = schedule.New(p.Model, shape, s.end)
	s.stall = schedule.NewStall(p.Stall, p.Model.Used())
	s.adversary.EveryCase = s.adversary.EveryCaseNeed() > 0 && s.schedule.Budget() >= s.everyCaseBudget()
}

// everyCaseBudget is the least budget at which checks search y in every case of a list. One search finds
// the worst cases, one confirms the design for those, and the descents have a quarter of one.
func (s *search) everyCaseBudget() int {
	one := s.adversary.EveryCaseNeed()
	if len(s.problem.Xs.Movable()) == 0 { // there is no design to find
		return one + one/4
	}
	return 2*one + one/4
}

// keepReserve holds back what the conclusion needs, and any evaluations past a stall.
func (s *search) keepReserve() {
	s.allow(s.stall.At(), s.schedule.Reserve(s.checker.Need(), s.startCompetes() || s.mayGoBack()))
}

// allow lets the search spend up to a limit, but keeps back some values, and those of the last look.
func (s *search) allow(limit, values int) {
	kept := (values + s.spare()) * s.problem.Model.Price()
	if s.end == archive.Unlimited { // the end is the model's reach, which a deadline moves
		s.budget.Allow(limit, kept)
	} else {
		s.budget.Allow(min(limit, s.end-kept), 0)
	}
}

// releaseReserve lets the search spend all that it has, but for the last look.
func (s *search) releaseReserve() { s.holdBack(0) }

// mayGoBack reports whether to keep a check for the start, in case a better design fails its own.
func (s *search) mayGoBack() bool {
	const ample = 10 // checks in the budget
	worthIt := s.failedChecks > 0 && !s.answerStands() || s.schedule.Budget() >= ample*s.checker.Need()
	return len(s.archive.Violators()) > 0 && worthIt && s.pool.Start().Scrutiny < contender.Checked &&
		s.pool.Start().Standing().Class == archive.Feasible
}

func (s *search) answerStands() bool {
	return s.pool.Answer().Scrutiny == contender.Checked && s.pool.Answer().Violation() == 0
}

func (s *search) startCompetes() bool { return s.adversary.Few() && s.pool.StartCompetes() }

// noteProgress follows each step that may have changed the leader or the answer.
func (s *search) noteProgress() {
	s.stall.Note(s.pool.Leader().Design, s.problem.Model.Used(), s.scale.Spreads[0])
	if !s.budget.Halted() {
		s.keepReserve()
	}
	s.notify()
}

// notify tells of an answer that is new, or has just been checked.
func (s *search) notify() {
	if answer := s.pool.Answer(); answer != s.notified && answer.Scrutiny > contender.Screened {
		s.notified = answer
		s.problem.Notify(s.sketch(answer))
	}
}

// reached reports whether a checked answer meets the target. Under noise, only an estimate can tell.
func (s *search) reached() bool {
	if math.IsInf(s.problem.Target, -1) || s.problem.Noisy {
		return false
	}
	answer := s.pool.Answer()
	return s.certified(answer) && s.meetsTarget(answer)
}

func (s *search) meetsTarget(c *contender.Contender) bool {
	return c.Standing().Class == archive.Feasible && c.Value() <= s.problem.Target
}
