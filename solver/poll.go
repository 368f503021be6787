package solver

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// player is one side's direct search. It always minimises: the max player sees -f.
type player struct {
	Search
	oracle *oracle
	game   Game
	bounds Bounds
	random *rng.Source
	set    *pollSet
	// learner is set only with Metric or SearchStep; see learning.go.
	learner *learner

	maximise bool
	x        []float64 // this player's variables
	other    []float64 // the opponent's
	sigma    float64
	sigmaMax float64

	value     float64 // the estimate at x
	known     bool    // whether value is still good for the next poll
	estimated bool    // whether value is from this turn
	started   bool
	moved     int // successful polls in this epoch

	// gained is the decrease over this turn, lastGain that of its last step, and longest its longest step.
	gained, lastGain, longest float64

	// What follows serves an unset Forcing; see adapt.go.
	adaptive, ownAccuracy, ownDeviation bool
	contested                           bool    // whether an opponent may take this player's gains back
	spread                              float64 // of the last poll's values
	enough                              float64 // a spread at which a failed poll ends the search

	epochSeed *uint64 // the samples of this epoch, in a game
	seed      uint64  // the samples of this poll
	size      int     // observations in each estimate of this poll

	trials    []direction
	estimates []estimate
	points    [][]float64 // a scratch point for each worker
}

func newPlayer(o *oracle, g Game, s Search, bounds Bounds, start []float64, seed uint64) *player {
	p := &player{
		Search: s, oracle: o, game: g, bounds: bounds, random: rng.New(seed),
		x: slices.Clone(start), sigma: s.Step, sigmaMax: s.MaxStep, value: math.NaN(), size: 1,
	}
	p.adaptive = s.Forcing == 0
	if p.adaptive {
		p.ownAccuracy = s.Sampling.Accuracy == 0
		p.ownDeviation = s.Sampling.Deviation == 0
	}
	p.set = newPollSet(s, len(start), p.random)
	p.estimates = make([]estimate, len(p.set.current))
	for range min(o.workers, len(p.set.current)) {
		p.points = append(p.points, make([]float64, len(start)))
	}
	if s.Metric || s.SearchStep {
		p.learner = newLearner(p)
	}
	return p
}

// poll is the body of Algorithms 1 and 3. It reports whether x moved.
func (p *player) poll() (successful bool) {
	if p.learner != nil {
		return p.learningPoll()
	}
	if !p.estimateCentre() {
		return false
	}
	threshold := p.threshold(p.sigma)

	// 1. Offspring generation: xⁱ = x + σdⁱ for each dⁱ in 𝒟.
	p.trials = p.trials[:0]
	for _, d := range p.set.draw() {
		if p.moves(d) {
			p.trials = append(p.trials, d)
		}
	}

	// 2. Parent selection: x′ = argmin f_k(xⁱ).
	best, bestValue := p.bestTrial(threshold)

	// 3. Sufficient decrease: f_k(x′) < f_k(x_k) - ρ(σ_k).
	return p.accept(best, bestValue, threshold)
}

// threshold is f_k(x_k) - ρ(σ).
func (p *player) threshold(sigma float64) float64 { return p.value - float64(p.Forcing*sigma*sigma) }

// bestTrial evaluates the trials, and returns the one with the least value.
func (p *player) bestTrial(threshold float64) (best direction, bestValue float64) {
	for _, point := range p.points {
		copy(point, p.x)
	}
	bestValue = math.Inf(1)
	spread, group := 0.0, len(p.trials)
	if p.FirstSuccess {
		group = 1
	}
	for from := 0; from < len(p.trials) && bestValue >= threshold && !p.oracle.halted(); from += group {
		end := from + p.oracle.afford(group, p.size)
		p.oracle.spread(p, from, end)
		for i := from; i < end; i++ {
			e := p.estimates[i]
			p.oracle.charge(e)
			if !portable.Finite(e.value) {
				continue
			}
			if change := math.Abs(e.value - p.value); change > spread {
				spread = change
			}
			if e.value < bestValue {
				best, bestValue = p.trials[i], e.value
			}
		}
	}
	p.gauge(spread)
	return best, bestValue
}

// accept steps along d if its value is below the threshold, and reports whether it is.
func (p *player) accept(d direction, value, threshold float64) bool {
	if !(value < threshold) {
		return false
	}
	p.step(p.x, d)
	p.lastGain = p.value - value
	p.gained = p.gained + p.value - value
	p.longest = max(p.longest, p.sigma)
	p.value = value
	p.moved++
	return true
}

// estimateCentre picks the samples of a poll and estimates the value at x, unless
// that is known already. It reports whether the poll can go on.
func (p *player) estimateCentre() bool {
	if p.game.noisy() {
		size, capped := p.Sampling.size(p.sigma)
		seed := p.random.Uint64()
		if p.Sampling.Sharing == PerEpoch && p.epochSeed != nil {
			seed = *p.epochSeed
		}
		p.known = p.known && seed == p.seed && size == p.size
		p.seed, p.size = seed, size
		p.oracle.capped = p.oracle.capped || capped
	}
	if p.known {
		return true
	}
	e := estimate{value: math.NaN()}
	if p.oracle.afford(1, p.size) == 1 {
		e = p.observe(p.x, p.seed)
		p.oracle.charge(e)
	}
	if !p.started {
		p.started = true
		p.oracle.checkStart(p.signed(e.value))
	}
	p.known = portable.Finite(e.value)
	if p.known {
		p.value, p.estimated = e.value, true
	}
	return p.known
}

// do estimates the value of trial i. The worker's scratch point equals x before and after.
func (p *player) do(worker, i int) {
	point, d := p.points[worker], p.trials[i]
	seed := p.seed
	if p.Sampling.Sharing == Independent && p.game.noisy() {
		seed = rng.At(^seed, i)
	}
	p.step(point, d)
	p.estimates[i] = p.observe(point, seed)
	copy(point[d.start:][:len(d.v)], p.x[d.start:])
	p.oracle.trail.note(p.maximise, d.span())
}

func (p *player) observe(point []float64, seed uint64) estimate {
	x, y := point, p.other
	if p.maximise {
		x, y = y, x
	}
	p.oracle.trail.report()
	e := p.oracle.observe(&p.game, x, y, seed, p.size)
	e.value = p.signed(e.value)
	return e
}

// signed converts between f and what this player minimises.
func (p *player) signed(value float64) float64 {
	if p.maximise {
		return -value
	}
	return value
}

// step adds σd to x, within the bounds.
func (p *player) step(x []float64, d direction) {
	p.oracle.trail.note(p.maximise, d.span())
	part := x[d.start:][:len(d.v)]
	portable.AddScaled(part, p.sigma*d.scale, d.v)
	if p.bounds.Lower != nil || p.bounds.Upper != nil {
		for i, v := range part {
			part[i] = p.bounds.clip(d.start+i, v)
		}
	}
}

// moves reports whether a step along d leaves x. At a bound it may not.
func (p *player) moves(d direction) bool {
	for i, v := range d.v {
		at := p.x[d.start+i]
		if p.bounds.clip(d.start+i, at+float64(p.sigma*d.scale*v)) != at {
			return true
		}
	}
	return false
}
