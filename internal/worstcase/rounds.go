package worstcase

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
	"github.com/dsminmax/dsminmax/internal/worstcase/noise"
)

// round is a share of the budget, with a sample size that leaves so many points for each variable.
type round struct {
	share  float64
	points int
}

// Under noise the search runs in rounds. Each solves the problem for the mean over one
// fixed set of seeds, from where the last round ended. Later rounds have less far to go,
// and so can pay for larger samples.
var (
	rounds   = []round{{0.2, 1000}, {0.15, 400}, {0.2, 200}, {0.3, 120}}
	oneRound = []round{{0.8, 1000}}
	// With constraints, half the budget is left for backing off from them and showing that they hold.
	constrainedRounds = []round{{0.3, 1000}, {0.2, 200}}
)

func planRounds(p Problem) []round {
	const least = 800 // evaluations for each variable; with fewer, the first round would often end in a poor minimum
	plan := rounds
	if p.Model.Reach()-p.Model.Used() < least*p.variables() {
		plan = oneRound
	}
	if p.Outputs > 1 {
		plan = constrainedRounds[:min(len(plan), len(constrainedRounds))]
	}
	if len(p.Earlier) > 0 && len(plan) > 1 { // the first round has been had
		plan = plan[1:]
	}
	return plan
}

// solveNoisy gives each round an archive of its own. What the rounds leave of the budget
// goes to a fresh estimate of the answer's worst case.
func solveNoisy(p Problem) Answer {
	random := rng.New(rng.At(rng.Derive(p.Seed, "rounds"), len(p.Earlier)))
	s := resume(p, random.Uint64())
	plan, began := planRounds(p), p.Model.Used()
	var how ending
	var spreads []float64 // once a round has measured them
	for i, r := range plan {
		reach := p.Model.Reach()
		budget := int(r.share * float64(reach-began))
		end := min(p.Model.Used()+budget, reach-2) // an estimate needs two values
		if end <= p.Model.Used() || p.Model.Stopped() || how.stalled {
			break
		}
		p.Model.Sample(random.Uint64(), max(1, budget/(r.points*p.variables())), true)
		next := s.nextRound(random.Uint64(), end, spreads)
		if next.pool.Leader().Standing().Class == archive.Unknown {
			continue
		}
		s = next
		s.plan()
		s.keepReserve()
		if spreads == nil {
			s.open()
		}
		how = s.run()
		spreads = s.scale.Spreads
		if best := s.pool.Answer(); best.Scrutiny == contender.Checked && s.meetsTarget(best) && i < len(plan)-1 {
			const share = 30 // of the budget, for an estimate that may end the run early
			if a := s.estimate(best, how, p.Model.Used()+reach/share); a.Reached {
				return a
			}
		}
	}
	best := *s.pool.Answer()
	if p.Outputs > 1 && !s.archive.Barred(best.Design) {
		twoThirds := (p.Model.Reach() - p.Model.Used()) / 3 * 2
		// The step is short, so the checks of the design before it stand.
		best.Design = s.estimator(p.Model.Used() + twoThirds).BackOff(best.Design)
	}
	return s.estimate(&best, how, p.Model.Reach())
}

// nextRound returns a search under new seeds, which starts from this one's answer. It measures the
// spreads if there are none.
func (s *search) nextRound(seed uint64, end int, spreads []float64) *search {
	answer, p := s.pool.Answer(), s.problem
	p.Earlier, p.Incumbent = nil, nil
	p.Start.X = answer.X
	if worst := answer.Worst[0].Y; worst != nil {
		p.Start.Y = worst
	}
	next := newSearch(p, seed, end)
	next.adversary.Inherit(s.adversary)
	next.archive.AllowUnsafe = s.archive.AllowUnsafe
	for _, y := range slices.Backward(s.archive.Hazards()) {
		next.archive.AddHazard(y)
	}
	next.archive.At(next.pool.Start().Design, p.Start.Y)
	if spreads == nil {
		next.scatter()
		spreads = next.archive.Spreads()
	}
	next.scale.Spreads = spreads
	onPeak := answer.Scrutiny > contender.Screened
	next.estimator(end).Measure(next.archive, p.Start.X, p.Start.Y, onPeak)
	if onPeak {
		next.carryOn(answer)
	}
	return next
}

// carryOn gives the start what the last round has learned of it. Its checks stand, but its tolerance does not.
func (s *search) carryOn(last *contender.Contender) {
	c := s.pool.Start()
	c.Scrutiny = last.Scrutiny
	c.Settled = s.scale.Noise > 0 && s.problem.Outputs == 1
	c.Polish = last.Polish
	c.Polish.Tolerance = max(archive.Coarse*archive.Coarse*s.scale.Spreads[0], s.scale.Noise)
	for _, peak := range last.Peaks {
		c.Peaks = append(c.Peaks, s.adversary.Adopt(peak))
	}
	c.Peaks = s.adversary.Revalue(c.Design, c.Peaks)
	s.adversary.Remember(c.Peaks...)
	s.adversary.Respond(c.Design, math.Inf(1), c.Polish.Tolerance)
}

func (s *search) estimator(upTo int) noise.Estimator {
	p := s.problem
	return noise.Estimator{
		Model: p.Model, Outputs: p.Outputs, Xs: p.Xs, Ys: p.Ys, Scale: s.scale, Random: s.random, UpTo: upTo,
	}
}

// estimate is describe for a noisy function. It spends evaluations up to a number on fresh samples.
func (s *search) estimate(c *contender.Contender, how ending, upTo int) Answer {
	a := s.describe(c, how)
	a.StdErr = math.NaN()
	if !portable.Finite(a.Worst[0].Value) {
		return a
	}
	e := s.estimator(upTo).Estimate(c.Design, c.Peaks)
	a.Worst, a.StdErr, a.Feasible = e.Worst, e.StdErr, e.Feasible
	if math.IsInf(a.Worst[0].Value, 1) {
		a.FiniteValue = c.Value()
	}
	a.Reached = a.Checked && a.Feasible && a.Worst[0].Value+float64(noise.Errors*a.StdErr) <= s.problem.Target
	return a
}
