package main

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/results"
)

// falls lowers every accuracy by so much, give or take a scatter.
func falls(by, scatter float64) harnesstest.Doctor {
	return func(r harnesstest.Row) {
		r.Set("clean_accuracy", 0.9)
		r.Set("accuracy", 0.9-by+scatter*r.Sign("seed"))
	}
}

// reaches gives every other method a share of GDA's rise in the loss, give or take a scatter.
func reaches(share, scatter float64) harnesstest.Doctor {
	return func(r harnesstest.Row) {
		r.Set("clean_loss", 1)
		r.Set("loss", 1+harnesstest.If(r.Is("method", "gda"), 1, share+scatter*r.Sign("seed")))
	}
}

func TestExperiment(t *testing.T) {
	type doctors = []harnesstest.Doctor
	harnesstest.Check(t, func() harness.Experiment { return defaults() }, "method=ds-metric,seed=1",
		harnesstest.Rule{
			Claim: "harms", Holds: falls(0.12, 0.001), Fails: doctors{falls(0.08, 0.001)},
			Open: falls(0.12, 0.1),
		},
		harnesstest.Rule{
			Claim: "gradients", Holds: reaches(0.95, 0.001), Fails: doctors{reaches(0.85, 0.001)},
			Open: reaches(0.95, 0.2),
		},
	)
}

func TestExportedRowsGiveTheReportedLoss(t *testing.T) {
	for _, source := range [][]string{nil, {"-data", "../../data/wdbc.csv"}} {
		out := t.TempDir()
		export := filepath.Join(out, "rows")
		args := append([]string{"-quick", "-only", "method=ds,share=0.1,seed=1", "-export", export}, source...)
		harnesstest.Run(t, defaults(), out, args...)
		runs, err := results.Decode([]byte(harnesstest.Read(t, out, "poisoning", "runs.csv")), []string{"loss"})
		if err != nil {
			t.Fatal(err)
		}
		table, err := data.ReadFile(filepath.Join(export, "ds_0.1_1.csv"), data.Options{Label: "label", Positive: "1"})
		if err != nil {
			t.Fatal(err)
		}
		rows := poisoning.Sample{Rows: table.Rows, Positive: table.Positive}
		got := poisoning.Task{Train: rows, Test: rows, Intercept: source != nil}.Retrain(t.Context(), nil).Loss
		if want := runs.Floats("loss")[0]; math.Abs(got-want) > 1e-8 {
			t.Errorf("%v: the exported rows give %v, and runs.csv says %v", source, got, want)
		}
	}
}

func TestAnExportNamesTheColumnsThatCannotHoldItsValues(t *testing.T) {
	table := data.Table{Features: []string{"count", "change"}, Rows: [][]float64{{0, -0.5}, {3, 2.5}}}
	task := poisoning.Task{Order: []int{0, 1}, Poisoned: 1}
	task.Scaling.Unit = []float64{1, 1}
	for shift, want := range map[float64]int{-1: 1, -0.5: 2, 1: 0} {
		breaches := map[string]bool{}
		noteBreaches(breaches, table, task, []float64{shift, shift})
		if len(breaches) != want || breaches["count has negative values"] != (shift < 0) {
			t.Errorf("a shift of %v gives %v", shift, breaches)
		}
	}
}
