package theory

import (
	"errors"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// The three studies of rates record ε, the polls until the gradient's norm is
// at most ε, and the theorem's bound on those. Their value is the last count of polls.

// accuracies returns values of ε that fall from first, and would reach last at the seventh.
func (t *trial) accuracies(first, last float64) []float64 {
	all := make([]float64, t.Accuracies)
	for i := range all {
		all[i] = first * portable.Pow(last/first, float64(i)/6)
	}
	return all
}

// stoppingTimes runs Algorithm 1 once, and records T_ε for each ε.
func (t *trial) stoppingTimes(k constants, f function, x0, epsilons []float64, bound func(eps float64) float64) error {
	_, err := t.minimize(k.problem(f), x0, k.search(), func(s solver.State) bool {
		for ; len(epsilons) > 0 && f.slope(s.X) <= epsilons[0]; epsilons = epsilons[1:] {
			t.value = float64(s.Iterations)
			t.record(epsilons[0], t.value, bound(epsilons[0]), s.Evaluations)
		}
		return len(epsilons) == 0
	})
	return unreached(err, len(epsilons) == 0)
}

func unreached(err error, reached bool) error {
	if err == nil && !reached {
		return errors.New("the search ended before it reached ε")
	}
	return err
}

// measureNonconvex uses the explicit bound in the proof of Theorem 5.
func measureNonconvex(t *trial) error {
	k := newConstants(t.variant, false)
	x0 := t.start(2, 1)
	return t.stoppingTimes(k, tail, x0, t.accuracies(0.2, 0.002), func(eps float64) float64 {
		return k.theorem5(x0, eps)
	})
}

// measurePL uses the explicit bound in the proof of Theorem 6.
func measurePL(t *trial) error {
	k := newConstants(t.variant, true)
	x0 := t.start(2, 5)
	last := 1e-6
	if t.variant == noisy {
		last = 3e-3 // beyond this the count of oracle calls overflows
	}
	return t.stoppingTimes(k, wavy, x0, t.accuracies(1, last), func(eps float64) float64 {
		halvings := math.Ceil(portable.Log(2*wavy.L*wavy.value(x0)/(eps*eps)) / math.Ln2)
		return 2 * (k.odds +
			9*gamma*gamma/k.c) * halvings / ((float64(2*k.pF) - 1) * shrink * portable.Square(k.lemma4(wavy)) * mu)
	})
}

// The game is tail(x) - wavy(y - sin(x)/4). These are the constants in the proof of
// Theorem 7, with the corrected growth lemma, which doubles each distance from y to
// its maximiser. The proof needs c > D₁ + K for x, and K > 2ε_f.
const (
	l12, l22           = 1.25, 5.0
	l11                = 2.0 // near y's maximum
	lxy                = l12 / mu
	d1                 = l12*lxy + l22/2*lxy*lxy
	d2                 = 2*l12/mu + lxy + 2*l22*lxy/mu
	d3                 = 2/mu + 2*l22/(mu*mu)
	gameForcing, gameK = 10, 0.5
)

// innerAccuracy is the proof's ε_max: the largest gradient that a search for y may leave.
func innerAccuracy(eps float64, forX constants) float64 {
	const slack = gameForcing - gameK - d1
	forX.c = gameForcing
	return eps * forX.lemma4(function{L: l11}) * min(2*slack/d2, (math.Sqrt(d2*d2+4*slack*d3)-d2)/(2*d3))
}

func residual(x, y []float64) (r, cos [2]float64) {
	for i := range r {
		sin, c := portable.SinCos(x[i])
		r[i], cos[i] = y[i]-float64(sin/4), c
	}
	return r, cos
}

func gameValue(x, y []float64) float64 {
	r, _ := residual(x, y)
	return tail.value(x) - wavy.value(r[:])
}

// gameSlope is the larger of the two gradients' norms.
func gameSlope(x, y []float64) float64 {
	r, cos := residual(x, y)
	inX := tail.gradient(x)
	inY := wavy.gradient(r[:])
	for i := range inX {
		inX[i] += float64(inY[i] * cos[i] / 4)
	}
	return max(portable.Norm(inX), portable.Norm(inY))
}

// measureGame runs Algorithm 2 afresh for each ε, since the max player's
// accuracy depends on it. Theorem 7 gives no constant, so the bound is ε⁻²·log(1/ε) itself.
func measureGame(t *trial) error {
	forX := newConstants(t.variant, false)
	forY := newConstants(t.variant, true)
	x0 := t.start(2, 1)
	y0 := t.start(2, 2)
	calls := 0
	const callsPerPoll = 4
	game := solver.Game{Func: func(x, y []float64) float64 { calls++; return gameValue(x, y) }}
	t.inner = 0
	for _, eps := range t.accuracies(0.2, 0.02) {
		allowed := innerAccuracy(eps, forX)
		before := slices.Clone(x0)
		settings := solver.GameSettings{
			Min: forX.search(), Max: forY.search(), Budget: math.MaxInt, Seed: t.random.Uint64(),
			Callback: func(s solver.State) bool {
				r, _ := residual(before, s.Y) // y has answered the x before this one
				t.inner = max(t.inner, wavy.slope(r[:])/allowed)
				copy(before, s.X)
				return gameSlope(s.X, s.Y) <= eps
			},
		}
		// By Lemma 4, a poll that fails at this step size leaves a gradient that is small enough.
		calls = 0
		settings.Min.Forcing = gameForcing
		settings.Max.MinStep = allowed * forY.lemma4(wavy) / gamma
		result, err := solver.MinMax(t.ctx, game, x0, y0, settings)
		if err := t.account(result, err); err != nil {
			return err
		}
		t.value = float64(calls / callsPerPoll)
		t.record(eps, t.value, -portable.Log(eps)/(eps*eps), result.Evaluations)
		if err := unreached(nil, gameSlope(result.X, result.Y) <= eps); err != nil {
			return err
		}
	}
	return nil
}
