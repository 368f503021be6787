package ganstudy

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
)

func TestEveryMethodHasARecipeAndTheBaselinesHadAsManyTrials(t *testing.T) {
	for _, problem := range []string{Wide, Table} {
		ours, _ := Committed(problem, methods.DSGuided)
		for _, name := range []string{methods.DS, methods.GumbelSoftmax, methods.REINFORCE} {
			if r, found := Committed(problem, name); !found || r.Trials < ours.Trials || ours.Trials == 0 {
				t.Errorf("%s on %s had %d trials, and our method %d", name, problem, r.Trials, ours.Trials)
			}
		}
	}
}

func TestARecipeSurvivesItsFileAndOneWithoutAVersionOpens(t *testing.T) {
	committed, _ := Committed("ring", methods.DS)
	text, _ := committed.File()
	for _, path := range []string{saved(t, text), "../../migrate/testdata/5/recipe.json"} {
		r, err := ReadRecipe(path)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := r.Play(Changes{Share: 1})
		want, _ := committed.Play(Changes{Share: 1})
		solver, _ := methods.Named(methods.DS).Decode(r.Settings)
		if got != want || solver.(*methods.DirectSearch).KeepMaxStep {
			t.Errorf("%s gives %+v with %s", path, got, r.Settings)
		}
	}
	_, err := ReadRecipe("../../migrate/testdata/5/aided.json")
	if err == nil || !strings.Contains(err.Error(), "no longer") {
		t.Errorf("a recipe with settings that are gone gives %v", err)
	}
}

func saved(t *testing.T, text []byte) string {
	path := filepath.Join(t.TempDir(), "recipe.json")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAMethodWithoutARecipeGetsTheCostOfDirectSearch(t *testing.T) {
	s := Defaults(study.Select("", methods.Values))
	search, _ := Committed("ring", methods.DS)
	p, err := s.Problem("ring", methods.Named(methods.ZO))
	own, _ := search.Play(s.Changes)
	if want := int(search.EpochCost * float64(own.(gan.Game).Epochs)); err != nil || p.Game.(gan.Game).Budget != want ||
		len(p.Candidates) < 2 {
		t.Errorf("got %+v, want the budget %d; %v", p, want, err)
	}
}

// BenchmarkRing is direct search on the ring, for a tenth of its epochs.
func BenchmarkRing(b *testing.B) {
	s := Defaults(study.Select("", methods.Values))
	s.Share, s.Samples = 0.1, 100
	series := s.Series("ring", methods.Named(methods.DS), nil)
	for b.Loop() {
		rows, err := series.Game.Play(b.Context(), series.Solver, game.Run{})
		if err != nil {
			b.Fatal(err)
		}
		evaluations := rows[results.Own][0][slices.Index(gan.Columns, "evaluations")]
		b.ReportMetric(results.Parse(evaluations), "evaluations")
	}
}
