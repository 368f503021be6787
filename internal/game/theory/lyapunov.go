package theory

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/solver"
)

// measureLyapunov follows a noisy run on wavy. From each of its states it
// repeats one iteration many times, and records σ and the mean of -ΔΦ/σ². Its
// value is the least ratio of that mean, less three standard errors, to the bound.
func measureLyapunov(t *trial) error {
	k := newConstants(noisy, false)
	k.noise = 0.1
	v := k.odds / (1 + k.odds)
	phi := func(x []float64, sigma float64) float64 { return float64(v*wavy.value(x)) + float64((1-v)*sigma*sigma) }
	bound := k.pF * (1 - v) * shrink / 2

	x, search := t.start(2, 5), k.search()
	t.value, search.Iterations = math.Inf(1), 1
	for search.Step > 0.005 {
		var next solver.Result
		decreases := make([]float64, t.Replicates)
		for i := range decreases {
			var err error
			next, err = t.minimize(k.problem(wavy), x, search, nil)
			if err != nil {
				return err
			}
			decreases[i] = (phi(x, search.Step) - phi(next.X, next.Step)) / portable.Square(search.Step)
		}
		mean := stats.Mean(decreases)
		t.value = min(t.value, (mean-3*stats.StdDev(decreases)/math.Sqrt(float64(t.Replicates)))/bound)
		t.record(search.Step, mean, bound, t.evaluations)
		x, search.Step = next.X, next.Step
	}
	return nil
}

// measureUnsuccessful records C‖∇f‖ and σ at each unsuccessful step on wavy.
// Its value is the least σ/(C‖∇f‖). Lemma 4 assumes accurate estimates, so the
// noise is the worst that they allow: errors of ±ε_f·σ².
func measureUnsuccessful(t *trial) error {
	k := newConstants(t.variant, false)
	x := t.start(2, 5)
	search := k.search()
	problem := solver.Problem{Func: wavy.value}
	sigma := search.Step
	search.Sampling, search.MinStep = (solver.Sampling{}), 1e-5
	if t.variant == noisy {
		problem = solver.Problem{Sample: func(x []float64, seed uint64) float64 {
			return wavy.value(x) + math.Copysign(k.epsF*sigma*sigma, rng.New(seed).Between(-1, 1))
		}}
	}
	t.value = math.Inf(1)
	_, err := t.minimize(problem, x, search, func(s solver.State) bool {
		if least := k.lemma4(wavy) * wavy.slope(s.X); !s.Moved {
			t.value = min(t.value, sigma/least)
			t.record(least, sigma, least, s.Evaluations)
		}
		sigma = s.Step
		return false
	})
	return err
}
