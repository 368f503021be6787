package ganstudy

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// Series is a study.Series of GANs, which all follow one recipe.
type Series struct {
	study.Series
	Setup, Problem string
	Recipe         gan.Recipe
	// Curve records a learning curve, and Snapshots the counts at three early epochs.
	Curve, Snapshots bool
}

// Declare returns a method's series on a problem, with a learning curve. The key lacks the columns setup and seed.
func (s *Settings) Declare(setup, problem, method string, key ...string) Series {
	r := s.Recipe(setup, problem, method)
	m, seeds := s.Named(method), s.Seeds
	if setup == gan.Aided {
		seeds = s.SideSeeds()
	}
	common := study.NewSeries(m.Marked(r.Trials == 0 && !s.Declares(m)), TableName(setup, "runs"),
		slices.Concat(harness.Key{"setup", setup}, key), study.Numbered("seed", seeds))
	return Series{Series: common, Setup: setup, Problem: problem, Recipe: r, Curve: true}.Shortened(s.Share)
}

// Entrants returns the methods that play in a set-up. The user's own get no aids.
func (s *Settings) Entrants(setup string) []string {
	if setup == gan.Printed {
		return s.Methods
	}
	return slices.DeleteFunc(slices.Clone(s.Methods), s.IsExternal)
}

// Shortened returns the series with a share of its epochs.
func (s Series) Shortened(share float64) Series {
	s.Recipe.Game.Epochs = max(1, int(math.Round(float64(s.Recipe.Game.Epochs)*share)))
	return s
}

// scoringSeconds is about what the last score of a run takes.
const scoringSeconds = 0.03

// Runs lists the runs of some series. All runs on one target take their randomness from the same seeds,
// so two recipes that differ only in a penalty or an aid start alike.
func (s *Settings) Runs(base uint64, all ...Series) (runs []harness.Run) {
	for _, series := range all {
		r := series.Recipe
		if s.Declares(series.Method) {
			tuned := s.Tune(series.tuningProblem(), series.Method.Candidates(gan.Traits), fmt.Sprint(r.Game))
			r.Settings, series.Tuning = tuned, &tuned.Tuning
		}
		watch := gan.Watch{Samples: s.Samples, Epochs: slices.Concat(series.curveEpochs(), series.snapshotEpochs())}
		recipe := fmt.Sprintf("%d %v %+v %v", base, r, watch, series.snapshotEpochs())
		train := func(ctx context.Context, seed int, _ harness.Key) (harness.Rows, error) {
			result, err := gan.Train(ctx, r, watch, rng.Derive(base, r.Game.Target, results.Int(seed)))
			if err != nil {
				return nil, err
			}
			return series.rows(result), nil
		}
		runs = append(runs, series.Plan(recipe, r.Seconds()+scoringSeconds, train))
	}
	return runs
}

// tuningProblem scores the candidates of the series's method as cmd/tune checks a recipe.
func (s Series) tuningProblem() tuning.Problem {
	trial := func(ctx context.Context, settings methods.Solver, run int) (tuning.Score, error) {
		r := s.Recipe
		r.Settings = settings
		return Score(ctx, r, rng.At(rng.Derive(tuning.Seed, "tuning"), run))
	}
	return tuning.Problem{
		Key:        tuning.Key{Problem: s.Problem, Method: s.Method.Name},
		Candidates: tuning.Listed(s.Method, gan.Traits, trial), Runs: Checks,
	}
}

// snapshotEpochs are three of the curve's.
func (s Series) snapshotEpochs() []int {
	if !s.Snapshots {
		return nil
	}
	return s.epochsAt(20, 100, 400)
}

func (s Series) curveEpochs() []int {
	if !s.Curve {
		return nil
	}
	return s.epochsAt(1, 2, 5, 10, 20, 50, 100, 150, 250, 400, 550, 700, 850)
}

func (s Series) epochsAt(thousandths ...int) (epochs []int) {
	for _, share := range thousandths {
		epochs = append(epochs, s.Recipe.Game.Epochs*share/1000)
	}
	return epochs
}
