package gan

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// game holds both networks and one batch. x is the generator's parameters and
// y the discriminator's. Training sees the target only through its samples.
type game struct {
	Setup
	target   sampler
	head     head
	random   *rng.Source
	lattices lattices
	moves    methods.Moves

	generator     *generator
	discriminator *nn.Model
	spare         []float64 // scratch space of the gradients

	// The rest has the size of the current batch.
	rows             int
	real, fake       *nn.Pass // the discriminator on each batch
	asReal, asFake   *nn.LogLoss
	dPoints, dOutput nn.Matrix // scratch space of the gradients
}

func newGame(s Setup, x, y []float64, seed uint64) *game {
	g := &game{
		Setup: s, target: s.sampler(), random: rng.New(rng.Derive(seed, "batches")),
		generator: newGenerator(s, x, s.Batch), discriminator: nn.NewModel(s.discriminator(), y),
		spare: make([]float64, len(y)),
	}
	if s.HeldNorm {
		g.discriminator.HoldNorms()
	}
	g.head = newHead(s, s.largestBatch(), g.random)
	g.resize(s.Batch)
	return g
}

// resize makes room for batches of so many rows. The next one has yet to be drawn.
func (g *game) resize(rows int) {
	g.rows = rows
	if g.EvenLatent {
		g.lattices = newLattices(rows)
	}
	g.generator.resize(rows)
	g.real = nn.NewPass(g.discriminator, nn.NewMatrix(2, rows))
	g.fake = nn.NewPass(g.discriminator, nn.NewMatrix(2, rows))
	g.asReal = nn.NewLogLoss(slices.Repeat([]bool{true}, rows))
	g.asFake = nn.NewLogLoss(make([]bool, rows))
	g.dPoints = nn.NewMatrix(2, rows)
	g.dOutput = nn.NewMatrix(g.generator.output.Units, rows)
}

// load takes in the parameters that have changed.
func (g *game) load(x, y []float64) {
	inX, inY := g.moves.Take(x, y)
	for _, span := range inX {
		g.generator.model.LoadWithin(x, span.Start, span.End)
	}
	for _, span := range inY {
		g.discriminator.LoadWithin(y, span.Start, span.End)
	}
}

// generate brings the generated batch up to date once x is loaded, and reports whether it has changed.
func (g *game) generate(x []float64) bool {
	changed := g.generator.refresh(x)
	if changed {
		g.head.emit(g.fake.Input, g.generator.output)
		g.fake.Invalidate()
	}
	return changed
}

// judgeFake returns the discriminator's logits for the generated batch.
func (g *game) judgeFake(x, y []float64) nn.Matrix {
	g.load(x, y)
	g.generate(x)
	g.fake.Forward()
	return g.fake.Output()
}

func (g *game) discriminatorLoss(x, y []float64) float64 {
	fake := g.judgeFake(x, y)
	g.real.Forward()
	return g.asReal.Sum(g.real.Output()) + g.asFake.Sum(fake)
}

func (g *game) discriminatorTrial(p *discriminatorPolls, y []float64) float64 {
	return g.asReal.Sum(p.output(g.real, y)) + g.asFake.Sum(p.output(g.fake, y))
}

func (g *game) generatorLoss(x, y []float64) float64 {
	loss, sign := g.generatorTerm()
	return float64(sign * loss.Sum(g.judgeFake(x, y)))
}

func (g *game) generatorTrial(p *generatorPolls, x []float64) float64 {
	loss, sign := g.generatorTerm()
	return float64(sign * loss.Sum(g.fake.WithInput(p.output(g.generator.pass, x))))
}

// penalty is a weight times the squared norm of some parameters.
func penalty(weight float64, parameters []float64) float64 {
	if weight == 0 {
		return 0
	}
	return float64(weight * portable.Dot(parameters, parameters))
}

// penalised returns the part of x, or of its gradient, that ℓ2 covers: the
// projection, or every layer that is trained.
func (g *game) penalised(x []float64) []float64 {
	net := g.generator.model.Net
	if g.ProjectionL2 {
		return net.Part(x, len(net)-1)
	}
	if g.FixedOutput {
		return x[:net.Start(len(net)-1)]
	}
	return x[:net.Size()]
}

// generatorTerm returns -log D or log(1 - D), as a log-loss and its sign.
func (g *game) generatorTerm() (loss *nn.LogLoss, sign float64) {
	if g.Saturating {
		return g.asFake, -1
	}
	return g.asReal, 1
}
