package main

import (
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// ends leaves so many modes of each target unfilled, at a Hellinger distance.
func ends(unfilled, distance, scatter float64) harnesstest.Doctor {
	return func(r harnesstest.Row) {
		r.Set("filled", map[string]float64{"ring": 7, "spiral": 40, "grid": 25}[r.Text("target")]-unfilled)
		r.Set("hellinger", distance+scatter*r.Sign("seed"))
	}
}

// blob fills every mode, at the control's own distance.
func blob() harnesstest.Doctor {
	distances := map[string]float64{}
	for _, target := range ganstudy.Targets {
		distances[target] = defaults().Recipe(gan.Printed, target, "ds").Game.Blob(20_000, 1).Hellinger
	}
	return func(r harnesstest.Row) { ends(0, distances[r.Text("target")], 0.001)(r) }
}

func TestExperiment(t *testing.T) {
	harnesstest.Check(t, func() harness.Experiment { return defaults() }, "target=ring,method=gda,seed=1",
		harnesstest.Rule{
			Claim: "modes", Holds: ends(0, 0.2, 0.001), Fails: []harnesstest.Doctor{ends(1, 0.2, 0.001), blob()},
			Open: ends(0, 0.4, 0.3),
		})
}

func TestFigure5IsTheSameFromThePapersRunsAlone(t *testing.T) {
	whole, alone := t.TempDir(), t.TempDir()
	args := []string{"-quick", "-seeds", "7", "-methods", "ds,gda", "-only", "target=ring"}
	harnesstest.Run(t, defaults(), whole, args...)
	log := harnesstest.Run(t, defaults(), alone, append(args, "-paper")...)
	if !strings.Contains(log, " 7 runs to do") {
		t.Errorf("want every seed of direct search:\n%s", log)
	}
	const figure = "fig5_continuous_modes.png"
	if harnesstest.Read(t, whole, figure) != harnesstest.Read(t, alone, figure) {
		t.Error("-paper draws another figure")
	}
}

func TestOnlyThePrintedSetupJudgesThePaper(t *testing.T) {
	for _, c := range harnesstest.Claims(t, defaults(), func(r harnesstest.Row) {
		ends(harnesstest.If(strings.HasPrefix(r.Table, "printed"), 1, 0), 0.2, 0.001)(r)
	}) {
		if c.Verdict != report.Fails {
			t.Errorf("%s: %s, though only the aided runs fill every mode", c.Statement, c.Verdict)
		}
	}
}

func TestTheSideStudiesOfTheAidsRunOnRequest(t *testing.T) {
	for _, ask := range [][]string{{"-only", "setup=aided,target=ring"},
		{"-aid-share", "0.2", "-only", "target=ring"}} {
		out := t.TempDir()
		harnesstest.Run(t, defaults(), out, append(ask, "-quick")...)
		if !strings.Contains(harnesstest.Read(t, out, "gan_continuous", "aids.csv"), "ring,ds,gain,0,ok") {
			t.Errorf("%q does not switch off each aid", ask)
		}
	}
}
