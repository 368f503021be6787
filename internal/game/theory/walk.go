package theory

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/solver"
)

// walk runs Algorithm 1 down a slope on which every accurate poll succeeds.
// With chance 1-p a poll's estimates are useless, and it fails. visit gets the
// position after each step: how often γ divides σ_max to give σ.
func (t *trial) walk(steps int, visit func(position int)) error {
	p := results.Parse(t.variant)
	problem := solver.Problem{Sample: func(x []float64, seed uint64) float64 {
		if rng.New(seed).Float64() < p {
			return -x[0]
		}
		return 0
	}}
	search := solver.Search{
		MaxStep: 1, MinStep: 1e-300, Forcing: 1e-3, Gamma: gamma, Iterations: steps,
		Sampling: solver.Sampling{Sharing: solver.PerPoll},
	}
	_, err := t.minimize(problem, []float64{0}, search, func(s solver.State) bool {
		_, exponent := math.Frexp(s.Step)
		visit(1 - exponent)
		return false
	})
	return err
}

// confinement is the lemma's lower bound on the chance that n steps stay within [0, k].
func confinement(p float64, n, k int) float64 {
	return portable.Pow(1-portable.Pow((1-p)/p, float64(k+1)), float64(n))
}

// measureWalk records, for each k, the share of walks that stay within [0, k].
// Its value is the mean of their deepest positions.
func measureWalk(t *trial) error {
	var within [31]float64
	for range t.Walks {
		deepest := 0
		if err := t.walk(t.Steps, func(position int) { deepest = max(deepest, position) }); err != nil {
			return err
		}
		t.value += float64(deepest) / float64(t.Walks)
		for k := deepest; k < len(within); k++ {
			within[k]++
		}
	}
	for k, count := range within {
		t.record(float64(k), count/float64(t.Walks), confinement(results.Parse(t.variant), t.Steps, k), t.evaluations)
	}
	return nil
}

// measurePath records the positions of one short walk. Its value is the deepest.
func measurePath(t *trial) error {
	t.record(0, 0, math.NaN(), 0)
	return t.walk(120, func(position int) {
		t.value = max(t.value, float64(position))
		t.record(float64(len(t.curve)), float64(position), math.NaN(), 3*len(t.curve))
	})
}
