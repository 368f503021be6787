package theory

import (
	"math"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/solver"
)

// measureDimension records n, and the evaluations that shrink the gradient of
// ‖x‖² a thousandfold. Its value is the last of those counts.
func measureDimension(t *trial) error {
	search := solver.Search{Gamma: gamma, Forcing: 1e-3}
	if t.variant == "random" {
		search.Directions = solver.RandomSphere
	}
	for n := 2; n <= t.Dimension; n *= 2 {
		result, err := t.minimize(solver.Problem{Func: func(x []float64) float64 {
			return portable.Dot(x, x)
		}}, t.start(n, 1), search,
			func(s solver.State) bool { return s.Value <= 1e-6 })
		if err := unreached(err, result.Status == solver.Stopped); err != nil {
			return err
		}
		t.value = float64(result.Evaluations)
		t.record(float64(n), t.value, math.NaN(), result.Evaluations)
	}
	return nil
}

// measureSampling records oracle calls and f - f* on wavy, with σ_f = 1. The
// case is the fixed batch, or "growing". Its value is the factor by which the
// geometric mean of f - f* falls over the last three decades of calls.
func measureSampling(t *trial) error {
	k := newConstants(noisy, false)
	k.noise = 1
	search, last := k.search(), 1e12
	if batch, err := strconv.Atoi(t.variant); err == nil {
		search.Sampling = solver.Sampling{Batch: batch}
		search.MinStep = 1e-300
		last = 1e6 * float64(batch)
	}
	x := t.start(2, 5)
	gap, due := wavy.value(x), 100.0
	var logs []float64
	_, err := t.minimize(k.problem(wavy), x, search, func(s solver.State) bool {
		for ; due < float64(s.Evaluations) && due <= 1.01*last; due *= math.Sqrt(10) {
			t.record(due, gap, math.NaN(), int(math.Round(due)))
			logs = append(logs, portable.Log(gap))
		}
		gap = wavy.value(s.X)
		return due > 1.01*last
	})
	if err := unreached(err, due > 1.01*last); err != nil {
		return err
	}
	t.value = portable.Exp(stats.Mean(logs[len(logs)-9:][:3]) - stats.Mean(logs[len(logs)-3:]))
	return nil
}
