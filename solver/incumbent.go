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
	maximise bool
	x, other []float64 // this player's variables, and the opponent's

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
	points     [][]float64 // a scratch copy of x for each worker
}

func newIncumbent(o *oracle, g Game, bounds Bounds, start []float64) *incumbent {
	return &incumbent{
		oracle: o, game: g, bounds: bounds, x: slices.Clone(start), value: math.NaN(), samples: samples{size: 1},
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
	for _, d := range directions {
		if c.moves(d, sigma) {
			kept = append(kept, d)
		}
	}
	return kept
}

// setTrials prepares the points x + σd.
func (c *incumbent) setTrials(directions []direction, sigma float64) {
	t := &c.trials
	t.sigma, t.directions = sigma, directions
	t.estimates = slices.Grow(t.estimates[:0], len(directions))[:len(directions)]
	for len(t.points) < min(c.oracle.workers, max(len(directions), 1)) {
		t.points = append(t.points, make([]float64, len(c.x)))
	}
	for _, point := range t.points {
		copy(point, c.x)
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
	if !c.moves(d, t.sigma) || c.oracle.afford(1, c.samples.size) == 0 {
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

// do estimates the value of trial i. The worker's scratch point equals x before and after.
func (c *incumbent) do(worker, i int) {
	point, d := c.trials.points[worker], c.trials.directions[i]
	seed := c.samples.seed
	if c.samples.independent {
		seed = rng.At(^seed, i)
	}
	c.step(point, d, c.trials.sigma)
	c.trials.estimates[i] = c.observe(point, seed)
	copy(point[d.start:][:len(d.v)], c.x[d.start:])
	c.oracle.trail.note(c.maximise, d.span())
}

func (c *incumbent) observe(point []float64, seed uint64) estimate {
	x, y := point, c.other
	if c.maximise {
		x, y = y, x
	}
	c.oracle.trail.report()
	e := c.oracle.observe(&c.game, x, y, seed, c.samples.size)
	e.value = c.signed(e.value)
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
func (c *incumbent) step(x []float64, d direction, sigma float64) {
	c.oracle.trail.note(c.maximise, d.span())
	part := x[d.start:][:len(d.v)]
	portable.AddScaled(part, sigma*d.scale, d.v)
	if c.bounds.Lower != nil || c.bounds.Upper != nil {
		for i, v := range part {
			part[i] = c.bounds.clip(d.start+i, v)
		}
	}
}

// moves reports whether a step along d leaves x. At a bound it may not.
func (c *incumbent) moves(d direction, sigma float64) bool {
	for i, v := range d.v {
		at := c.x[d.start+i]
		if c.bounds.clip(d.start+i, at+float64(sigma*d.scale*v)) != at {
			return true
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
