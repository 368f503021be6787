package solver

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// incumbent is a player's current point. It estimates the objective there and at trial points around it.
type incumbent struct {
	oracle   *oracle
	game     Game
	bounds   Bounds
	polls    PollSet // or nil
	maximise bool
	x, other []float64 // this player's variables, and the opponent's
	// penalty, if set, is added to what this player minimises.
	penalty func(point []float64) float64

	value     float64 // the estimate at x
	known     bool    // whether value is still good for the next poll
	estimated bool    // whether value is from this turn
	started   bool

	samples samples
	trials  trials
}

// samples names the observations behind the estimates of one poll.
type samples struct {
	seed        uint64
	size        int
	independent bool    // whether each trial point derives its own seed
	epoch       *uint64 // the seed that an epoch shares, in a game
}

// trials is the points x + σd of one poll.
type trials struct {
	sigma      float64
	directions []direction
	estimates  []estimate
	workspaces []workspace // one for each worker
}

// workspace is where a worker builds trial points. A lone worker's point is x itself, which spares
// a copy of all variables in a poll that moves few.
type workspace struct {
	point []float64
	saved []float64 // what a step has overwritten
}

func newIncumbent(o *oracle, g Game, own side) *incumbent {
	return &incumbent{
		oracle: o, game: g, bounds: own.bounds, polls: own.polls, x: slices.Clone(own.start), value: math.NaN(),
		samples: samples{size: 1},
	}
}

// resample picks the observations of the next poll of a noisy objective.
func (c *incumbent) resample(s Sampling, sigma float64, seed uint64) {
	size, capped := s.size(sigma)
	if s.Sharing == PerEpoch && c.samples.epoch != nil {
		seed = *c.samples.epoch
	}
	c.known = c.known && seed == c.samples.seed && size == c.samples.size
	c.samples.seed, c.samples.size = seed, size
	c.samples.independent = s.Sharing == Independent
	c.oracle.capped = c.oracle.capped || capped
}

// estimate makes the value at x known, and reports whether it could.
func (c *incumbent) estimate() bool {
	if c.known {
		return true
	}
	e := estimate{value: math.NaN()}
	if c.oracle.afford(1, c.samples.size) == 1 {
		e = c.observe(c.x, c.samples.seed)
		c.oracle.charge(e)
	}
	if !c.started {
		c.started = true
		c.oracle.checkStart(c.signed(e.value))
	}
	c.known = portable.Finite(e.value)
	if c.known {
		c.value, c.estimated = e.value, true
	}
	return c.known
}

// leaving returns the directions along which a step leaves x. The slice lasts until the next poll.
func (c *incumbent) leaving(directions []direction, sigma float64) []direction {
	kept := c.trials.directions[:0]
	for i := range directions {
		if c.moves(&directions[i], sigma) {
			kept = append(kept, directions[i])
		}
	}
	return kept
}

// setTrials prepares the points x + σd.
func (c *incumbent) setTrials(directions []direction, sigma float64) {
	t := &c.trials
	t.sigma, t.directions = sigma, directions
	t.estimates = slices.Grow(t.estimates[:0], len(directions))[:len(directions)]
	if c.oracle.workers == 1 {
		if t.workspaces == nil {
			t.workspaces = []workspace{{point: c.x}}
		}
		return
	}
	for len(t.workspaces) < min(c.oracle.workers, max(len(directions), 1)) {
		t.workspaces = append(t.workspaces, workspace{point: make([]float64, len(c.x))})
	}
	for _, w := range t.workspaces {
		copy(w.point, c.x)
	}
}

// leastTrial evaluates the trials, so many at a time, until one is below a threshold. It returns
// the least of them, and the largest change in value that it met.
func (c *incumbent) leastTrial(group int, threshold float64) (best direction, value, spread float64) {
	value = math.Inf(1)
	for from := 0; from < len(c.trials.directions) && value >= threshold && !c.oracle.halted(); from += group {
		end := from + c.oracle.afford(group, c.samples.size)
		c.oracle.spread(c, from, end)
		for i := from; i < end; i++ {
			e := c.trials.estimates[i]
			c.oracle.charge(e)
			if !portable.Finite(e.value) {
				continue
			}
			if change := math.Abs(e.value - c.value); change > spread {
				spread = change
			}
			if e.value < value {
				best, value = c.trials.directions[i], e.value
			}
		}
	}
	return best, value, spread
}

// try returns the value of one more trial point, or +Inf if it has none.
func (c *incumbent) try(d direction) float64 {
	t := &c.trials
	if !c.moves(&d, t.sigma) || c.oracle.afford(1, c.samples.size) == 0 {
		return math.Inf(1)
	}
	i := len(t.directions)
	t.directions = append(t.directions, d)
	t.estimates = append(t.estimates, estimate{})
	c.do(0, i)
	c.oracle.charge(t.estimates[i])
	if value := t.estimates[i].value; portable.Finite(value) {
		return value
	}
	return math.Inf(1)
}

// do estimates the value of trial i. The worker's point equals x before and after.
func (c *incumbent) do(worker, i int) {
	w, d := &c.trials.workspaces[worker], &c.trials.directions[i]
	seed := c.samples.seed
	if c.samples.independent {
		seed = rng.At(^seed, i)
	}
	w.saved = w.saved[:0]
	for part := range d.parts {
		w.saved = append(w.saved, w.point[part.Start:][:len(part.Values)]...)
	}
	c.step(w.point, d, c.trials.sigma)
	c.visit(d.place)
	c.trials.estimates[i] = c.observe(w.point, seed)
	c.visit(NoTrial)
	saved := w.saved
	for part := range d.parts {
		saved = saved[copy(w.point[part.Start:][:len(part.Values)], saved):]
		c.oracle.trail.note(c.maximise, part.span())
	}
}

func (c *incumbent) visit(place int) {
	if c.polls != nil {
		c.polls.Visit(place)
	}
}

func (c *incumbent) observe(point []float64, seed uint64) estimate {
	x, y := point, c.other
	if c.maximise {
		x, y = y, x
	}
	c.oracle.trail.report()
	e := c.oracle.observe(&c.game, x, y, seed, c.samples.size)
	e.value = c.signed(e.value)
	if c.penalty != nil {
		e.value += c.penalty(point)
	}
	return e
}

// signed converts between f and what this player minimises.
func (c *incumbent) signed(value float64) float64 {
	if c.maximise {
		return -value
	}
	return value
}

// step adds σd to x, within the bounds.
func (c *incumbent) step(x []float64, d *direction, sigma float64) {
	for part := range d.parts {
		c.oracle.trail.note(c.maximise, part.span())
		moved := x[part.Start:][:len(part.Values)]
		portable.AddScaled(moved, sigma*d.scale, part.Values)
		if c.bounds.Lower != nil || c.bounds.Upper != nil {
			for i, v := range moved {
				moved[i] = c.bounds.clip(part.Start+i, v)
			}
		}
	}
}

// moves reports whether a step along d leaves x. At a bound it may not.
func (c *incumbent) moves(d *direction, sigma float64) bool {
	for part := range d.parts {
		for i, v := range part.Values {
			at := c.x[part.Start+i]
			if c.bounds.clip(part.Start+i, at+float64(sigma*d.scale*v)) != at {
				return true
			}
		}
	}
	return false
}

// inside reports whether a step along d stays within the bounds.
func (c *incumbent) inside(d direction, sigma float64) bool {
	if c.bounds.Lower == nil && c.bounds.Upper == nil {
		return true
	}
	for i, v := range d.v {
		to := c.x[d.start+i] + float64(sigma*d.scale*v)
		if c.bounds.clip(d.start+i, to) != to {
			return false
		}
	}
	return true
}

// onBound reports whether a variable is on a bound, along which only the axes can slide.
func (c *incumbent) onBound() bool {
	for i, v := range c.x {
		if lower, upper := c.bounds.at(i); v == lower || v == upper {
			return true
		}
	}
	return false
}
