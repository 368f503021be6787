package gan

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
)

// Recipe is every setting of one training run: the game's, and the method's own.
type Recipe struct {
	Game     Setup
	Method   string
	Settings methods.Solver
	// EpochCost is what an epoch costs, in values of the game, as the meter has measured it.
	EpochCost float64
	// Trials counts the training runs that tuned the recipe. Zero means that it is untuned.
	Trials int
}

// The set-ups. A printed recipe has no aids.
const (
	Printed = "printed"
	Aided   = "aided"
)

// Traits describes a GAN to a method.
var Traits = methods.Traits{Noise: methods.PerEpoch, Network: true}

//go:embed recipes/*/*.json
var recipes embed.FS

// Tuned returns the recipe of a method in a set-up, for ring, spiral, grid, argmax or
// sampled, as cmd/tune left it. A method that has none plays the game of the paper's
// method with the same oracle, with its first candidate, at the cost of direct search.
func Tuned(setup, problem, method string) Recipe {
	if r, ok := stored(setup, problem, method); ok {
		return r
	}
	m := methods.Named(method)
	model := [...]string{methods.Values: "ds", methods.Gradients: "gda", methods.Logits: "gumbel"}[m.Needs]
	r, _ := stored(setup, problem, model)
	search, ok := stored(setup, problem, "ds")
	if !ok { // the printed direct search never samples
		search, _ = stored(setup, "argmax", "ds")
	}
	r = Recipe{Game: r.Game, Method: method, Settings: m.Candidates(Traits)[0], EpochCost: search.EpochCost}
	if decaying, ok := r.Settings.(methods.Decaying); ok && setup == Printed {
		decaying.StopDecay()
	}
	r.EpochCost = r.MeasureEpoch()
	r.Game.Epochs = max(1, int(search.Cost()/r.EpochCost))
	return r
}

func stored(setup, problem, method string) (r Recipe, ok bool) {
	text, err := recipes.ReadFile(recipePath(setup, problem, method))
	if err != nil {
		return r, false
	}
	if err := json.Unmarshal(text, &r); err != nil {
		panic(err) // the file is compiled in
	}
	return r, true
}

// Cost is what a run spends, in values of the game.
func (r Recipe) Cost() float64 { return r.EpochCost * float64(r.Game.Epochs) }

// A pilot run is long enough for a step size to settle, and has a budget only for the
// sake of a method that knows no epochs.
const pilotEpochs, pilotEpochCost = 300, 1000

// MeasureEpoch returns what an epoch costs in a short run, or 1 if that run fails.
func (r Recipe) MeasureEpoch() float64 {
	r.Game.Epochs = pilotEpochs
	r.EpochCost = pilotEpochCost
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	var last methods.Reading
	// A run that ends sooner is recorded at its end. The real run reports any error.
	_, _ = r.play(ctx, 0, methods.Curve{
		Epochs: []int{pilotEpochs},
		Record: func(_ int, at methods.Reading) {
			last = at
			stop() // for a method that would go on until its budget is spent
		},
	})
	return max(1, float64(last.Cost())/float64(max(last.Epochs, 1)))
}

// UnmarshalJSON reads the settings into the type that the method has. Those of
// a method that is not listed are left nil.
func (r *Recipe) UnmarshalJSON(text []byte) error {
	var parts struct {
		Game      Setup
		Method    string
		Settings  json.RawMessage
		EpochCost float64
		Trials    int
	}
	if err := json.Unmarshal(text, &parts); err != nil {
		return err
	}
	*r = Recipe{Game: parts.Game, Method: parts.Method, EpochCost: parts.EpochCost, Trials: parts.Trials}
	if methods.Named(r.Method).Candidates == nil {
		return nil
	}
	var err error
	r.Settings, err = methods.Named(r.Method).Decode(parts.Settings)
	return err
}

// Check reports a recipe that cannot be trained.
func (r Recipe) Check() error {
	switch g := r.Game; {
	case r.Settings == nil:
		return fmt.Errorf("there is no method %q", r.Method)
	case !slices.Contains([]string{"ring", "spiral", "grid"}, g.Target) ||
		!slices.Contains([]Head{Continuous, Argmax, Sampled, Joint}, g.Head):
		return fmt.Errorf("there is no target %q with the head %q", g.Target, g.Head)
	case min(g.Width, g.Batch, g.Epochs) < 1 || g.Batch%64 != 0:
		return errors.New("the width, the batch and the epochs must be positive, and the batch a multiple of 64")
	}
	return nil
}

// Clone returns a copy that shares nothing with r.
func (r Recipe) Clone() Recipe {
	var clone Recipe
	_ = json.Unmarshal([]byte(r.String()), &clone) // settings survive JSON
	return clone
}

// String spells out every setting.
func (r Recipe) String() string {
	text, _ := json.Marshal(r) // settings survive JSON
	return string(text)
}

// Seconds guesses the time of a run on one core, from its cost and the size of a batch.
func (r Recipe) Seconds() float64 {
	// These were fitted to timed runs: the work on a row by a unit and by a logit, the
	// overhead of an evaluation in rows, and the time of one unit of work.
	const perUnit, perLogit, overhead, seconds = 48, 12, 32, 2e-11
	width, logits := float64(r.Game.Width), 0.0
	if r.Game.Head != Continuous {
		logits = float64(len(r.Game.Head.points()))
	}
	perRow := float64(width*(float64(0.6*width)+perUnit)) + float64(logits*perLogit)
	return r.Cost() * float64(r.Game.Batch+overhead) * perRow * seconds
}

// IsTuned reports whether a method has a recipe of its own.
func IsTuned(setup, problem, method string) bool {
	_, err := fs.Stat(recipes, recipePath(setup, problem, method))
	return err == nil
}

func recipePath(setup, problem, method string) string {
	return "recipes/" + setup + "/" + problem + "_" + method + ".json"
}
