package main

import (
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/study/ganreport/ganreporttest"
)

type (
	row     = harnesstest.Row
	doctors = []harnesstest.Doctor
)

var when = harnesstest.If

// penalised raises a column by so much, give or take a scatter, in the runs that have an ℓ2 penalty.
func penalised(column string, by, scatter float64) harnesstest.Doctor {
	return func(r row) { r.Set(column, when(r.Is("l2", "0"), 0.4, 0.4+by+scatter*r.Sign("seed"))) }
}

func endsAt(distance, scatter float64) harnesstest.Doctor {
	return func(r row) { r.Set("hellinger", distance+scatter*r.Sign("seed")) }
}

func TestExperiment(t *testing.T) {
	blurredButEven := func(r row) {
		r.Set("imbalance", 0.05+0.001*r.Number("seed"))
		r.Set("modes", when(r.Is("l2", "0"), 7, 2))
	}
	oneValueHelps := func(r row) {
		r.Set("hellinger", when(r.Is("l2", "0.001"), 0.3, when(r.Is("l2", "0"), 0.4, 0.6))+0.001*r.Number("seed"))
	}
	harnesstest.Check(t, func() harness.Experiment {
		return defaults()
	}, "method=ds,variant=default,seed=1", append(ganreporttest.Rules,
		harnesstest.Rule{
			Claim: "even spread", Holds: endsAt(0.78, 0.001), Fails: doctors{endsAt(0.84, 0.001)},
			Open: endsAt(0.78, 0.1),
		},
		harnesstest.Rule{
			Claim: "Over a wide range", Holds: penalised("hellinger", 0.05, 0.01),
			Fails: doctors{penalised("hellinger", 0.15, 0.01)}, Open: penalised("hellinger", 0.1, 0.1),
		},
		harnesstest.Rule{
			Claim: "collapses modes", Holds: penalised("imbalance", 0.15, 0.01), Fails: doctors{blurredButEven},
			Open: penalised("imbalance", 0.1, 0.1),
		},
		harnesstest.Rule{
			Claim: "helps convergence", Holds: oneValueHelps, Fails: doctors{penalised("hellinger", 0.01, 0.01)},
			Open: penalised("hellinger", 0, 0.1),
		},
		harnesstest.Rule{Claim: "finds the projection's sharpness", Holds: func(r row) {
			r.Set("sharpness", 300)
		}, Fails: doctors{
			func(r row) { r.Set("sharpness", r.Number("start")) },
			func(r row) { r.Set("sharpness", 500) },
		}},
	)...)
}
