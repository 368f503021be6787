package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// ganTuner improves a recipe by an evolution strategy. Every method gets the
// same search and the same score.
type ganTuner struct {
	generations, checks int
	spread, share       float64
	from, setup         string
}

// Each generation tries this many mirrored pairs, and moves toward the better ones by their ranks.
const pairs = 6

// caution divides the ranks' weights, so that a generation moves about as far as one trial does.
const caution = 7 * pairs

func newGANTuner() *ganTuner {
	return &ganTuner{generations: 10, checks: 4, spread: 0.35, share: 1, setup: gan.Aided}
}

func (t *ganTuner) flags(f *cli.Flags) {
	f.Count(&t.generations, "generations", 0, "generations of 12 trials each; with 0 the recipe is only scored")
	f.Count(&t.checks, "checks", 0, "runs that score the final recipe")
	f.Under(cli.Method)
	f.Number(&t.spread, "spread", "standard deviation of the logarithm of each setting")
	f.Number(&t.share, "share", "share of the recipe's epochs that a trial runs")
	f.StringVar(&t.setup, "setup", t.setup, "`name` of the set-up whose recipe to start from: printed or aided")
	f.StringVar(&t.from, "from", "", "`file` with a recipe to start from, in place of a problem and a method")
}

func (t *ganTuner) start(args []string) (r gan.Recipe, err error) {
	if t.from != "" && len(args) == 0 {
		text, err := os.ReadFile(t.from)
		if err == nil {
			err = json.Unmarshal(text, &r)
		}
		err = cmp.Or(err, r.Check())
		if err != nil {
			return r, fmt.Errorf("-from: %w; name a recipe like those in internal/game/gan/recipes", err)
		}
		return r, nil
	}
	offered := map[string][]methods.Oracle{"argmax": {methods.Values}, "sampled": {methods.Values, methods.Logits}}
	for _, target := range []string{"ring", "spiral", "grid"} {
		offered[target] = []methods.Oracle{methods.Values, methods.Gradients}
	}
	if len(args) != 2 || !slices.Contains(methods.Offering(offered[args[0]]...), args[1]) {
		return r, usageError{
			errors.New("end with a problem (ring, spiral, grid, argmax or sampled) and a method that can play it, " +
				"such as ring ds"),
		}
	}
	if t.setup != gan.Printed && t.setup != gan.Aided {
		return r, usageError{fmt.Errorf("-setup is %q; give printed or aided", t.setup)}
	}
	return gan.Tuned(t.setup, args[0], args[1]), nil
}

func (t *ganTuner) tune(ctx context.Context, o options) ([]byte, error) {
	start, err := t.start(o.args)
	if err != nil {
		return nil, err
	}
	if start.EpochCost == 0 {
		start.EpochCost = start.MeasureEpoch()
	}
	// A further round of tuning draws other trials.
	random := rng.New(rng.At(rng.Derive(o.seed, "tuning"), start.Trials))
	mean := make([]float64, len(knobs(&start)))
	for g := range t.generations {
		var trials []*trial
		for range pairs {
			move := make([]float64, len(mean))
			seed := random.Uint64()
			for i := range move {
				move[i] = t.spread * random.Normal()
			}
			for _, sign := range []float64{1, -1} {
				at := slices.Clone(mean)
				portable.AddScaled(at, sign, move)
				trials = append(trials, &trial{at: at, recipe: moved(start, at, t.share), seed: seed})
			}
		}
		if err := play(ctx, o, fmt.Sprint("generation ", g+1), trials); err != nil {
			return nil, err
		}
		for rank, t := range trials { // the weights sum to zero
			portable.AddScaled(mean, (pairs-0.5-float64(rank))/caution, t.at)
		}
	}
	best := moved(start, mean, 1)
	checks := make([]*trial, t.checks)
	best.Trials += 2 * pairs * t.generations
	for i := range checks {
		checks[i] = &trial{recipe: best, seed: random.Uint64()}
	}
	if err := play(ctx, o, "check", checks); err != nil {
		return nil, err
	}
	return readable(best), nil
}

// trial is one training run.
type trial struct {
	at     []float64
	recipe gan.Recipe
	seed   uint64
	score  gan.Score
}

// loss is the Hellinger distance, which the verdicts judge, plus the share of modes that
// are missed. With aids, which can blur the modes into one band, it adds half of what the quality lacks.
func (t *trial) loss() float64 {
	const enoughQuality = 0.87
	missed := 1 - float64(t.score.Modes)/float64(len(gan.Mixture(t.recipe.Game.Target).Centres))
	if t.recipe.Game.Aids == gan.NoAids() {
		return t.score.Hellinger + missed
	}
	return t.score.Hellinger + missed + float64(max(0, enoughQuality-t.score.Quality)/2)
}

// play runs some trials, and sorts them from best to worst.
func play(ctx context.Context, o options, label string, trials []*trial) error {
	errs := make([]error, len(trials))
	harness.InParallel(o.workers, len(trials), func(i int) {
		result, err := gan.Train(ctx, trials[i].recipe, gan.Watch{Samples: 50_000}, trials[i].seed)
		trials[i].score = result.Last().Score
		errs[i] = err
	})
	if err := cmp.Or(errs...); err != nil || len(trials) == 0 {
		return err
	}
	slices.SortStableFunc(trials, func(a, b *trial) int { return cmp.Compare(a.loss(), b.loss()) })
	median := trials[len(trials)/2].score
	fmt.Fprintf(o.log, "%s: the best run has Hellinger %.3f and the worst %.3f; ",
		label, trials[0].score.Hellinger, trials[len(trials)-1].score.Hellinger)
	fmt.Fprintf(o.log, "the median has %.3f, quality %.2f and %d modes\n",
		median.Hellinger, median.Quality, median.Modes)
	return nil
}

var listOfNumbers = regexp.MustCompile(`\[[^]]*]`)

// readable returns a recipe with one setting on each line.
func readable(r gan.Recipe) []byte {
	text, _ := json.MarshalIndent(r, "", "  ") // settings survive JSON
	return append(listOfNumbers.ReplaceAllFunc(text, func(list []byte) []byte {
		return bytes.ReplaceAll(bytes.Join(bytes.Fields(list), nil), []byte(","), []byte(", "))
	}), '\n')
}
