// Package categorical is a GAN for a table with any number of categorical columns. It offers values, logits
// and guidance. Its work and memory grow linearly with the columns.
//
// The generator is a mixture of products, as under the class start of package gan. The discriminator is one
// layer of rectifiers on one-hot rows. Neither is the paper's network.
package categorical

import (
	"context"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Game is the GAN on a table, of which a quarter is held out.
type Game struct {
	Setup `tune:"open"`
	// Table is the user's. Without one, each seed draws a mixture of products with so many Variables.
	Table     Table  `json:"-"`
	Checksum  string `json:",omitzero"`
	Variables int    `json:",omitzero"`
	// Samples is the number of fresh rows behind a score.
	Samples int
}

// Setup is the game's settings.
type Setup struct {
	// Classes is the number of products. A batch has one tile of generated rows from each, and as many real ones.
	Classes int
	// Sampled draws each category from the softmax of its class's logits. Those start with the deviation Spread.
	// Otherwise it is an argmax, as package stripes describes.
	Sampled bool    `json:",omitzero"`
	Spread  float64 `json:",omitzero"`
	// Width is the discriminator's hidden units. Their fixed weights in its logit have the norm Gain.
	Width int
	Gain  float64
	// L2D times the squared norm of the discriminator's parameters is taken from the game's value.
	L2D float64
	methods.Limit
}

// Check reports settings that cannot be trained.
func (s Setup) Check() error {
	const most = 1024 // as memory sets it
	if min(s.Classes, s.Width, max(s.Epochs, s.Budget)) < 1 || max(s.Classes, s.Width) > most || s.L2D < 0 {
		return fmt.Errorf("give from 1 to %d classes and hidden units, a positive number of epochs, and no negative ℓ2",
			most)
	}
	return nil
}

// Columns are those of a run's own row. The two distances are means over all pairs of columns, to the training rows and
// to the held-out ones. For a user's table, a run also has a row of GeneratedColumns; see [Table.Encode].
var (
	Columns          = []string{"status", "hellinger", "held_out", "parameters", "epochs", "evaluations", "cost"}
	GeneratedColumns = []string{"rows"}
)

// Traits implements game.Tunable.
func (Game) Traits() methods.Traits { return methods.Traits{Noise: methods.PerEpoch, Network: true} }

// split returns the training rows and the held-out ones. All runs on a user's table have the same.
func (g Game) split(base uint64, seed string) (train, heldOut Table) {
	if g.Variables == 0 {
		return g.Table.split(rng.New(rng.Derive(base, "split")))
	}
	random := rng.New(rng.Derive(base, "mixture", results.Int(g.Variables), seed))
	return mixtureOfProducts(g.Variables, random).sample(mixtureRows, random).split(random)
}

// Play implements game.Game.
func (g Game) Play(ctx context.Context, solver methods.Solver, run game.Run) (results.Rows, error) {
	train, heldOut := g.split(run.Seed, run.Key.Get("seed"))
	o, err := g.train(ctx, solver, train, rng.Derive(run.Seed, "table", run.Key.Get("seed")))
	if err != nil {
		return nil, err
	}
	return g.rows(o, train, heldOut), nil
}

// Trial implements game.Tunable. Its loss is the distance to the rows of a skewed mixture.
// Hyperparameters that are tuned on even ones let the discriminator win on real tables.
func (g Game) Trial(ctx context.Context, solver methods.Solver, run game.Run) (game.Score, error) {
	trial := run.Key.Get("trial")
	random := rng.New(rng.Derive(run.Seed, "skewed mixture", trial))
	m := mixtureOfProducts(g.Variables, random)
	m.skew()
	train := m.sample(mixtureRows, random)
	o, err := g.train(ctx, solver, train, rng.Derive(run.Seed, "table", trial))
	if err != nil || o.diverged {
		return game.Worst(), err
	}
	distance := MeanHellinger(o.generated, train)
	return game.Score{Loss: distance, Objective: distance}, nil
}

// outcome is what a generator or a control has made.
type outcome struct {
	generated  Table
	parameters int
	diverged   bool
	methods.Usage
}

func (g Game) train(ctx context.Context, solver methods.Solver, train Table, seed uint64) (outcome, error) {
	o := newOracle(g.Setup, train, seed)
	played, err := methods.Play(ctx, solver, o.problem(rng.Derive(seed, "search")), methods.Curve{})
	if err != nil {
		return outcome{}, err
	}
	generated := o.generator.sample(played.X, g.Samples, rng.New(rng.Derive(seed, "scores")))
	return outcome{generated, len(played.X), played.Diverged, played.Usage}, nil
}

// keptRows is the number of generated rows that a run on a user's table keeps.
const keptRows = 10_000

func (g Game) rows(o outcome, train, heldOut Table) results.Rows {
	rows := results.Rows{}
	rows.Add(results.Own, results.Status(o.diverged),
		results.Number(MeanHellinger(o.generated, train)), results.Number(MeanHellinger(o.generated, heldOut)),
		results.Int(o.parameters), results.Int(o.Epochs), results.Int(o.Evaluations()), results.Int(o.Cost()))
	if g.Variables == 0 {
		rows.Add("generated", o.generated.first(keptRows).Encode())
	}
	return rows
}
