package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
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

// atPenalty raises a column by so much, give or take a scatter, in the runs with some values of ℓ2.
func atPenalty(column string, by, scatter float64, values ...string) harnesstest.Doctor {
	return func(r row) {
		r.Set(column, when(slices.Contains(values, r.Text("l2")), 0.4+by+scatter*r.Sign("seed"), 0.4))
	}
}

func endsAt(filled, distance, scatter float64) harnesstest.Doctor {
	return func(r row) {
		r.Set("filled", filled)
		r.Set("hellinger", distance+scatter*r.Sign("seed"))
	}
}

// fall makes both distances fall by so much, give or take a scatter, from the start of each curve to the end.
func fall(by, scatter float64) harnesstest.Doctor {
	return func(r row) {
		for _, column := range []string{"hellinger", "mmd"} {
			r.Set(column, when(strings.HasSuffix(r.Table, "runs"), 0.5, 0.5+by+scatter*r.Sign("seed")))
		}
	}
}

func behind(by, scatter float64) harnesstest.Doctor {
	return func(r row) { r.Set("hellinger", when(r.Is("method", "ds"), 0.3+by+scatter*r.Sign("seed"), 0.3)) }
}

func TestExperiment(t *testing.T) {
	sweepRule := func(claim, column string, holds, fails float64, values ...string) harnesstest.Rule {
		return harnesstest.Rule{
			Claim: claim, Holds: atPenalty(column, holds, 0.001, values...),
			Fails: doctors{atPenalty(column, fails, 0.001, values...)}, Open: atPenalty(column, holds, 0.2, values...),
		}
	}
	harnesstest.Check(t, func() harness.Experiment { return defaults() }, "method=ds,variant=default,seed=1",
		harnesstest.Rule{
			Claim: "learns", Holds: endsAt(7, 0.78, 0.001),
			Fails: doctors{endsAt(7, 0.99, 0.001), endsAt(6, 0.3, 0.001)},
			Open:  endsAt(7, 0.85, 0.2),
		},
		harnesstest.Rule{Claim: "falls", Holds: fall(0.2, 0.01), Fails: doctors{fall(-0.2, 0.01)}, Open: fall(0, 0.1)},
		harnesstest.Rule{
			Claim: "rivals", Holds: behind(0.08, 0.002), Fails: doctors{behind(0.12, 0.002)}, Open: behind(0.08, 0.1),
		},
		sweepRule("l2 helps", "hellinger", 0.05, 0, "0"),
		sweepRule("l2 collapses", "imbalance", 0.15, 0.05, "100"),
		sweepRule("l2 similar", "hellinger", 0.05, 0.15, "0.01", "1"),
	)
}

func TestSamplesOfAUsersTableHaveItsNames(t *testing.T) {
	text := "colour,shape\n"
	for i := range 200 {
		text += fmt.Sprintf("%s,%s\n", []string{"red", "green", "blue"}[i%3], []string{"round", "flat"}[i%2])
	}
	out := t.TempDir()
	file := filepath.Join(out, "things.csv")
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	harnesstest.Run(t, defaults(), out, "-quick", "-data", file, "-columns", "colour,shape")
	samples := strings.Fields(harnesstest.Read(t, out, "gan_discrete", "samples_ds.csv"))
	for _, sample := range samples {
		if !strings.Contains(text, sample+"\n") {
			t.Fatalf("%q is no row of the table", sample)
		}
	}
	if len(samples) < 200 {
		t.Errorf("there are %d samples", len(samples))
	}
}

func TestFigure6IsJudgedOnlyAgainstThePapersBaselines(t *testing.T) {
	out := t.TempDir()
	harnesstest.Run(t, defaults(), out, "-quick", "-methods", "ds,ds-metric", "-only",
		"setup=printed,variant=default|narrow")
	if page := harnesstest.Read(t, out, "gan_discrete", "README.md"); strings.Contains(page,
		"behind the better baseline") {
		t.Errorf("our own method is taken for a baseline:\n%s", page)
	}
}

func TestOnlyTheColumnsThatAreDeclaredOrderedAreSmoothed(t *testing.T) {
	for flag, want := range map[string]string{"-seeds=1": "0 [false false]",
		"-ordered=transport=walk:cycle:bus:car": "1.5 [true false]"} {
		s := defaults()
		harnesstest.Run(t, s, t.TempDir(), "-dry-run", "-data", "../../examples/weather.csv", flag)
		game := s.tableContest()[0].Recipe.Game
		if got := fmt.Sprint(game.Smoothing, game.Unordered); got != want || game.WhiteStart == 0 {
			t.Errorf("%s gives %s, want %s", flag, got, want)
		}
	}
}
