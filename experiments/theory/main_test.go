package main

import (
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

type (
	row     = harnesstest.Row
	doctors = []harnesstest.Doctor
)

var when = harnesstest.If

// grows makes the iterations a function of ε, far below the bounds of Theorems 5 and 6.
func grows(iterations func(eps float64) float64) harnesstest.Doctor {
	return func(r row) { r.Set("y", iterations(r.Number("x"))) }
}

func power(a float64) harnesstest.Doctor {
	return grows(func(eps float64) float64 { return math.Pow(eps, -a) })
}

// accurate makes every search for y meet the condition of Theorem 7.
func accurate(doctor harnesstest.Doctor) harnesstest.Doctor {
	return func(r row) {
		r.Set("inner_accuracy", 0.5)
		doctor(r)
	}
}

func pastTheBound(r row) { r.Set("bound", 0.9*r.Number("y")) }

// allButOneFail is how the tables look if those runs never converge.
func allButOneFail(r row) {
	if r.Is("seed", "0") {
		return
	}
	r.SetText("status", results.Failed)
	if r.Table == "curves" {
		r.Remove()
	}
}

func oneRunMissesAnEpsilon(r row) {
	if r.Table == "curves" && r.Is("seed", "3") && r.Number("x") < 0.021 {
		r.Remove()
	}
}

// times sets each measure to a multiple of its bound, and each run's least ratio to that multiple.
func times(k float64) harnesstest.Doctor {
	return func(r row) {
		r.Set("y", k*r.Number("bound"))
		r.Set("value", k)
	}
}

func only(study string, k float64) harnesstest.Doctor {
	return func(r row) { times(when(r.Is("study", study), k, 1.1))(r) }
}

func costs(spanning, random float64) harnesstest.Doctor {
	return func(r row) { r.Set("y", math.Pow(r.Number("x"), when(r.Is("case", "spanning"), spanning, random))) }
}

// missing lets every run of one case miss its ε, and no other.
func missing(name string) harnesstest.Doctor {
	return func(r row) { r.Set("y", when(r.Is("case", name), math.NaN(), 1)) }
}

var rules = []harnesstest.Rule{
	{Claim: "walk", Holds: times(1), Fails: doctors{times(0.9), allButOneFail}},
	{
		Claim: "proof", Holds: times(1.1),
		Fails: doctors{only("lyapunov", 0.9), only("unsuccessful", 0.9), allButOneFail},
	},
	{
		Claim: "nonconvex", Holds: power(1.9),
		Fails: doctors{power(2.2), pastTheBound, allButOneFail, oneRunMissesAnEpsilon},
	},
	{Claim: "pl", Holds: grows(func(eps float64) float64 { return 5 - 4*math.Log(eps) }), Fails: doctors{
		power(2.0 / 3), power(0.15), pastTheBound, allButOneFail, oneRunMissesAnEpsilon,
	}},
	{
		Claim: "game", Holds: accurate(power(2)),
		Fails: doctors{accurate(power(2.5)), accurate(allButOneFail), accurate(oneRunMissesAnEpsilon)},
	},
	{
		Claim: "stochastic", Holds: times(1),
		Fails: doctors{power(3), allButOneFail, func(r row) { r.Set("y", when(r.Sign("seed") > 0, math.NaN(), 1)) }},
	},
	{Claim: "variance", Holds: missing("unbounded-half"), Fails: doctors{missing("none"), missing("bounded-half")}},
	{Claim: "dimension", Holds: costs(2, 1), Fails: doctors{costs(2, 2), costs(1, 1), allButOneFail}},
}

func TestAnUnmetConditionGivesNoVerdict(t *testing.T) {
	for accuracy, want := range map[float64]report.Verdict{0.9: report.Holds, 1.1: report.NoVerdict} {
		for _, c := range harnesstest.Claims(t, command, func(r row) { r.Set("inner_accuracy", accuracy) }) {
			if c.Name == "game" && c.Verdict != want {
				t.Errorf("with an accuracy of %v times the bound, %q has the verdict %q",
					accuracy, c.Statement, c.Verdict)
			}
		}
	}
}

func TestExperiment(t *testing.T) {
	harnesstest.Check(t, command, "study=game,seed=1", rules...)
}
