package main

import (
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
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
		r.SetText("status", results.OK)
	}
}

// harms gives each method an error of 0.05 from the usual start, and more from the poor ones.
func harms(ds, gda, scatter float64) harnesstest.Doctor {
	return func(r row) {
		r.SetText("status", results.OK)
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

// wins puts direct search ahead in so many tenths of the configurations. GDA learns in all.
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
	harnesstest.Check(t, command, "protocol=standardized,method=zo-gda,replication=1",
		everyLambda,
		errorsRule("equal"),
		harnesstest.Rule{
			Claim: "grid", Holds: wins(9), Fails: doctors{wins(7)}, Open: neverLearns,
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
	for _, c := range harnesstest.Claims(t, command, func(r row) {
		if r.Is("method", "gda") {
			r.SetText("status", results.Diverged)
		}
	}) {
		if strings.HasPrefix(c.Name, "lower") && !strings.Contains(c.Finding, "diverged") {
			t.Errorf("%s: %s. %s", c.Statement, c.Verdict, c.Finding)
		}
	}
}

func TestTuningIsEqualAndCurrent(t *testing.T) {
	design, err := defaults().Design(1, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	trials := map[tuning.Key]int{}
	for _, p := range study.Problems(design.Series(nil)) {
		rows := tuning.Committed().Of(p.Key)
		if len(p.Candidates) == 1 {
			continue
		}
		if len(rows) != len(p.Candidates) || !p.Usual || !rows[slices.Clone(rows).Choose()].Chosen {
			t.Fatalf("%v: the table does not choose the best of the method's candidates; run cmd/tune", p.Key)
		}
		for i, c := range p.Candidates {
			if rows[i].Settings != methods.Encode(c) {
				t.Errorf("%v: candidate %d is stale; run cmd/tune", p.Key, i)
			}
			trials[p.Key] += rows[i].Trials
		}
	}
	for key, n := range trials {
		ds := tuning.Key{Problem: key.Problem, Method: "ds", Lambda: key.Lambda}
		if methods.Named(key.Method).Role != methods.Ours && n < trials[ds] {
			t.Errorf("%v has %d trials, and direct search %d", key, n, trials[ds])
		}
	}
}

func TestTheBaselineWithoutGradientsGetsAsManyValues(t *testing.T) {
	spent := map[string][]float64{}
	harnesstest.Claims(t, command, func(r row) {
		if r.Table == "runs" && r.Is("protocol", "standardized") {
			spent[r.Text("method")] = append(spent[r.Text("method")], r.Number("evaluations"))
		}
	})
	if ratio := stats.Mean(spent["zo-gda"]) / stats.Mean(spent["ds"]); !(ratio > 0.97) {
		t.Errorf("zo-gda makes %v times the evaluations of direct search", ratio)
	}
}

func TestFlagsRunOneConfigurationAlone(t *testing.T) {
	out := t.TempDir()
	harnesstest.Run(t, command, out, "-quick", "-scaling", "unit-range", "-slope", "0.2", "-format", "svg")
	names := harnesstest.Table(t, out, "replication", "readings.csv").Distinct("reading")
	if len(names) != 1 || !strings.Contains(names[0], "unit-range") || !strings.Contains(names[0], "0.2") {
		t.Errorf("the configurations are %q", names)
	}
}

// The variance of the mean of 50 gaps is s²(1/50 + 1/9), and the quantile of t with 49 degrees of freedom 2.0096.
func TestIntervalsHaveNadeauAndBengiosCorrection(t *testing.T) {
	contrasts := harnesstest.Report(t, command, func(r row) {
		r.Set("error", when(r.Is("method", "ds"), 0.2+0.01*r.Sign("fold"), 0.2))
	}).Contrasts
	i := slices.IndexFunc(contrasts, func(c report.Contrast) bool { return c.Baseline == "gda" })
	want := 2.0096 * 0.01 * math.Sqrt(50.0/49*(1.0/50+1.0/9))
	if got := contrasts[i]; got.Runs != 50 || math.Abs(got.Gap.High-want) > 1e-6 {
		t.Errorf("got %+v, want the upper end %v", got, want)
	}
}
