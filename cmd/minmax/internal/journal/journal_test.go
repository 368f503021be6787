package journal

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
)

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestAJournalThatIsDeletedOrReplacedIsWrittenAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "journal")
	file, err := openLocked(path, func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	for i, disturb := range []func() error{
		func() error { return nil },
		func() error { return os.Remove(path) },
		func() error { return os.WriteFile(path, []byte("my thesis"), 0o600) },
	} {
		if err := cmp.Or(disturb(), file.add([]byte(strconv.Itoa(i)))); err != nil || read(t, path) != "012"[:i+1] {
			t.Fatalf("after step %d the file holds %q; %v", i, read(t, path), err)
		}
	}
	aside, _ := filepath.Glob(path + ".replaced-*")
	if err := cmp.Or(os.Remove(path), file.close()); err != nil || read(t, path) != "012" || len(aside) != 1 ||
		read(t, aside[0]) != "my thesis" {
		t.Errorf("the other file is in %q; %v", aside, err)
	}
}

func entryAt(x, y float64, numbers ...float64) Entry {
	return NewEntry(simulator.NewRequest([]float64{x}, []float64{y}, 0), numbers)
}

func TestAConstraintOfInfinityMakesItsDesignUnsafe(t *testing.T) {
	for constraint, want := range map[float64]string{math.Inf(1): "+Inf [0]", math.Inf(-1): "3 [-1]", 2: "3 [2]"} {
		var stored Entry
		text, err := json.Marshal(entryAt(0, 0, 3, constraint))
		err = cmp.Or(err, json.Unmarshal(text, &stored))
		if e := stored.Evaluation(1); err != nil || fmt.Sprint(e.Value, e.Constraints) != want {
			t.Errorf("%v gives %+v, %v", constraint, e, err)
		}
	}
}

func TestOtherCasesAreRefusedAndWiderBoundsUndoACheck(t *testing.T) {
	path := filepath.Join(t.TempDir(), "journal")
	first := Settings{XBounds: "0:1", YBounds: "0:1", Method: Global, Budget: 5, Cases: "abc"}
	j, err := Open(path, first, func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	answer := Answer{X: []float64{1}, Y: []float64{1}, Checked: true}
	if err := cmp.Or(j.Add(entryAt(1, 1, 3)), j.Conclude(answer), j.Close()); err != nil {
		t.Fatal(err)
	}
	other := first
	other.Cases = "abd"
	if _, err := Open(path, other, func(string) {}); err == nil || !strings.Contains(err.Error(), "y-cases was") {
		t.Errorf("other cases give %v", err)
	}
	for _, bounds := range []string{"0:1", "0:2"} {
		later := first
		later.YBounds, later.Budget = bounds, 9
		j, err := Open(path, later, func(string) {})
		if err != nil {
			t.Fatal(err)
		}
		if err := j.Close(); err != nil || j.History().Checked != (bounds == "0:1") {
			t.Errorf("with y in %s, the history is %+v; %v", bounds, j.History(), err)
		}
	}
}

func TestOneLuckySampleShowsNoFeasibility(t *testing.T) {
	for mean, want := range map[float64]bool{0.05: false, -0.05: false, -0.5: true} {
		j := &Journal{settings: Settings{Constraints: 1}}
		for i := range 100 {
			j.entries = append(j.entries, entryAt(1, 1, 0, mean+float64(2*(i%2)-1)))
		}
		if got := j.ShowsFeasible([]float64{1}); got != want {
			t.Errorf("a mean of %v ± 0.1 gives %t", mean, got)
		}
	}
}

func TestTheHistoryHasOneMeanForEachPoint(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	j := &Journal{settings: Settings{Constraints: 1}, entries: []Entry{
		entryAt(1, 1, nan, 0), entryAt(1, 2, 5, 0), entryAt(1, 1, 1, -4), entryAt(1, 1, 2, 2), entryAt(1, 1, 6, -1),
		entryAt(1, 2, inf, 0), entryAt(1, 2, 5, 0), entryAt(1, 3, nan, 0), entryAt(2, 1, 9, 0),
	}}
	if got := fmt.Sprint(j.Of([]float64{1})); got != "[{[1] [1] 3 [-1]} {[1] [2] +Inf [0]} {[1] [3] NaN [0]}]" {
		t.Errorf("got %s", got)
	}
}

func TestDirectSearchGoesOnFromTheLastDesignThatYWasPolledAt(t *testing.T) {
	j := &Journal{entries: []Entry{
		entryAt(1, 0, 0), entryAt(1, 1, 1), entryAt(2, 1, 7), entryAt(2, 2, 8), entryAt(2, 0, 6), entryAt(3, 2, -5),
	}}
	if last := j.LastIterate(); fmt.Sprint(last.X, last.Y, last.Value) != "[2] [2] 8" {
		t.Errorf("got %+v", last)
	}
}

func TestOnlyTheSameCodeReplaysAStage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "journal")
	for _, run := range []struct {
		sources string
		earlier int
	}{{"old", 0}, {"old", 0}, {"new", 2}} {
		j, err := Open(path, Settings{Method: Global, Budget: 9, Sources: run.sources}, func(string) {})
		if err != nil {
			t.Fatal(err)
		}
		if err := cmp.Or(j.Add(entryAt(1, 1, 3)), j.Close()); err != nil || len(j.Earlier()) != run.earlier {
			t.Errorf("%s code counts %d evaluations as earlier ones; %v", run.sources, len(j.Earlier()), err)
		}
	}
}

func TestAnExactValueAnswersThePresentSeedButNotTheTestForNoise(t *testing.T) {
	for _, noisy := range []bool{false, true} {
		j, _ := Open("", Settings{Method: Global, Seed: 5, Noisy: noisy}, nil)
		j.index(entryAt(1, 1, 3), false)
		for seed, want := range map[uint64]bool{0: true, 5: !noisy, 6: false} {
			if _, _, found := j.Find(simulator.NewRequest([]float64{1}, []float64{1}, seed)); found != want {
				t.Errorf("noisy is %t: seed %d finds it: %t", noisy, seed, found)
			}
		}
	}
}

func TestAReplayedEvaluationCountsOnceUnlessDirectSearchAsksAgain(t *testing.T) {
	for _, method := range []string{Global, Paper} {
		j, _ := Open("", Settings{Method: method}, nil)
		e := entryAt(1, 1, 3)
		j.index(e, false)
		_, first, _ := j.Find(e.Request)
		if _, second, _ := j.Find(e.Request); !first || second != (method == Paper) {
			t.Errorf("%s counts it: %t, and then %t", method, first, second)
		}
	}
}
