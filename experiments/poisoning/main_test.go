package main

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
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
	harnesstest.Check(t, command, "method=ds-metric,seed=1",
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
		harnesstest.Run(t, command, out, args...)
		runs := harnesstest.Table(t, out, "poisoning", "runs.csv")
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

func TestPoisonedRowsCouldStandInTheTable(t *testing.T) {
	random, text := rng.New(1), "children,income,moves\n"
	for range 120 {
		children, income := random.IntN(4), random.Normal()
		text += fmt.Sprintf("%d,%.3f,%t\n", children, income, float64(children)+income > 1.5)
	}
	out := t.TempDir()
	harnesstest.Run(t, command, out, "-quick", "-format", "svg", "-only", "method=ds,share=0.1,seed=0",
		"-data", harnesstest.Write(t, "homes.csv", text), "-export", out)
	for _, children := range harnesstest.Table(t, out, "ds_0.1_0_table.csv").Floats("children") {
		if children < 0 || children != math.Round(children) {
			t.Fatalf("a row has %v children", children)
		}
	}
	if runs := harnesstest.Table(t, out, "poisoning", "runs.csv"); !(runs.Mean("loss") > runs.Mean("clean_loss")) {
		t.Errorf("the attack does no harm: %q", runs.Records())
	}
}
