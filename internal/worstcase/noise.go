package worstcase

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// round is a share of the budget, with a sample size that leaves so many points for each variable.
type round struct {
	share  float64
	points int
}

// Under noise the search runs in rounds. Each solves the problem for the mean over one
// fixed set of seeds, from where the last round ended. Later rounds have less far to go,
// and so can pay for larger samples. A budget below leastForRounds for each variable is too little to divide:
// the first round would often end in a poor minimum.
var (
	rounds   = []round{{0.2, 1000}, {0.15, 400}, {0.2, 200}, {0.3, 120}}
	oneRound = []round{{0.8, 1000}}
	// With constraints, half the budget is left for backing off from them and showing that they hold.
	constrainedRounds = []round{{0.3, 1000}, {0.2, 200}}
)

const leastForRounds = 800

// SolveNoisy is Solve for a noisy function. Each round has an archive of its own. What
// the rounds leave of the budget goes to a fresh estimate of the answer's worst case.
func SolveNoisy(p Problem) Answer {
	random := rng.New(rng.At(rng.Derive(p.Seed, "rounds"), len(p.Earlier)))
	s := newSearch(p, random.Uint64())
	s.Add(p.Start.X, p.Start.Y, p.Start.Values)
	s.resume()
	best, began := s.answer(), p.Model.Used()
	plan := rounds
	if p.Model.Reach()-began < leastForRounds*s.variables() {
		plan = oneRound
	}
	if p.Outputs > 1 {
		plan = constrainedRounds[:min(len(plan), len(constrainedRounds))]
	}
	if len(p.Earlier) > 0 && len(plan) > 1 { // the first round has been had
		plan = plan[1:]
	}
	for i, r := range plan {
		reach := p.Model.Reach()
		budget := int(r.share * float64(reach-began))
		end := min(p.Model.Used()+budget, reach-2)
		if end <= p.Model.Used() || p.Model.Stopped() || s.stalled {
			break
		}
		p.Model.Sample(random.Uint64(), max(1, budget/(r.points*s.variables())), true)
		next := s.nextRound(best, random.Uint64(), end)
		if next.leader().Worst[0].Y == nil && next.leader().Infinite == nil {
			continue
		}
		next.run(end)
		s, best = next, next.answer()
		if best.scrutiny == checked && s.meetsTarget(best) && i < len(plan)-1 {
			const share = 30
			if a := s.estimate(best, p.Model.Used()+reach/share); a.Reached {
				return a
			}
		}
	}
	if p.Outputs > 1 {
		const thirds = 2 // of what is left
		best = s.backOff(best, p.Model.Used()+(p.Model.Reach()-p.Model.Used())/3*thirds)
	}
	return s.estimate(best, p.Model.Reach())
}

// nextRound returns a search under new seeds, which starts from the answer.
func (s *search) nextRound(answer *contender, seed uint64, end int) *search {
	p := s.problem
	p.Earlier, p.Incumbent = nil, nil
	p.Start.X = answer.X
	if worst := answer.Worst[0].Y; worst != nil {
		p.Start.Y = worst
	}
	next := newSearch(p, seed)
	next.rounds, next.AllowUnsafe, next.Multimodal = true, s.AllowUnsafe, s.Multimodal
	next.Allow(end, 0)
	for _, y := range slices.Backward(s.Hazards()) {
		next.AddHazard(y)
	}
	next.began, next.upTo = next.Used(), end
	next.At(next.all[0].Design, p.Start.Y)
	if !s.rounds {
		next.scatter()
		next.measureSpreads()
	} else {
		copy(next.Spreads, s.Spreads)
		next.later = true
	}
	next.measureNoise(p.Start.X, p.Start.Y, answer.scrutiny > screened)
	if answer.scrutiny == screened {
		return next
	}
	// The last round's checks stand, but its tolerance does not.
	c := next.all[0]
	c.scrutiny = answer.scrutiny
	c.polish = answer.polish
	c.settled = next.Noise > 0 && next.Outputs() == 1
	c.polish.Tolerance = max(adversary.Coarse*adversary.Coarse*next.Spreads[0], next.Noise)
	for _, peak := range answer.peaks {
		c.peaks = append(c.peaks, next.v.Adopt(peak))
	}
	c.peaks = next.v.Revalue(c.Design, c.peaks)
	next.v.Remember(c.peaks...)
	next.v.Respond(c.Design, math.Inf(1), c.polish.Tolerance)
	return next
}

func moments(values []float64) (mean, deviation float64) {
	for _, v := range values {
		mean += v / float64(len(values))
	}
	for _, v := range values {
		deviation += portable.Square(v - mean)
	}
	return mean, math.Sqrt(deviation / float64(len(values)-1))
}

// heights returns the finite values of the objective in some entries.
func heights(entries []*archive.Entry, output int) (values []float64) {
	for _, e := range entries {
		if height := adversary.Height(e, output); !math.IsInf(height, 0) {
			values = append(values, height)
		}
	}
	return values
}

// measureNoise finds how much noise is left between neighbouring points that
// share their seeds: none if the objective takes its randomness from the seed alone.
func (s *search) measureNoise(x, y []float64, onPeak bool) {
	const (
		fewest, most, share = 3, 8, 50
		hair                = 1e-11 // a distance over which no smooth function changes
		negligible          = 1e-8  // of the spread
	)
	var entries []*archive.Entry
	for range min(most, max(fewest, s.problem.Model.Reach()/share)) {
		nearby := &archive.Design{X: s.Xs.Nudge(x, hair, s.v.Random)}
		entries = append(entries, s.Blank(nearby, y))
	}
	s.EvaluateAside(entries)
	_, deviation := moments(heights(entries, 0))
	if !(deviation > negligible*s.Spreads[0]) {
		return
	}
	s.Noise = deviation
	value := func(x, y []float64) float64 { return adversary.Height(s.At(s.Design(x), y)[0], 0) }
	s.XStencil = s.stencil(s.Xs, x, onPeak, func(x []float64) float64 { return value(x, y) })
	s.YStencil = s.stencil(s.Ys, y, onPeak, func(y []float64) float64 { return value(x, y) })
}

// stencil returns a radius at which f curves by some times the noise. The spread
// gives a guess. A worst case is often a far narrower peak, so there it is measured.
func (s *search) stencil(box *localsearch.Box, at []float64, onPeak bool, f func([]float64) float64) float64 {
	const (
		widest, widestUnmeasured, narrowest = 0.2, 0.03, 1e-4
		shrink                              = 1.5
		curvatures                          = 12 // times the noise
	)
	radius := min(widest, math.Sqrt(s.Noise/s.Spreads[0]))
	if !onPeak {
		return min(radius, widestUnmeasured)
	}
	for _, i := range box.Movable() {
		for radius > narrowest && !s.Halted() {
			down, up := box.Room(at, i)
			if min(-down, up) < radius {
				break
			}
			curvature := math.Abs(f(box.Moved(at, i, -radius)) + f(box.Moved(at, i, radius)) - float64(2*f(at)))
			if !portable.Finite(curvature) || curvature < curvatures*s.Noise {
				break
			}
			radius /= shrink
		}
	}
	return radius
}
