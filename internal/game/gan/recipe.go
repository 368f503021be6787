package gan

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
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
	// Loss and Hellinger are the recipe's mean scores in the whole runs that checked it, on the seeds of tuning.
	// The loss adds the share of unfilled modes to the distance.
	Loss, Hellinger float64 `json:",omitzero"`
}

// The set-ups. A printed recipe has no aids.
const (
	Printed = "printed"
	Aided   = "aided"
)

// Traits describes a GAN to a method.
var Traits = methods.Traits{Noise: methods.PerEpoch, Network: true}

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
	_, p := r.problem(0)
	_, _ = methods.Play(ctx, r.Settings, p, methods.Curve{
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
	type plain Recipe // without this method
	*r = Recipe{}
	parts := struct {
		*plain
		Settings json.RawMessage
	}{plain: (*plain)(r)}
	if err := json.Unmarshal(text, &parts); err != nil {
		return err
	}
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
	case mixtures[g.Target] == nil ||
		!slices.Contains([]Head{Continuous, Argmax, Sampled, Joint}, g.Head):
		return fmt.Errorf("there is no target %q with the head %q", g.Target, g.Head)
	case g.Deviation < 0 || g.Scale < 0 || g.L2 < 0 || g.L2D < 0:
		return errors.New("the deviation, the scale and both ℓ2 penalties must be zero or more")
	case min(g.Width, g.Batch, g.Epochs, g.FinalBatch+1) < 1 || g.Batch%nn.Lanes != 0 || g.FinalBatch%nn.Lanes != 0:
		return errors.New("the width, the batch and the epochs must be positive, and each batch a multiple of 64")
	case g.Smoothing < 0 || g.Smoothing > metric.Levels || g.Smoothing > 0 && (g.Head == Joint || g.ordinal()):
		return errors.New("the smoothing must be from 0 to 51 levels, and needs a plain projection for each variable")
	}
	return nil
}

// Clone returns a copy that shares nothing with r.
func (r Recipe) Clone() Recipe {
	var clone Recipe
	_ = json.Unmarshal([]byte(r.String()), &clone) // settings survive JSON
	if clone.Settings == nil {                     // those of an external method never change
		clone.Settings = r.Settings
	}
	return clone
}

// String spells out every setting.
func (r Recipe) String() string {
	text, _ := json.Marshal(r) // settings survive JSON
	return string(text)
}
