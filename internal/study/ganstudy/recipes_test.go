package ganstudy

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
)

func recipe(setup, problem, method string) gan.Recipe {
	return Tuned(setup, problem, methods.Named(method))
}

func TestAPrintedRecipeHasNoAidsAndEachBaselineNineTenthsOfTheTrials(t *testing.T) {
	for _, rivals := range [][]string{
		{"ring ds", "ring gda"}, {"spiral ds", "spiral gda"}, {"grid ds", "grid gda"},
		{"argmax ds", "sampled gumbel", "sampled reinforce"}, {"narrow ds", "narrow gumbel", "narrow reinforce"},
	} {
		for _, setup := range []string{gan.Printed, gan.Aided} {
			if setup == gan.Aided && rivals[0] == "narrow ds" {
				continue
			}
			var trials []int
			for _, name := range rivals {
				problem, method, _ := strings.Cut(name, " ")
				r := recipe(setup, problem, method)
				trials = append(trials, r.Trials)
				if setup == gan.Printed && (r.Game.Aids != gan.NoAids() || strings.Contains(r.String(), "Decay")) {
					t.Errorf("%s has an aid: %v", name, r)
				}
			}
			if trials[0] == 0 || 10*slices.Min(trials) < 9*trials[0] {
				t.Errorf("%s: %q had %v trials", setup, rivals, trials)
			}
		}
	}
}

func TestAMethodWithoutARecipeGetsTheCostOfDirectSearch(t *testing.T) {
	r := recipe(gan.Printed, "ring", "extragradient")
	ratio := r.Cost() / recipe(gan.Printed, "ring", "ds").Cost()
	if math.Abs(ratio-1) > 0.001 || r.EpochCost != 4*methods.GradientCost || strings.Contains(r.String(), "Decay") {
		t.Errorf("it costs %v times as much: %v", ratio, r)
	}
}

func TestEveryMethodLearnsAndWatchingChangesNothing(t *testing.T) {
	for _, name := range [][2]string{
		{"ring", "ds"}, {"ring", "gda"}, {"argmax", "ds"}, {"sampled", "ds"}, {"sampled", "gumbel"},
		{"sampled", "reinforce"}, {"ring", "extragradient"},
	} {
		t.Run(name[0]+" "+name[1], func(t *testing.T) {
			t.Parallel()
			r := recipe(gan.Aided, name[0], name[1])
			r.Game.Epochs /= 20
			alone, err := gan.Train(t.Context(), r, gan.Watch{Samples: 10_000}, 1)
			watched, _ := gan.Train(t.Context(), r, gan.Watch{Samples: 10_000, Epochs: []int{5, 50}}, 1)
			if err != nil || len(watched.Checkpoints) != 4 ||
				!reflect.DeepEqual(alone.Last().Score, watched.Last().Score) {
				t.Fatalf("watching changed the run, or %v", err)
			}
			first := alone.Checkpoints[0]
			last := alone.Last()
			if last.Hellinger > first.Hellinger-0.1 || last.Quality < 0.4 {
				t.Errorf("from %+v to %+v", first, last)
			}
		})
	}
}

func TestReinforceHasTheMostGeneratorSteps(t *testing.T) {
	steps := recipe(gan.Aided, "sampled", "reinforce").Settings.(*methods.Reinforce).Min.Steps
	if steps <= max(1, recipe(gan.Aided, "sampled", "gumbel").Settings.(*methods.Gumbel).Min.Steps) {
		t.Errorf("it has %d, though the paper gives it more than the others", steps)
	}
}

func TestOnlyAMethodOfOursIsHeldToItsRecipesCost(t *testing.T) {
	for method, want := range map[string]int{"gda": 10, "extragradient": 1} {
		r := recipe(gan.Printed, "ring", method)
		r.Game.Epochs = 10
		r.EpochCost = 2 // understated, so that 20 pays for one epoch of four gradients
		if result, err := gan.Train(t.Context(), r, gan.Watch{Samples: 100}, 1); err != nil || result.Epochs != want {
			t.Errorf("%s runs %d epochs, want %d; %v", method, result.Epochs, want, err)
		}
	}
}

func TestThePrintedDirectSearchIsThePapersAlgorithm(t *testing.T) {
	for _, problem := range append([]string{Argmax, Smooth, Narrow}, Targets...) {
		s := recipe(gan.Printed, problem, "ds").Settings.(*methods.DirectSearch)
		if !s.RestartMax || s.Min.FirstSuccess || s.Max.FirstSuccess {
			t.Errorf("%s: %+v", problem, s)
		}
	}
}

func TestOnlyTheSmoothRecipeUsesTheOrderOfTheLevels(t *testing.T) {
	for _, name := range RecipeNames() {
		r := recipe(name.Setup, name.Problem, name.Method)
		if r.Game.Smoothing > 0 != (name.Problem == Smooth) || name.Setup == gan.Printed &&
			(r.Trials < 50 || r.Loss == 0) {
			t.Errorf("%v: %v", name, r)
		}
	}
}

// Without directions of rank one, a poll moves a single logit, and the generator hardly learns the wide ring.
// The narrow ring has so few levels to learn that its seeds differ by more than the two kinds of direction do.
func TestTheDiscreteRecipesHaveDirectionsOfRankOne(t *testing.T) {
	for _, problem := range []string{Argmax, Smooth, Narrow} {
		t.Run(problem, func(t *testing.T) {
			t.Parallel()
			r := recipe(gan.Printed, problem, "ds")
			r.Game.Epochs, r.Game.FinalBatch = 2000, 0
			with, err := gan.Train(t.Context(), r, gan.Watch{Samples: 20_000}, 1)
			r.Game.RankOne = false
			without, _ := gan.Train(t.Context(), r, gan.Watch{Samples: 20_000}, 1)
			gain := without.Last().Hellinger - with.Last().Hellinger
			if err != nil || gain == 0 || problem != Narrow && !(gain > 0.05) {
				t.Errorf("the distance is %v with them and %v without; %v", with.Last().Hellinger,
					without.Last().Hellinger, err)
			}
		})
	}
}

func BenchmarkRing(b *testing.B) {
	for b.Loop() {
		result, err := gan.Train(b.Context(), recipe(gan.Printed, "ring", "ds"), gan.Watch{Samples: 10_000}, 0)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(result.Last().Evaluations), "evaluations")
	}
}
