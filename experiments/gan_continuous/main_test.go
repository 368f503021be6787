package main

import (
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// ends leaves so many modes of each target uncovered, at a Hellinger distance.
func ends(lost, distance, scatter float64) harnesstest.Doctor {
	return func(r harnesstest.Row) {
		r.Set("filled", map[string]float64{"ring": 7, "spiral": 40, "grid": 25}[r.Text("target")]-lost)
		r.Set("hellinger", distance+scatter*r.Sign("seed"))
	}
}

// blurry covers every mode, at the control's own distance.
func blurry() harnesstest.Doctor {
	distances := map[string]float64{}
	for _, target := range ganstudy.Targets {
		recipe, _ := ganstudy.Committed(target, "ds")
		g, _ := recipe.Play(ganstudy.Changes{Share: 1})
		distances[target] = g.(gan.Game).Blurred(20_000, 1).Hellinger
	}
	return func(r harnesstest.Row) { ends(0, distances[r.Text("target")], 0.001)(r) }
}

func TestExperiment(t *testing.T) {
	harnesstest.Check(t, command, "target=ring,method=gda,seed=1",
		harnesstest.Rule{
			Claim: "modes", Holds: ends(0, 0.2, 0.001), Fails: []harnesstest.Doctor{ends(1, 0.2, 0.001), blurry()},
			Open: ends(0, 0.4, 0.3),
		})
}

func TestFigure5IsTheSameFromThePapersRunsAlone(t *testing.T) {
	whole, alone := t.TempDir(), t.TempDir()
	args := []string{"-quick", "-format", "svg", "-seeds", "7", "-methods", "ds,gda", "-only", "target=ring"}
	harnesstest.Run(t, command, whole, args...)
	log := harnesstest.Run(t, command, alone, append(args, "-paper")...)
	if !strings.Contains(log, " 7 runs to do") {
		t.Errorf("want every seed of direct search:\n%s", log)
	}
	const figure = "fig5_continuous_modes.svg"
	if harnesstest.Read(t, whole, figure) != harnesstest.Read(t, alone, figure) {
		t.Error("-paper draws another figure")
	}
}

func TestAnExternalMethodsSamplesAreDrawn(t *testing.T) {
	out := t.TempDir()
	harnesstest.Run(t, command, out, "-quick", "-share", "0.0005", "-seeds", "1", "-format", "svg",
		"-only", "method=mine,target=ring",
		"-external", "mine="+harnesstest.Python(t, "numpy")+" ../../python/examples/plain_gda.py")
	if !strings.Contains(harnesstest.Read(t, out, "fig5_continuous_modes.svg"), "Ring, mine") {
		t.Error("Figure 5 lacks the method")
	}
}
