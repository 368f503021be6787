package main

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func TestAJournalRefusesAModelThatHasChanged(t *testing.T) {
	for _, method := range []string{"", "-method ds", "-noisy"} {
		t.Setenv("FAULT", "")
		path := filepath.Join(t.TempDir(), "journal")
		solveWith(t, "none", method+" -budget 200 -journal "+path)
		before := requests(t, read(t, path))
		t.Setenv("FAULT", "raised")
		o := solveWith(t, "none", method+" -journal "+path)
		if o.code != 1 || o.stdout != "" || o.asked() > repeats || requests(t, read(t, path)) != before {
			t.Errorf("%q: exit %d after %d requests: %s", method, o.code, o.asked(), o.stdout)
		}
	}
}

func TestNoiseThatWasNotDeclaredStopsTheRun(t *testing.T) {
	for _, c := range [][2]string{
		{"noisy", ""}, {"noisy", "-method ds"}, {"coin", ""}, {"limited by noise", "-constraints 1"},
	} {
		if o := solveWith(t, c[0], c[1]); o.code != 1 || o.stdout != "" || !strings.Contains(o.stderr, "-noisy") {
			t.Errorf("%q: exit %d: %s", c, o.code, o.stdout)
		}
	}
}

// Where the model works, the worst case of x = 2 is -11, which would beat the true optimum's 0.5.
func TestADesignThatFailsForMostOfYDoesNotWin(t *testing.T) {
	o := solveWith(t, "mostly failing", "-budget 1500")
	if o.code == 0 && math.Abs(o.X[0]-0.5) > 0.01 || o.code != 0 && !strings.Contains(o.stderr, "-failures") {
		t.Errorf("exit %d: %s", o.code, o.stdout)
	}
}

func TestPlayersWhoCircleHaveFoundNoEquilibrium(t *testing.T) {
	if o := solveWith(t, "none", "-method ds -forcing 0.001 -budget 2000"); o.code != 3 ||
		o.Status != "no_equilibrium" {
		t.Errorf("exit %d: %s", o.code, o.stdout)
	}
}
