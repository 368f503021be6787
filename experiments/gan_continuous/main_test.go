package main

import (
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/report"
)

// lacks leaves so many modes of each target unfilled.
func lacks(modes float64) harnesstest.Doctor {
	return func(r harnesstest.Row) {
		r.Set("filled", map[string]float64{"ring": 7, "spiral": 40, "grid": 25}[r.Text("target")]-modes)
	}
}

func TestExperiment(t *testing.T) {
	harnesstest.Check(t, func() harness.Experiment { return defaults() }, "target=ring,method=gda,seed=1",
		harnesstest.Rule{Claim: "modes", Holds: lacks(0), Fails: []harnesstest.Doctor{lacks(1)}})
}

func TestFigure5IsTheSameFromThePapersRunsAlone(t *testing.T) {
	whole, alone := t.TempDir(), t.TempDir()
	args := []string{"-quick", "-seeds", "7", "-methods", "ds,gda", "-only", "target=ring"}
	harnesstest.Run(t, defaults(), whole, args...)
	log := harnesstest.Run(t, defaults(), alone, append(args, "-paper")...)
	if !strings.Contains(log, " 3 runs to do") {
		t.Errorf("want three seeds of direct search:\n%s", log)
	}
	const figure = "fig5_continuous_modes.png"
	if harnesstest.Read(t, whole, figure) != harnesstest.Read(t, alone, figure) {
		t.Error("-paper draws another figure")
	}
}

func TestOnlyThePrintedSetupJudgesThePaper(t *testing.T) {
	for _, c := range harnesstest.Claims(t, defaults(), func(r harnesstest.Row) {
		lacks(harnesstest.If(strings.HasPrefix(r.Table, "printed"), 1, 0))(r)
	}) {
		if c.Verdict != report.Fails {
			t.Errorf("%s: %s, though only the aided runs fill every mode", c.Statement, c.Verdict)
		}
	}
}
