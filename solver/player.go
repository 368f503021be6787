package solver

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// player is one side's direct search. It always minimises: the max player sees -f.
type player struct {
	Search
	*incumbent
	poller poller
	random *rng.Source

	sigma, sigmaMax float64

	// stepsTaken counts the steps of the whole run, and movedAt the evaluations up to the last one.
	stepsTaken, movedAt int

	turn     progress
	adaptive adaptation // serves an unset Forcing; see adapt.go
}

// poller is the body of the loop in Algorithms 1 and 3. The paper's is in poll.go,
// and ours are in learning.go, parabolas.go and approximation.go.
type poller interface {
	// poll tries points around x, and reports whether x moved.
	poll(p *player) (successful bool)
	// converged reports whether the search is over after that poll and the update of σ.
	converged(p *player, successful bool) bool
}

// progress is what a player has achieved in its turn.
type progress struct {
	steps int
	// gained is the decrease over the turn, lastGain that of its last step, and longest its longest step.
	gained, lastGain, longest float64
}

// side is what a game says of one player's variables.
type side struct {
	start  []float64
	bounds Bounds
	polls  PollSet
}

func newPlayer(o *oracle, g Game, s Search, own side, seed uint64) *player {
	p := &player{
		Search: s, incumbent: newIncumbent(o, g, own), random: rng.New(seed),
		sigma: s.Step, sigmaMax: s.MaxStep, adaptive: newAdaptation(s),
	}
	n := len(own.start)
	switch {
	case own.polls != nil:
		p.poller = paperPoll{&suppliedSet{source: own.polls, random: p.random, oracle: o}}
	case s.Metric || s.SearchStep:
		p.poller = newLearner(s, newStandardSet(s, n, p.random), n)
	default:
		p.poller = paperPoll{newStandardSet(s, n, p.random)}
	}
	return p
}

// estimateCentre picks the samples of a poll and estimates the value at x, unless
// that is known already. It reports whether the poll can go on.
func (p *player) estimateCentre() bool {
	if p.game.noisy() {
		p.resample(p.Sampling, p.sigma, p.random.Uint64())
	}
	return p.estimate()
}

// threshold is f_k(x_k) - ρ(σ).
func (p *player) threshold(sigma float64) float64 { return p.value - float64(p.Forcing*sigma*sigma) }

// bestTrial evaluates the points x + σd, and returns the direction with the least value.
// With FirstSuccess it stops at the first value below the threshold.
func (p *player) bestTrial(directions []direction, threshold float64) (best direction, value float64) {
	p.setTrials(directions, p.sigma)
	group := len(directions)
	if p.FirstSuccess || p.polls != nil {
		group = 1
	}
	if !p.FirstSuccess {
		threshold = math.Inf(-1)
	}
	best, value, spread := p.leastTrial(group, threshold)
	p.gauge(spread)
	return best, value
}

// accept steps along d if its value is below the threshold, and reports whether it is.
func (p *player) accept(d direction, value, threshold float64) bool {
	if !(value < threshold) {
		return false
	}
	p.turn = progress{
		steps: p.turn.steps + 1, gained: p.turn.gained + p.value - value, lastGain: p.value - value,
		longest: max(p.turn.longest, p.sigma),
	}
	p.moveTo(d, p.sigma, value)
	return true
}

func (p *player) moveTo(d direction, sigma, value float64) {
	p.step(p.x, &d, sigma)
	p.value, p.stepsTaken, p.movedAt = value, p.stepsTaken+1, p.oracle.used
}

// stalled reports whether noise has kept a player from moving: in the second half of the run, or all along.
func (p *player) stalled() bool {
	if q, ok := p.poller.(*noisyPoll); ok {
		return !q.sawSignal
	}
	barely := p.polls == nil && p.Directions == Coordinates && !p.SearchStep && p.stepsTaken < len(p.x)
	rests := p.movedAt < p.oracle.used/2
	return p.game.noisy() && (barely || rests)
}
