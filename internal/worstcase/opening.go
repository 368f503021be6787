package worstcase

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
	"github.com/dsminmax/dsminmax/internal/worstcase/surrogate"
)

// A surrogate makes surrogateSteps evaluations for each variable. From mostForSurrogate
// on, restarts find as much, and take far less of the method's own time.
const surrogateSteps, mostForSurrogate = 30, 1500

// open learns the scale of the values, and looks for a better place to descend from than the start.
func (s *search) open() {
	if s.later {
		return
	}
	if surrogate.Suits(s.v) && s.problem.Batch <= 1 && s.budget() < mostForSurrogate &&
		len(s.Entries()) < surrogateSteps*s.variables() {
		s.followSurrogate()
	} else {
		s.scatter()
	}
	s.FindPenalty()
	s.measureSpreads()
	if s.Outputs() > 1 && s.Noise == 0 {
		s.size()
	}
	for _, c := range s.all {
		c.polish.Tolerance = adversary.Coarse * s.Spreads[0]
	}
}

// scatter evaluates a few random points.
func (s *search) scatter() {
	const fewest, most, share = 3, 20, 25
	var points []archive.Point
	for range min(most, max(s.budget()/share, fewest)) - len(s.Entries()) {
		x := s.Xs.Random(s.problem.Start.X, 1, false, s.v.Random)
		y := s.Ys.Random(s.problem.Start.Y, 1, false, s.v.Random)
		points = append(points, archive.Point{Design: s.Design(x), Y: y})
	}
	s.Evaluate(points...)
}

func (s *search) followSurrogate() {
	if s.Danger(s.all[0].Design) != nil {
		return
	}
	guess := surrogate.New(s.v)
	s.FindPenalty()
	unsound := 0
	for _, e := range s.Entries() {
		if !s.Sound(e) {
			unsound++
		}
	}
	const cliffs = 4 // a process cannot learn a function that is a cliff at one point in so many
	if cliffs*unsound > len(s.Entries()) {
		return
	}
	steps := min(s.Left(), surrogateSteps*s.variables()-len(s.Entries()))
	const reportEvery = 10 // steps, so that a run which is stopped has something to show
	var c *contender
	for step := 0; step < steps-s.Xs.Dim()-1 && !s.Halted() && (c == nil || !s.meetsTarget(c)); step++ {
		if !guess.Step(float64(step) / float64(steps)) {
			break
		}
		if step%reportEvery == reportEvery-1 {
			c = s.replaceGuess(c, guess)
		}
	}
	guess.TryBest()
	// The guess is worth little until its peaks have been tried, so they may draw on the reserve.
	const tries = 3
	for range tries {
		last := c
		c = s.replaceGuess(c, guess)
		if c == nil || c == last && c.Faced > len(c.peaks) {
			break
		}
		s.Allow(s.upTo, 0)
		c.peaks = s.v.Revalue(c.Design, c.peaks)
		s.v.Remember(c.peaks...)
		guess.Refit()
	}
	s.replaceGuess(c, guess)
	s.allowSearch()
}

// replaceGuess enters the design that a surrogate trusts most, in place of its last one.
func (s *search) replaceGuess(last *contender, guess *surrogate.Search) *contender {
	d, peaks := guess.Safest()
	if d == nil {
		return last
	}
	if last != nil && last.Design != d && last.trust() < checked {
		s.leave(last)
	}
	c := s.enter(d)
	c.peaks, c.near, c.scrutiny = peaks, true, max(c.scrutiny, surveyed)
	s.noteProgress()
	return c
}

// seekSafety looks for a safe design. After half the budget it gives up, and unsafe designs then compete.
func (s *search) seekSafety() {
	before := s.spent()
	d := descent.SeekSafety(s.v)
	if s.Danger(d) == nil || d.Standing().Compare(s.leader().Standing()) < 0 {
		s.enter(d).peaks = s.v.Known()
	}
	s.sought += max(1, s.spent()-before)
	if s.sought > s.budget()/2 && s.Danger(s.leader().Design) != nil {
		s.AllowUnsafe = true
		// The searches of all contenders were cut short, so only the best is worth another.
		start, leader := s.all[0], s.leader()
		s.all = slices.DeleteFunc(s.all, func(c *contender) bool { return c != leader && c != start })
		leader.settled, leader.exchange = false, nil
	}
}
