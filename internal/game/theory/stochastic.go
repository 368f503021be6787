package theory

import (
	"math"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// This file tests the stochastic half of Theorem 7, on the game of rates.go with one variable on each side.
//
// The proof asks y for a gradient as small as 10⁻⁶⁰. So the state is x and r = y - sin(x)/4, and the solver sees each
// turn as a move from 0, with changes in value that are free of cancellation. Algorithm 1 is then
// solver.Step, repeated.

// A case is an oracle and what is varied. Both oracles are exact with the chance p, and otherwise work
// against the poll.
const (
	// bounded errs by as much as the variance condition allows. unbounded breaks that condition, and fails the poll.
	bounded, unbounded = "bounded", "unbounded"
	// belowHalf has p = 0.45, first for x and then for y. The theorem does not cover it.
	overEpsilon, overPX, overPY, belowHalf = "eps", "px", "py", "half"
)

func stochasticCases() (cases []string) {
	for _, oracle := range []string{bounded, unbounded} {
		for _, axis := range []string{overEpsilon, overPX, overPY, belowHalf} {
			cases = append(cases, oracle+"-"+axis)
		}
	}
	return cases
}

// confidence is the theorem's δ.
const confidence = 0.9

// gameOdds is v/(1-v) for the min player.
const gameOdds = (gamma*gamma - 1/(gamma*gamma)) / gameK

// chances is the ε of a run, and each player's chance of accurate estimates.
type chances struct{ eps, px, py float64 }

// measureStochastic records the polls of each run, or NaN if it does not reach ε, beside the theorem's expression.
func measureStochastic(t *trial) error {
	const usualEpsilon, usual, high, low = 0.2, 0.75, 0.9, 0.45
	oracle, axis, _ := strings.Cut(t.variant, "-")
	values := []float64{0.9, 0.7, 0.6, 0.55, 0.525}
	switch axis {
	case overEpsilon:
		values = t.accuracies(usualEpsilon, usualEpsilon/8)
	case belowHalf:
		values = []float64{0, 1}
	}
	for _, v := range values[:min(len(values), t.Accuracies)] {
		at := chances{usualEpsilon, high, high}
		switch {
		case axis == overEpsilon:
			at = chances{v, usual, usual}
		case axis == overPX:
			at.px = v
		case axis == overPY:
			at.py = v
		case v == 0:
			at.px = low
		default:
			at.py = low
		}
		t.value = t.pollsUntil(at, oracle == bounded)
		t.record(v, t.value, at.expression(), t.evaluations)
	}
	return t.ctx.Err()
}

// depth is the k of the random-walk lemma, for a walk of n steps.
func depth(p, n float64) float64 {
	return portable.Log(1-portable.Exp(portable.Log(confidence)/n)) / portable.Log((1-p)/p)
}

// expression is that in Theorem 7.
func (c chances) expression() float64 {
	edgeX, edgeY := float64(2*c.px)-1, float64(2*c.py)-1
	if min(edgeX, edgeY) <= 0 {
		return math.NaN()
	}
	return (depth(c.px, 1/(edgeX*c.eps*c.eps)) - portable.Log(c.eps)) / (edgeX * edgeY * c.eps * c.eps)
}

// allowed is the proof's ε_max, for the shortest step that x takes with the chance δ.
func (c chances) allowed() float64 {
	const controlChance = 0.6 // the lemma has no k below one half
	k := constants{c: gameForcing, pF: c.px, odds: gameOdds}
	if c.px <= 0.5 {
		k.pF = controlChance
	}
	return innerAccuracy(c.eps, k) / portable.Pow(gamma, math.Ceil(depth(k.pF, k.theorem5([]float64{1}, c.eps))))
}

// pollsUntil runs Algorithm 2 until both gradients are at most ε. Each search for y ends at the proof's stopping time.
func (t *trial) pollsUntil(c chances, bounded bool) float64 {
	// A first step for y that is a power of two would hit the maximiser exactly.
	const firstMaxStep = 0.9
	inX := newUnreliable(t.random, c.px, gameOdds, bounded)
	inY := newUnreliable(t.random, c.py, newConstants(noiseless, true).odds, bounded)
	x, r, sigma, allowed := t.random.Between(1, 1.2), t.random.Between(-2, 2), 1.0, c.allowed()
	for t.ctx.Err() == nil {
		for step := firstMaxStep; math.Abs(wavySlope(r)) > allowed; {
			move := inY.step(t, step, firstMaxStep, 1, func(d float64) float64 { return wavyRise(r, d) })
			if move == 0 {
				return math.NaN()
			}
			r, step = r+move, math.Abs(move)
		}
		move := inX.step(t, sigma, 1, gameForcing, func(d float64) float64 {
			return tailRise(x, d) - wavyRise(r, -sineRise(x, d)/4)
		})
		if move == 0 {
			return math.NaN()
		}
		x, r, sigma = x+move, r-float64(sineRise(x, move)/4), math.Abs(move)
		_, cos := portable.SinCos(x)
		if max(math.Abs(tail.gradient([]float64{x})[0]+float64(wavySlope(r)*cos/4)), math.Abs(wavySlope(r))) <= c.eps {
			break
		}
	}
	return float64(inX.polls + inY.polls)
}

func wavySlope(r float64) float64 {
	sin, _ := portable.SinCos(2 * r)
	return float64(2*r) + float64(1.5*sin)
}

// wavyRise is wavy(r + d) - wavy(r), and the next two are the same for the sine and for tail.
func wavyRise(r, d float64) float64 {
	sin, _ := portable.SinCos(d)
	farSin, _ := portable.SinCos(float64(2*r) + d)
	return float64(d*(float64(2*r)+d)) + float64(1.5*sin*farSin)
}

func sineRise(x, d float64) float64 {
	sin, _ := portable.SinCos(d / 2)
	_, cos := portable.SinCos(x + float64(d/2))
	return 2 * sin * cos
}

func tailRise(x, d float64) float64 {
	const short = 1e-5 // below this the slope at the midpoint is the more accurate
	if math.Abs(d) < short {
		return float64(d * tail.gradient([]float64{x + float64(d/2)})[0])
	}
	return tail.value([]float64{x + d}) - tail.value([]float64{x})
}

// unreliable is an oracle whose estimates are accurate with the chance p. As a solver.PollSet it learns of each poll.
type unreliable struct {
	random *rng.Source
	// reach is the size of an error over σ², and miss that of the current poll's.
	p, reach, miss float64
	polls          int
}

// newUnreliable takes the largest l_f that the theorems allow at some odds v/(1-v).
func newUnreliable(random *rng.Source, p, odds float64, bounded bool) *unreliable {
	u := &unreliable{random: random, p: p, reach: math.Inf(1)}
	if bounded {
		u.reach = largestDeviation(p, odds) / math.Sqrt(1-p)
	}
	return u
}

var bothWays = []solver.Direction{
	{Parts: []solver.Part{{Values: []float64{1}}}, Scale: 1}, {Parts: []solver.Part{{Values: []float64{1}}}, Scale: -1},
}

func (u *unreliable) Draw(_ []float64, sigma float64, _ uint64) []solver.Direction {
	u.polls++
	u.miss = 0
	if u.random.Float64() >= u.p {
		u.miss = u.reach * sigma * sigma
	}
	return bothWays
}

func (*unreliable) Visit(int) {}

// step is Algorithm 3. It returns the move, or 0 if the step size has collapsed.
func (u *unreliable) step(t *trial, sigma, largest, forcing float64, rise func(move float64) float64) float64 {
	const collapsed = 1e-150 // below this σ² underflows
	problem := solver.Problem{Polls: u, Func: func(move []float64) float64 {
		if move[0] == 0 {
			return 0
		}
		change := rise(move[0])
		return change - math.Copysign(u.miss, change) // an infinite value fails its trial
	}}
	search := solver.Search{Step: sigma, MaxStep: largest, MinStep: collapsed, Forcing: forcing, Gamma: gamma}
	result, err := solver.Step(t.ctx, problem, []float64{0}, solver.Settings{Search: search})
	if t.account(result, err) != nil {
		return 0
	}
	return result.X[0]
}
