package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

type (
	row     = harnesstest.Row
	doctors = []harnesstest.Doctor
)

var when = harnesstest.If

// leads puts direct search ahead of all others, by so much, give or take a scatter. No run has failed.
func leads(by, scatter float64) harnesstest.Doctor {
	return func(r row) {
		r.Set("error", when(r.Is("method", "ds"), 0.2, 0.2+by+scatter*r.Sign("replication")))
		r.Set("error_positive", 0.5)
		r.SetText("status", harness.OK)
	}
}

// harms gives each method an error of 0.05 from the usual start, and more from the poor ones.
func harms(ds, gda, scatter float64) harnesstest.Doctor {
	return func(r row) {
		r.SetText("status", harness.OK)
		r.Set("error_positive", 0.5)
		harm := when(r.Is("method", "ds"), ds, gda+scatter*r.Sign("replication"))
		r.Set("error", 0.05+when(r.Is("scale", "1"), 0, harm))
	}
}

func errorsRule(claim string) harnesstest.Rule {
	return harnesstest.Rule{
		Claim: claim, Holds: leads(0.005, 0.001),
		Fails: doctors{leads(0, 0.001), leads(-0.005, 0.001)},
		Open:  leads(0.005, 0.05),
	}
}

// wins puts direct search ahead in so many tenths of the readings. GDA learns in all.
func wins(tenths int) harnesstest.Doctor {
	numbers := map[string]int{}
	return func(r row) {
		if _, seen := numbers[r.Text("reading")]; !seen {
			numbers[r.Text("reading")] = len(numbers)
		}
		r.Set("train_error", 0.05)
		leads(when(numbers[r.Text("reading")]%10 < tenths, 0.01, 0), 0)(r)
	}
}

func TestExperiment(t *testing.T) {
	everyLambda := errorsRule("lower")
	everyLambda.Fails = append(everyLambda.Fails, func(r row) {
		leads(when(r.Is("lambda", "10"), -0.02, 0.02), 0.001)(r)
	})
	settles := func(epoch, scatter float64) harnesstest.Doctor {
		return func(r row) { r.Set("settled", epoch+scatter*r.Sign("replication")) }
	}
	gapOf := func(metric, scatter float64) harnesstest.Doctor {
		return func(r row) {
			r.Set("gap", when(r.Is("method", "ds-metric"), metric+scatter*r.Sign("replication"), 0.1))
		}
	}
	neverLearns := func(r row) {
		wins(10)(r)
		r.Set("train_error", 0.3)
	}
	harnesstest.Check(t, func() harness.Experiment { return defaults() }, "protocol=raw,method=zo-gda,replication=1",
		everyLambda,
		errorsRule("equal"),
		harnesstest.Rule{
			Claim: "readings", Holds: wins(9), Fails: doctors{wins(7)}, Open: neverLearns,
		},
		harnesstest.Rule{
			Claim: "starts", Holds: harms(0.02, 0.1, 0.001), Fails: doctors{harms(0.1, 0.1, 0.001)},
			Open: harms(0.1, 0.11, 0.05),
		},
		harnesstest.Rule{
			Claim: "settles", Holds: settles(900, 10), Fails: doctors{settles(1100, 10)}, Open: settles(1000, 100),
		},
		harnesstest.Rule{
			Claim: "metric", Holds: gapOf(0.05, 0.001), Fails: doctors{gapOf(0.2, 0.001)}, Open: gapOf(0.1, 0.05),
		},
	)
}

func TestABaselineThatAlwaysDivergedIsAFindingAndNoVerdict(t *testing.T) {
	for _, c := range harnesstest.Claims(t, defaults(), func(r row) {
		if r.Is("method", "gda") {
			r.SetText("status", harness.Diverged)
		}
	}) {
		if strings.HasPrefix(c.Name, "lower") && !strings.Contains(c.Finding, "diverged") {
			t.Errorf("%s: %s. %s", c.Statement, c.Verdict, c.Finding)
		}
	}
}

func TestTuningIsEqualAndCurrent(t *testing.T) {
	table, s := tuning.Committed("classifier"), defaults()
	for _, p := range s.Headline() {
		for _, lambda := range p.Lambdas {
			trials := map[string]int{}
			for _, name := range classification.Contenders {
				key := tuning.Key{Problem: p.Name, Method: name, Lambda: lambda}
				trials[name] = table.Trials(key)
				chosen, _ := table.Chosen(key, tuning.BestLoss)
				for i, c := range methods.Named(name).Candidates(classifier.Traits) {
					if row := table.Of(key)[i]; row.Settings != methods.Encode(c) || row.Loss < chosen.Loss {
						t.Errorf("%v: the table does not choose the best of the method's candidates; run cmd/tune", key)
					}
				}
			}
			if trials["ds"] == 0 || trials["ds"] != trials["gda"] {
				t.Errorf("%s, λ = %v: the trials are %v", p.Name, lambda, trials)
			}
		}
	}
}

func TestTheRivalWithoutGradientsGetsAsManyValues(t *testing.T) {
	spent := map[string][]float64{}
	harnesstest.Claims(t, defaults(), func(r row) {
		if r.Table == "runs" && r.Is("protocol", "standardized") {
			spent[r.Text("method")] = append(spent[r.Text("method")], r.Number("evaluations"))
		}
	})
	if ratio := stats.Mean(spent["zo-gda"]) / stats.Mean(spent["ds"]); !(ratio > 0.97) {
		t.Errorf("zo-gda makes %v times the evaluations of direct search", ratio)
	}
}

func TestFlagsRunOneReadingAlone(t *testing.T) {
	out := t.TempDir()
	harnesstest.Run(t, defaults(), out, "-quick", "-scaling", "unit-range", "-slope", "0.2")
	rows, err := results.Decode([]byte(harnesstest.Read(t, out, "replication", "readings.csv")), []string{"reading"})
	names := rows.Distinct("reading")
	if err != nil || len(names) != 1 || !strings.Contains(names[0], "unit-range") ||
		!strings.Contains(names[0], "0.2") {
		t.Errorf("the readings are %q; %v", names, err)
	}
}

func TestTheObjectivesTableHasTheSettingsThatWereTunedForIt(t *testing.T) {
	s := defaults()
	plan, err := s.Plan(1, io.Discard)
	runs := slices.Collect(harness.Each(plan))
	if err != nil {
		t.Fatal(err)
	}
	differ := false
	for _, p := range s.Protocols {
		key := tuning.Key{Problem: p.Name, Method: "ds", Lambda: p.Middle()}
		byError, _ := tuning.Committed("classifier").Chosen(key, tuning.BestLoss)
		want, _ := tuning.Committed("classifier").Chosen(key, tuning.LeastObjective)
		differ = differ || want.Settings != byError.Settings
		own := fmt.Sprintf("protocol=%s,method=ds,lambda=%v,", p.Name, p.Middle())
		i := slices.IndexFunc(runs, func(r harness.Run) bool {
			return r.Table == "objectives" && strings.Contains(r.Key.String(), own)
		})
		if i < 0 || !strings.Contains(runs[i].Recipe, want.Settings) {
			t.Errorf("%s does not run with %s", own, want.Settings)
		}
	}
	if !differ {
		t.Error("both goals choose the same settings, so this test shows nothing")
	}
}

func TestEachPoorStartIsJudgedAlone(t *testing.T) {
	want := map[string]report.Verdict{"starts 10": report.Holds, "starts 100": report.Fails}
	for _, c := range harnesstest.Claims(t, defaults(),
		func(r row) { harms(when(r.Is("scale", "10"), 0, 0.3), 0.3, 0.001)(r) }) {
		if c.Verdict == want[c.Name] {
			delete(want, c.Name)
		}
	}
	if len(want) > 0 {
		t.Errorf("these verdicts are missing: %v", want)
	}
}
