package main

import (
	"io"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
)

type (
	row     = harnesstest.Row
	doctors = []harnesstest.Doctor
)

var when = harnesstest.If

func TestExperiment(t *testing.T) {
	harnesstest.Check(t, command, "problem=L4,seed=1",
		harnesstest.Rule{
			Claim: "accurate", Holds: regret(1e-7), Fails: doctors{regret(1e-5), oneProblem("adolphs", 0.002)},
		},
		harnesstest.Rule{Claim: "unbeaten", Holds: regret(0.5), Fails: doctors{oneProblem("chain20", 2)}},
		harnesstest.Rule{Claim: "saddles", Holds: left(2.9), Fails: doctors{left(3.1)}},
	)
}

func left(untuned float64) harnesstest.Doctor {
	return func(r row) { r.Set("left", when(r.Is("method", "ds-untuned") && r.Is("variables", "10"), untuned, 1)) }
}

// regret sets that of the global method. Every baseline has 1.
func regret(global float64) harnesstest.Doctor {
	return func(r row) { r.Set("regret", when(r.Is("method", "global"), global, 1)) }
}

func oneProblem(name string, global float64) harnesstest.Doctor {
	return func(r row) { regret(when(r.Is("problem", name), global, 0))(r) }
}

func TestACandidateThatDoesNotExistIsRefused(t *testing.T) {
	var stderr strings.Builder
	code := command.Run(t.Context(), []string{"-candidate", "99"}, io.Discard, &stderr)
	if code != 2 || !strings.Contains(stderr.String(), "from 0 to 7") {
		t.Errorf("exit %d: %s", code, &stderr)
	}
}
