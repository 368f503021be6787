package main

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
)

type (
	row     = harnesstest.Row
	doctors = []harnesstest.Doctor
)

var when = harnesstest.If

// leads puts one method ahead of all others in a column, by so much, give or take a scatter. No run has failed.
func leads(method, column string, by, scatter float64) harnesstest.Doctor {
	return func(r row) {
		r.Set(column, when(r.Is("method", method), 0.2, 0.2+by+scatter*r.Sign("replication")))
		r.Set("error_positive", 0.5)
		r.SetText("status", harness.OK)
	}
}

func ahead(by, scatter float64) harnesstest.Doctor {
	return leads("ds", "error", by, scatter)
}

// harms gives each method an error of 0.05 from the usual start, and more from the poor ones.
func harms(ds float64, gda func(r row) float64) harnesstest.Doctor {
	return func(r row) {
		r.SetText("status", harness.OK)
		r.Set("error_positive", 0.5)
		harm := when(r.Is("method", "ds"), ds, gda(r)+0.001*r.Sign("replication"))
		r.Set("error", 0.05+when(r.Is("scale", "1"), 0, harm))
	}
}

func by(harm float64) func(row) float64 { return func(row) float64 { return harm } }

func errorsRule(claim, method string) harnesstest.Rule {
	return harnesstest.Rule{
		Claim: claim, Holds: leads(method, "error", 0.005, 0.001),
		Fails: doctors{leads(method, "error", 0, 0.001), leads(method, "error", -0.005, 0.001)},
		Open:  leads(method, "error", 0.005, 0.05),
	}
}

func objectivesRule(claim, method string) harnesstest.Rule {
	return harnesstest.Rule{
		Claim: claim, Holds: leads(method, "objective", 0.05, 0.001),
		Fails: doctors{leads(method, "objective", -0.1, 0.001)}, Open: leads(method, "objective", 0.02, 0.1),
	}
}

func TestExperiment(t *testing.T) {
	everyLambda := errorsRule("GDA at every λ (", "ds")
	everyLambda.Fails = append(everyLambda.Fails, func(r row) {
		ahead(when(r.Is("lambda", "0.5") || r.Is("lambda", "10"), -0.02, 0.02), 0.001)(r)
	})
	settles := func(epoch func(row) float64) harnesstest.Doctor { return func(r row) { r.Set("settled", epoch(r)) } }
	harnesstest.Check(t, func() harness.Experiment { return defaults() }, "protocol=raw,method=zo-gda,replication=1",
		everyLambda,
		errorsRule("GDA (printed)", "ds"),
		errorsRule("at equal cost", "ds"),
		errorsRule("best tuned", "ds"),
		errorsRule("than without", "ds-metric"),
		objectivesRule("lower objective than the paper's", "ds"),
		objectivesRule("lower objective than Adam", "ds-metric"),
		harnesstest.Rule{
			Claim: "poor initialisations", Holds: harms(0.02, by(0.1)), Fails: doctors{harms(0.1, by(0.1))},
			Open: harms(0, by(0.005)),
		},
		harnesstest.Rule{
			Claim: "a lot faster", Holds: settles(by(500)), Fails: doctors{settles(by(562))},
			Open: settles(func(r row) float64 { return 500 + 100*r.Sign("replication") }),
		},
	)
}

// Direct search beats only the rival that tuning preferred. On the test folds, all others would be chosen.
func TestTheBestBaselineIsChosenWithoutTestFolds(t *testing.T) {
	s := defaults()
	harnesstest.Claims(t, s, func(row) {})
	baselines := slices.DeleteFunc(slices.Clone(s.Methods), func(name string) bool {
		return name == "ds" || name == "ds-metric"
	})
	preferred := map[string]string{}
	for _, p := range s.Protocols {
		preferred[p.Name] = slices.MinFunc(baselines, func(a, b string) int {
			return cmp.Compare(s.Choice(p, a, p.Middle()).Error, s.Choice(p, b, p.Middle()).Error)
		})
	}
	for _, c := range claimsAbout(t, "best tuned", func(r row) {
		ahead(when(r.Is("method", preferred[r.Text("protocol")]), 0.05, -0.05), 0.001)(r)
	}) {
		if c.Verdict != report.Holds {
			t.Errorf("%s: %s, though only rivals that tuning did not prefer are ahead", c.Statement, c.Verdict)
		}
	}
}

func TestTuningIsEqualAndCurrent(t *testing.T) {
	s := defaults()
	table, err := s.Tuning()
	if err != nil {
		t.Fatal(err)
	}
	for key, own := range table.Split("protocol", "method", "lambda") {
		var candidates []string
		for _, c := range methods.Named(key[1]).Candidates(classifier.Traits) {
			candidates = append(candidates, methods.Encode(c))
		}
		chosen := own.Where("chosen", "yes").Floats("error")
		if len(candidates) != 6 || !slices.Equal(own.Strings("settings"), candidates) || len(chosen) != 1 ||
			chosen[0] != slices.Min(own.Floats("error")) {
			t.Errorf("%v: tuning.csv does not choose the best of the method's six candidates; run cmd/tune", key)
		}
	}
}

func TestTheRivalWithoutGradientsGetsAsManyValues(t *testing.T) {
	spent, runs := map[string]float64{}, map[string]float64{}
	harnesstest.Claims(t, defaults(), func(r row) {
		if r.Table == "runs" {
			spent[r.Text("method")] += r.Number("evaluations")
			runs[r.Text("method")]++
		}
	})
	if ratio := spent["zo-gda"] / runs["zo-gda"] / (spent["ds"] / runs["ds"]); !(math.Abs(ratio-1) < 0.03) {
		t.Errorf("zo-gda makes %v times the evaluations of direct search", ratio)
	}
}

func TestThePapersMethodsAreDrawnWithFewerFoldsThanARivalMayRun(t *testing.T) {
	out := t.TempDir()
	const only = "protocol=raw,lambda=0.05,method=ds|zo-gda"
	harnesstest.Run(t, defaults(), out, "-quick", "-only", only, "-format", "svg")
	if !strings.Contains(harnesstest.Read(t, out, "replication", "replications.svg"), ">direct search<") {
		t.Error("the figure of the replications leaves out direct search")
	}
}
