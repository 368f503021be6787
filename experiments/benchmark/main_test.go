package main

import (
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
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

func TestKnownAnswersHaveNoRegret(t *testing.T) {
	answers := map[string][]float64{
		"L2": {0, 0, 0}, "L3": {10}, "L4": {7.0441463338}, "L5": {0.5, 0.25}, "bertsimas": {-0.18129, 0.29157},
		"adolphs": {-50.0 / 27},
	}
	for _, p := range gameProblems() {
		x, tolerance := answers[p.name], 1e-9
		if x == nil {
			x = slices.Repeat([]float64{1}, len(p.x.Lower))
		}
		if p.name == "bertsimas" {
			tolerance = 5e-4 // its answer has five decimals
		}
		if regret := p.regret(x); !(math.Abs(regret) <= tolerance) {
			t.Errorf("%s has the regret %v at its answer", p.name, regret)
		}
	}
}

// Sampling one variable of y at a time finds the maximum, since each problem is separable in y or small.
func TestWorstIsTheMaximum(t *testing.T) {
	random := rng.New(1)
	for _, p := range problems() {
		if p.name == "rotated10" { // no axis leads along its ridges; TestRotatedHasItsWorstCaseHalfway covers it
			continue
		}
		for range 3 {
			x := uniform(p.x, random)
			y := uniform(p.y, random)
			for i := range 4000 * len(y) {
				k, other := i%len(y), slices.Clone(y)
				other[k] = uniform(p.y, random)[k]
				if len(y) == 2 && i%3 == 0 {
					other = uniform(p.y, random)
				}
				if p.f(x, other) > p.f(x, y) {
					y = other
				}
			}
			found, worst := p.f(x, y), p.worst(x)
			if found > worst+1e-9 || found < worst-0.005*(1+math.Abs(worst)) || p.regret(x) < 0 {
				t.Errorf("%s at %v: sampling finds %v, but worst says %v", p.name, x, found, worst)
			}
		}
	}
}

func TestRotatedHasItsWorstCaseHalfway(t *testing.T) {
	p := rotated(10)
	random := rng.New(1)
	x := uniform(p.x, random)
	var halfway []float64
	for _, v := range x {
		halfway = append(halfway, (v-1)/2)
	}
	if p.f(x, halfway) != p.worst(x) || p.f(x, uniform(p.y, random)) >= p.worst(x) {
		t.Errorf("the value halfway is %v, and the worst case %v", p.f(x, halfway), p.worst(x))
	}
}

func TestACandidateThatDoesNotExistIsRefused(t *testing.T) {
	s := defaults()
	s.Candidate = 99
	if _, err := s.Plan(1, io.Discard); err == nil || !strings.Contains(err.Error(), "from 0 to 7") {
		t.Errorf("got %v", err)
	}
}
