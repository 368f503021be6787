package main

import (
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/study/ganreport/ganreporttest"
)

func TestExperiment(t *testing.T) {
	harnesstest.Check(t, func() harness.Experiment {
		return defaults()
	}, "target=ring,method=gda,seed=1", ganreporttest.Rules...)
}

func TestFigure5IsTheSameFromThePapersRunsAlone(t *testing.T) {
	whole, alone := t.TempDir(), t.TempDir()
	args := []string{"-quick", "-seeds", "7", "-methods", "ds,gda", "-only", "target=ring"}
	harnesstest.Run(t, defaults(), whole, args...)
	log := harnesstest.Run(t, defaults(), alone, append(args, "-paper")...)
	if !strings.Contains(log, " 8 runs to do") {
		t.Errorf("want three seeds of direct search and one of GDA, in two set-ups:\n%s", log)
	}
	const figure = "fig5_continuous_modes.png"
	if harnesstest.Read(t, whole, figure) != harnesstest.Read(t, alone, figure) {
		t.Error("-paper draws another figure")
	}
}

func TestOnlyThePrintedSetupJudgesThePaper(t *testing.T) {
	var papers []string
	for _, c := range harnesstest.Claims(t, defaults(), func(harnesstest.Row) {}) {
		if c.Section != report.Ours {
			papers = append(papers, c.Statement)
		}
	}
	if len(papers) != 1 || !strings.Contains(papers[0], "every mode (printed") {
		t.Errorf("these are credited to the paper: %q", papers)
	}
}

func TestABaselineThatAlwaysDivergedIsNotCompared(t *testing.T) {
	r := harnesstest.Report(t, defaults(), func(r harnesstest.Row) {
		if r.Is("method", "gda") {
			r.SetText("status", harness.Diverged)
		}
	})
	for _, c := range r.Claims {
		if strings.Contains(c.Statement, "than GDA") {
			t.Errorf("%s: %s", c.Statement, c.Verdict)
		}
	}
	if !strings.Contains(strings.Join(r.Omitted, " "), "all its runs diverged") {
		t.Errorf("the report says %q", r.Omitted)
	}
}
