package ganreport

import (
	"fmt"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

func groupOf(t *testing.T, filled ...int) Results {
	text := "seed,filled,hellinger\n"
	for seed, n := range filled {
		text += fmt.Sprintf("%d,%d,0.%d\n", seed, n, 9-n)
	}
	runs, err := results.Decode([]byte(text), []string{"seed", "filled", "hellinger"})
	if err != nil {
		t.Fatal(err)
	}
	return Results{Series: ganstudy.Series{Setup: gan.Printed}, Target: Target{Modes: 7}, Runs: runs}
}

func TestNoModeIsLostOnlyIfMostSeedsFillAll(t *testing.T) {
	for want, filled := range map[float64][]int{0: {7, 2, 7}, 1: {7, 6, 7, 5}, 2: {7, 5, 5}} {
		if got := FillsEveryMode(groupOf(t, filled...)).Cases[0].Mean; got != want {
			t.Errorf("%v leaves %v modes unfilled, want %v", filled, got, want)
		}
	}
}

func TestAMapShowsTheMedianSeedAndNotTheBest(t *testing.T) {
	if got := groupOf(t, 7, 3, 5).medianSeed() + groupOf(t, 7, 3).medianSeed(); got != "21" {
		t.Errorf("the seeds are %s", got)
	}
}
