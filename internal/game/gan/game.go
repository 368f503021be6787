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

	generator      *generator
	discriminator  *nn.Model
	real, fake     *nn.Pass // the discriminator on each batch
	asReal, asFake *nn.LogLoss

	dPoints, dOutput nn.Matrix // scratch space of the gradients
	spare            []float64
}

func newGame(s Setup, x, y []float64, seed uint64) *game {
	g := &game{
		Setup: s, target: s.sampler(), random: rng.New(rng.Derive(seed, "batches")),
		lattices:  newLattices(s.Batch),
		generator: newGenerator(s, x, s.Batch), discriminator: nn.NewModel(s.discriminator(), y),
		asReal: nn.NewLogLoss(slices.Repeat([]bool{true}, s.Batch)), asFake: nn.NewLogLoss(make([]bool, s.Batch)),
		dPoints: nn.NewMatrix(2, s.Batch), spare: make([]float64, len(y)),
	}
	if s.HeldNorm {
		g.discriminator.HoldNorms()
	}
	g.real = nn.NewPass(g.discriminator, nn.NewMatrix(2, s.Batch))
	g.fake = nn.NewPass(g.discriminator, nn.NewMatrix(2, s.Batch))
	g.head = newHead(s, s.Batch, g.random)
	g.dOutput = nn.NewMatrix(g.generator.output.Units, s.Batch)
	return g
}

// judgeFake returns the discriminator's logits for the generated batch.
func (g *game) judgeFake(x, y []float64) nn.Matrix {
	inX, inY := g.moves.Take(x, y)
	for _, span := range inX {
		g.generator.model.LoadWithin(x, span.Start, span.End)
	}
	for _, span := range inY {
		g.discriminator.LoadWithin(y, span.Start, span.End)
	}
	if g.generator.refresh(x) {
		g.head.emit(g.fake.Input, g.generator.output)
		g.fake.Invalidate()
	}
	g.fake.Forward()
	return g.fake.Output()
}

// value is the paper's f(x, y) = E log D(real) + E log(1 - D(G(z))) on the batch.
func (g *game) value(x, y []float64) float64 {
	fake := g.judgeFake(x, y)
	g.real.Forward()
	return -g.asReal.Sum(g.real.Output()) - g.asFake.Sum(fake) - penalty(g.L2D, y)
}

// generatorLoss is what the generator minimises on the batch.
func (g *game) generatorLoss(x, y []float64) float64 {
	loss, sign := g.generatorTerm()
	return float64(sign*loss.Sum(g.judgeFake(x, y))) + penalty(g.L2, g.penalised(x))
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
