package solver

import (
	"fmt"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// This file is not in the paper. It is the poll of a search that has [Search.Metric]
// or [Search.SearchStep]. The values at x ± σd, beside the one at x, give the slope
// and the curvature along d for free. The metric learns from the curvatures, and the
// search step goes to where the parabolas are least.

const (
	// learningRate is the share of a pair's misfit in curvature that one poll corrects. A
	// whole correction would follow the noise of single directions.
	learningRate = 0.3
	// flattest is the least curvature that counts, as a share of a poll's largest. Below it
	// a pair measures rounding, or a stretch that is straight by chance.
	flattest = 0.1
	// farthest is the number of step sizes up to which a parabola is believed.
	farthest = 2
)

// learner is what such a search knows beyond the paper's.
type learner struct {
	set    *standardSet
	blocks []blockState
	active int // the block of the last poll, whose step size the player holds
	pairs  []pair
	// axes, if set, takes the place of the player's own poll set at times; see untuned.go.
	axes *standardSet
	// combined is the direction of the search step, over all variables.
	combined []float64
	// inside is whether the last poll ended in a search step to minima that all lay within reach.
	inside bool
}

// blockState is what the parts of a block share.
type blockState struct {
	metric metric
	sigma  float64
	// share is the share of the parabolas' steps that the search step takes.
	share float64
}

// pair is the two trial points x ± σd. Its slope and curvature are in units of that step.
type pair struct {
	drawn, shaped    direction // z, and d = A·z
	buffer           []float64
	trials           [2]int // the places among the trials, or -1 where a bound blocks the step
	slope, curvature float64
	// mirrored is whether both points have values, and no bound has moved either.
	mirrored bool
}

func newLearner(s Search, set *standardSet, n int) *learner {
	l := &learner{set: set, pairs: make([]pair, len(set.current)/2), combined: make([]float64, n)}
	for _, b := range set.blocks {
		state := blockState{sigma: s.Step, share: 1}
		switch {
		case s.Metric && s.Directions == Coordinates:
			state.metric = newDiagonalMetric(b.width())
		case s.Metric:
			state.metric = newMetric(b.width())
		}
		l.blocks = append(l.blocks, state)
	}
	return l
}

// poll is the paper's poll, with a step size for each block, a metric and a search step.
func (l *learner) poll(p *player) (successful bool) {
	if !p.estimateCentre() {
		return false
	}
	onAxes := l.axes != nil && p.onBound()
	set := l.set
	if onAxes {
		set = l.axes
	}
	drawn := set.draw()
	block := l.enter(p)
	shaping := block.metric
	if onAxes {
		shaping = nil
	}
	offspring := l.shape(p, drawn, shaping)
	threshold := p.threshold(p.sigma)
	best, bestValue := p.bestTrial(offspring, threshold)
	if p.oracle.halted() {
		return p.accept(best, bestValue, threshold)
	}
	l.measure(p)
	if shaping != nil {
		l.learn(shaping, p.damping())
	}
	if p.SearchStep {
		step, value, length := l.search(p, block)
		if value < bestValue && p.accept(step, value, p.threshold(max(p.sigma, length))) {
			p.followSearchStep(length)
			return true
		}
	}
	l.inside = false
	return p.accept(best, bestValue, threshold)
}

// converged waits for every block. After a success it asks whether a search step has ended within the
// poll, with a gain too small to matter. A step that σ has cut short says nothing of what is left.
func (l *learner) converged(p *player, successful bool) bool {
	if successful {
		return l.inside && p.turn.lastGain < p.adaptive.enough/2
	}
	return p.sigma < p.MinStep && !l.othersMove(p.MinStep)
}

// enter gives the player the step size of the block that has just been drawn.
func (l *learner) enter(p *player) *blockState {
	if l.active != l.set.drawnBlock {
		l.blocks[l.active].sigma = p.sigma
		l.active = l.set.drawnBlock
		p.sigma = min(max(l.blocks[l.active].sigma, p.MinStep), p.sigmaMax)
	}
	return &l.blocks[l.active]
}

// othersMove reports whether a block beside the active one still has a step of at least least.
func (l *learner) othersMove(least float64) bool {
	for i, b := range l.blocks {
		if i != l.active && b.sigma >= least {
			return true
		}
	}
	return false
}

// shape turns the drawn pairs of directions into those of the trial points.
func (l *learner) shape(p *player, drawn []direction, m metric) []direction {
	offspring := p.trials.directions[:0]
	for j := range l.pairs {
		pair := &l.pairs[j]
		pair.drawn, pair.shaped = drawn[2*j], drawn[2*j]
		if m != nil {
			pair.buffer = append(pair.buffer[:0], pair.drawn.v...)
			m.apply(pair.buffer, pair.drawn)
			pair.shaped.v = pair.buffer
		}
		pair.mirrored = true
		for side, sign := range [2]float64{1, -1} {
			d := pair.shaped
			d.scale *= sign
			pair.mirrored = pair.mirrored && p.inside(d, p.sigma)
			pair.trials[side] = -1
			if p.moves(&d, p.sigma) {
				pair.trials[side] = len(offspring)
				offspring = append(offspring, d)
			}
		}
	}
	return offspring
}

// measure fits a parabola to each pair. A point that a bound blocks has the value at x.
func (l *learner) measure(p *player) {
	for j := range l.pairs {
		pair := &l.pairs[j]
		var rises [2]float64
		for side, i := range pair.trials {
			if i >= 0 {
				rises[side] = p.trials.estimates[i].value - p.value
			}
		}
		pair.slope = (rises[0] - rises[1]) / 2
		pair.curvature = math.Abs(rises[0] + rises[1])
		if !portable.Finite(pair.curvature) {
			pair.slope, pair.curvature, pair.mirrored = 0, 0, false
		}
	}
}

// learn shortens the steps along the pairs that curve most, and lengthens the others.
// The factors multiply to 1, so the step size alone sets the volume.
func (l *learner) learn(m metric, damping float64) {
	most, count := 0.0, 0
	for _, pair := range l.pairs {
		if pair.mirrored {
			most = max(most, pair.curvature+damping)
			count++
		}
	}
	if count < 2 || most == 0 {
		return
	}
	level := func(pair pair) float64 { return portable.Log(max((pair.curvature+damping)/most, flattest)) }
	mean := 0.0
	for _, pair := range l.pairs {
		if pair.mirrored {
			mean += level(pair) / float64(count)
		}
	}
	for _, pair := range l.pairs {
		if pair.mirrored {
			m.stretch(pair.drawn, portable.Exp(learningRate*(mean-level(pair))/2))
		}
	}
}

// search tries a share of the sum of the steps to each parabola's minimum. It returns
// the best trial with its value, and its length in the metric.
func (l *learner) search(p *player, block *blockState) (step direction, value, length float64) {
	span := l.set.blocks[l.active]
	step = direction{start: span.Start, v: l.combined[span.Start:][:span.Len]}
	clear(step.v)
	damping := p.damping()
	slope, squares := 0.0, 0.0
	l.inside = true
	for _, pair := range l.pairs {
		if pair.slope == 0 {
			continue
		}
		t := min(max(-pair.slope/(pair.curvature+damping), -farthest), farthest)
		l.inside = l.inside && (math.Abs(t) < farthest || !pair.mirrored)
		portable.AddScaled(l.combined[pair.shaped.start:][:len(pair.shaped.v)], t*pair.shaped.scale, pair.shaped.v)
		slope += float64(t * pair.slope)
		squares += portable.Square(t)
	}
	step.scale = block.share
	value = p.try(step)
	length = p.sigma * math.Sqrt(squares)
	if !portable.Finite(value) {
		return step, value, 0
	}

	// The pairs are not orthogonal, so their sum overshoots. A parabola along it says by how much.
	const shortest, longest, leastShare, worthATrial = 0.1, 4, 0.01, 1.3
	curvature := 2 * (value - p.value - float64(step.scale*slope)) / portable.Square(step.scale)
	best := -slope / (max(curvature, 0) + float64(damping*squares))
	best = min(max(best, shortest*step.scale), longest*step.scale)
	block.share = min(max(best, leastShare), 1)
	if max(best/step.scale, step.scale/best) > worthATrial {
		other := along(step.start, step.v, best)
		if v := p.try(other); v < value || !(value < p.threshold(step.scale*length)) {
			step, value = other, v
		}
	}
	return step, value, step.scale * length
}

// damping is the curvature of the forcing function, in the units of a pair. It is added to
// every measured one, so that a step to a parabola's minimum passes the test of sufficient
// decrease, and so that a function that is nearly straight teaches the metric nothing.
func (p *player) damping() float64 { return float64(2 * p.Forcing * p.sigma * p.sigma) }

func (s Search) checkLearning() error {
	unmet := func(need string) error { return fmt.Errorf("%s need %s", "Metric and SearchStep", need) }
	switch {
	case !s.Metric && !s.SearchStep:
		return nil
	case s.FirstSuccess:
		return unmet("whole polls; leave FirstSuccess unset")
	case s.Directions == MinimalBasis || s.Directions == RotatedMinimalBasis:
		return unmet("mirrored pairs; choose Directions other than a minimal basis")
	case s.Metric && s.Directions >= RandomSphere:
		return require(s.Pairs > 1, "Pairs", s.Pairs, "at least 2 for a Metric, which compares them")
	}
	return nil
}
