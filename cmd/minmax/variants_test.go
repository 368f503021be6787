package main

import (
	"math"
	"strings"
	"testing"
)

func TestTheWarningOfCirclingNamesTheVariantsThatSolveTheGame(t *testing.T) {
	const flags = "-method ds -x-bounds : -y-bounds : -x0 2 -y0 1 -budget 5000"
	if o := solveWith(t, "bilinear", flags); o.code != 3 || o.Status != "no_equilibrium" ||
		!strings.Contains(o.stdout, "-variant") {
		t.Errorf("exit %d: %s", o.code, o.stdout)
	}
	for _, variant := range []string{"momentum", "optimistic"} {
		o := solveWith(t, "bilinear", flags+" -variant "+variant)
		if o.code != 0 || math.Abs(o.X[0]-1) > 1e-3 {
			t.Errorf("%s: exit %d: %s", variant, o.code, o.stdout)
		}
	}
	if o := solveWith(t, "bilinear", flags+" -variant heavy"); o.code == 0 || !strings.Contains(o.stderr, "momentum") {
		t.Errorf("exit %d: %s", o.code, o.stderr)
	}
}

func TestARunThatStallsInTheNoiseSaysSo(t *testing.T) {
	for fault, stalls := range map[string]bool{"drowned": true, "noisy": false} {
		o := solveWith(t, fault, "-method ds -noisy -x0 2 -budget 5000")
		if (o.code == 3) != stalls || strings.Contains(o.stdout, "has stalled in the noise") != stalls {
			t.Errorf("%s: exit %d: %s", fault, o.code, o.stdout)
		}
	}
}

func TestAnAnswerThatIsTheStartSaysSo(t *testing.T) {
	for budget, isStart := range map[string]bool{"3": true, "600": false} {
		o := solveWith(t, "none", "-x0 2 -budget "+budget)
		if o.X[0] == 2 != isStart || strings.Contains(o.stdout, "the start was never improved") != isStart {
			t.Errorf("a budget of %s gives %s", budget, o.stdout)
		}
	}
}

func TestAModelThatTakesANegativeNumberForAFlagIsToldHowToPassIt(t *testing.T) {
	const model = `case $2 in -*) exit 2;; esac; echo 1`
	o := minmax(t.Context(), t, "-x-bounds", "-3:-1", "-y-bounds", "0:1", "-once", "--",
		"sh", "-c", model, "model", "--load", "{x1}", "{y1}")
	if o.code == 0 || !strings.Contains(o.stderr, "write --load={x1}") || strings.Contains(o.stderr, "-failures") {
		t.Errorf("exit %d: %s", o.code, o.stderr)
	}
}
