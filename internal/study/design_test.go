package study

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func series(noise, step float64) Series {
	return Series{
		Table: "runs", Key: plan.Key{"method", methods.DS}, Over: Seeds(2), Game: benchmark.Game{Noise: noise},
		Solver: &methods.DirectSearch{Gamma: 2, Min: methods.Search{Step: step}},
	}
}

func TestARunIsKnownByAllThatDecidesIt(t *testing.T) {
	first, second := plan.Key{"method", methods.DS, "seed", "0"}, plan.Key{"method", methods.DS, "seed", "1"}
	usual := series(0, 1).Tasks(1)(first).Identity
	if again := series(0, 1).Tasks(1)(first).Identity; !reflect.DeepEqual(usual, again) {
		t.Error("one run has two identities")
	}
	for change, other := range map[string]any{
		"the game":       series(0.1, 1).Tasks(1)(first).Identity,
		"the step":       series(0, 2).Tasks(1)(first).Identity,
		"the base seed":  series(0, 1).Tasks(2)(first).Identity,
		"the run's seed": series(0, 1).Tasks(1)(second).Identity,
	} {
		if reflect.DeepEqual(usual, other) {
			t.Errorf("a change in %s goes unnoticed", change)
		}
	}
}

func TestThePlanSpellsOutASeries(t *testing.T) {
	text, err := json.Marshal(series(0.25, 0.125).Plain())
	if err != nil || !strings.Contains(string(text), "0.25") || !strings.Contains(string(text), "0.125") {
		t.Errorf("%v: %s", err, text)
	}
}

func TestCommittedTuningServesOnlyWhatItWasMadeFor(t *testing.T) {
	ds := methods.Named(methods.DS)
	for i, c := range []struct {
		problem tuning.Problem
		usual   bool
	}{
		{BenchmarkProblem(ds, 0, BenchmarkBudget, 1), true},
		{BenchmarkProblem(ds, benchmark.UsualNoise, BenchmarkBudget, 1), true},
		{BenchmarkProblem(ds, 0.5, BenchmarkBudget, 1), false},
		{PoisoningProblem(ds, poisoning.Game{Rows: "synthetic", Budget: poisoning.Budget}, 1), true},
		{PoisoningProblem(ds, poisoning.Game{Rows: "synthetic", Budget: 10}, 1), false},
		{PoisoningProblem(ds, poisoning.Game{Rows: poisoning.OwnTable, Budget: poisoning.Budget}, 1), false},
	} {
		if c.problem.Usual != c.usual {
			t.Errorf("case %d: got %v", i, c.problem.Usual)
		}
	}
}

func TestSeriesThatShareAProblemAreTunedOnce(t *testing.T) {
	exact := BenchmarkProblem(methods.Named(methods.DS), 0, BenchmarkBudget, 1)
	noisy := BenchmarkProblem(methods.Named(methods.DS), 0.5, BenchmarkBudget, 1)
	if got := Problems([]Series{{Problem: &exact}, {}, {Problem: &noisy}, {Problem: &exact}}); len(got) != 2 {
		t.Errorf("got %d problems", len(got))
	}
}
