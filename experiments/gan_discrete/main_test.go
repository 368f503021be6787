package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/report"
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
			r.Set(column, when(r.Table == "runs", 0.5, 0.5+by+scatter*r.Sign("seed")))
		}
	}
}

// behind puts the runs that match some pairs of a column and a value behind all others.
func behind(by, scatter float64, pairs ...string) harnesstest.Doctor {
	return func(r row) {
		r.Set("hellinger", 0.3+by+scatter*r.Sign("seed"))
		for pair := range slices.Chunk(pairs, 2) {
			if !r.Is(pair[0], pair[1]) {
				r.Set("hellinger", 0.3)
			}
		}
	}
}

// slower stretches the epochs of the curves at the tuned ℓ2 by a factor. All curves have the same shape.
func slower(factor, scatter float64) harnesstest.Doctor {
	return func(r row) {
		r.Set("hellinger", 1/(1+r.Number("epoch")/1000))
		r.Set("epoch", r.Number("epoch")*when(r.Is("l2", "0.1"), factor*math.Exp(scatter*r.Sign("seed")), 1))
	}
}

func varianceRatio(ratio, scatter float64) harnesstest.Doctor {
	return func(r row) {
		r.Set("without_baseline", 1)
		r.Set("with_baseline", ratio+scatter*r.Sign("seed"))
	}
}

func weights(count func(variables float64) float64) harnesstest.Doctor {
	return func(r row) { r.Set("parameters", count(r.Number("variables"))) }
}

func TestExperiment(t *testing.T) {
	sweepRule := func(claim, column string, holds, fails float64, values ...string) harnesstest.Rule {
		return harnesstest.Rule{
			Claim: claim, Holds: atPenalty(column, holds, 0.001, values...),
			Fails: doctors{atPenalty(column, fails, 0.001, values...)}, Open: atPenalty(column, holds, 0.2, values...),
		}
	}
	gapRule := func(claim string, holds, fails float64, pairs ...string) harnesstest.Rule {
		return harnesstest.Rule{
			Claim: claim, Holds: behind(holds, 0.002, pairs...), Fails: doctors{behind(fails, 0.002, pairs...)},
			Open: behind(holds, 0.25, pairs...),
		}
	}
	harnesstest.Check(t, command, "method=ds,variant=default,seed=1",
		harnesstest.Rule{
			Claim: "learns", Holds: endsAt(7, 0.4, 0.001),
			Fails: doctors{endsAt(7, 0.7, 0.001), endsAt(6, 0.3, 0.001)},
			Open:  endsAt(7, 0.5, 0.2),
		},
		harnesstest.Rule{Claim: "falls", Holds: fall(0.2, 0.01), Fails: doctors{fall(-0.2, 0.01)}, Open: fall(0, 0.1)},
		gapRule("baselines", 0.08, 0.12, "method", "ds"),
		gapRule("poll", 0.05, 0, "method", "no-poll"),
		gapRule("clipping", 0.05, 0, "variant", unclipped),
		gapRule("l2 step", 0.05, 0, "variant", shortStep, "l2", "0"),
		gapRule("variables beats", -0.05, 0.05, "method", "ds"),
		harnesstest.Rule{
			Claim: "variance", Holds: varianceRatio(0.5, 0.01), Fails: doctors{varianceRatio(1.5, 0.01)},
			Open: varianceRatio(1, 0.5),
		},
		harnesstest.Rule{
			Claim: "variables grows", Holds: weights(func(n float64) float64 { return math.Pow(8, n) }),
			Fails: doctors{weights(func(n float64) float64 { return 256 * n * n })},
		},
		harnesstest.Rule{
			Claim: "l2 epochs", Holds: slower(1.5, 0.01), Fails: doctors{slower(3, 0.01), slower(0.3, 0.01)},
			Open: slower(1.5, 1),
		},
		sweepRule("l2 helps", "hellinger", 0.05, 0, "0"),
		sweepRule("l2 collapses", "imbalance", 0.15, 0.05, "100"),
		sweepRule("l2 similar", "hellinger", 0.05, 0.15, "0.01", "1"),
	)
}

func TestEveryMethodWritesSamplesOfThreeColumnsAsTheyWereTyped(t *testing.T) {
	text := "colour,shape,size\n"
	for i := range 240 {
		text += fmt.Sprintf("%s,%s,%s\n", []string{"Red", "green", "blue"}[i%3], []string{"round", "flat"}[i%2],
			[]string{"01", "2.50"}[i/6%2])
	}
	out := t.TempDir()
	harnesstest.Run(t, command, out, "-quick", "-format", "svg", "-data", harnesstest.Write(t, "things.csv", text))
	for _, method := range []string{"ds", "ds-guided", "gumbel", "reinforce"} {
		samples := strings.Fields(harnesstest.Read(t, out, "gan_discrete", "samples_"+method+".csv"))
		for _, sample := range samples {
			if !strings.Contains(text, sample+"\n") {
				t.Fatalf("%s: %q is no row of the table", method, sample)
			}
		}
		if len(samples) < 200 {
			t.Errorf("%s has %d samples", method, len(samples))
		}
	}
	page := harnesstest.Read(t, out, "gan_discrete", "README.md")
	if !strings.Contains(page, "latent-class model wins") {
		t.Errorf("the page does not say that EM beats untrained GANs:\n%s", page)
	}
}

func TestThePapersClaimsAreJudgedOnItsOwnSetUp(t *testing.T) {
	for _, c := range harnesstest.Claims(t, command, func(r row) {
		ours := r.Is("method", "ds-guided") || r.Is("method", "no-poll") ||
			r.Is("variant", wide) && !r.Is("method", "ds")
		r.Set("hellinger", when(ours, 0.01, 0.5)+0.001*r.Sign("seed"))
	}) {
		if c.Name == "baselines" && c.Verdict != report.Holds {
			t.Errorf("%s: %s, though only our own additions are ahead", c.Statement, c.Verdict)
		}
	}
}
