package worstcase

import (
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
	"github.com/dsminmax/dsminmax/internal/worstcase/surrogate"
)

// A surrogate makes surrogateSteps evaluations for each variable. From mostForSurrogate
// on, restarts find as much, and take far less of the method's own time.
const surrogateSteps, mostForSurrogate = 30, 1500

// open learns the scale of the values, and looks for a better place to descend from than the start.
func (s *search) open() {
	p := s.problem
	if surrogate.Suits(p.Xs, p.Ys, p.Outputs) && p.Batch <= 1 && s.schedule.Budget() < mostForSurrogate &&
		len(s.archive.Entries()) < surrogateSteps*p.variables() {
		s.followSurrogate()
	} else {
		s.scatter()
	}
	s.archive.FindPenalty()
	s.scale.Spreads = s.archive.Spreads()
	if p.Outputs > 1 && s.scale.Noise == 0 {
		s.size()
	}
	for _, c := range s.pool.All() {
		c.Polish.Tolerance = archive.Coarse * s.scale.Spreads[0]
	}
}

// scatter evaluates a few random points.
func (s *search) scatter() {
	const fewest, most, share = 3, 20, 25
	p := s.problem
	var points []archive.Point
	for range min(most, max(s.schedule.Budget()/share, fewest)) - len(s.archive.Entries()) {
		x := p.Xs.Random(p.Start.X, 1, false, s.random)
		y := p.Ys.Random(p.Start.Y, 1, false, s.random)
		points = append(points, archive.Point{Design: s.archive.Design(x), Y: y})
	}
	s.archive.Evaluate(points...)
}

// followSurrogate spends where a Gaussian process says, and enters the design that it trusts most.
func (s *search) followSurrogate() {
	if s.archive.Danger(s.pool.Start().Design) != nil {
		return
	}
	p := s.problem
	guess := surrogate.New(s.archive, p.Xs, p.Ys, s.adversary.Sampler, s.random)
	s.archive.FindPenalty()
	if guess.MeetsCliffs() {
		return
	}
	const reportEvery = 10 // steps, so that a run which is stopped has something to show
	steps := min(s.budget.Left(), surrogateSteps*p.variables()-len(s.archive.Entries()))
	var c *contender.Contender
	for step := 0; step < steps-p.Xs.Dim()-1 && !s.budget.Halted() && (c == nil || !s.meetsTarget(c)); step++ {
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
		if c == nil || c == last && c.Faced > len(c.Peaks) {
			break
		}
		s.releaseReserve()
		c.Peaks = s.adversary.Revalue(c.Design, c.Peaks)
		s.adversary.Remember(c.Peaks...)
		guess.Refit()
	}
	s.replaceGuess(c, guess)
	s.keepReserve()
}

// replaceGuess enters the design that a surrogate trusts most, in place of its last one.
func (s *search) replaceGuess(last *contender.Contender, guess *surrogate.Search) *contender.Contender {
	d, cases := guess.Safest()
	if d == nil {
		return last
	}
	if last != nil && last.Design != d && last.Trust() < contender.Checked {
		s.pool.Leave(last)
	}
	var peaks []adversary.Peak
	for _, y := range cases {
		peaks = append(peaks, s.adversary.NewPeak(0, y))
	}
	c := s.pool.EnterSurveyed(d, peaks)
	c.Near = true
	s.noteProgress()
	return c
}
