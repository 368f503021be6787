package main

import (
	"io"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
)

type (
	row     = harnesstest.Row
	doctors = []harnesstest.Doctor
)

var when = harnesstest.If

func TestExperiment(t *testing.T) {
	harnesstest.Check(t, func() harness.Experiment { return defaults() }, "problem=L4,seed=1",
		harnesstest.Rule{
			Claim: "solves the eight", Holds: regret(1e-7), Fails: doctors{regret(1e-5), oneProblem("adolphs", 0.002)},
		},
		harnesstest.Rule{Claim: "as well as Reckless", Holds: regret(1e-9), Fails: doctors{oneProblem("L4", 0.001)}},
		harnesstest.Rule{Claim: "o baseline beats", Holds: regret(0.5), Fails: doctors{oneProblem("chain20", 2)}},
	)
}

// regret sets that of the global method. Every baseline has 1.
func regret(global float64) harnesstest.Doctor {
	return func(r row) { r.Set("regret", when(r.Is("method", "global"), global, 1)) }
}

func oneProblem(name string, global float64) harnesstest.Doctor {
	return func(r row) { regret(when(r.Is("problem", name), global, 0))(r) }
}

func TestACandidateThatDoesNotExistIsRefused(t *testing.T) {
	s := defaults()
	s.Candidate = 99
	if _, err := s.Plan(1, io.Discard); err == nil || !strings.Contains(err.Error(), "from 0 to 7") {
		t.Errorf("got %v", err)
	}
}
