package gan

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// networks holds both networks and one batch. x is the generator's parameters and
// y the discriminator's. Training sees the target only through its samples.
type networks struct {
	Setup
	target sampler
	head   head
	random *rng.Source
	// sorted is set if the batches are to be sorted by class.
	sorted bool
	moves  methods.Moves

	generator, discriminator *nn.Model
	spare                    []float64 // scratch space of the gradients

	// The rest has the size of the current batch.
	rows            int
	classStarts     []int    // the first row of each class, for a batch that is sorted by them
	generated       *nn.Pass // the generator on the latents
	real, fake      *nn.Pass // the discriminator on each batch
	asReal, asFake  *nn.LogLoss
	dInput, dOutput nn.Matrix // scratch space of the gradients
	points          nn.Matrix // a batch, before it becomes the discriminator's input
}

func newNetworks(s Setup, x, y []float64, seed uint64) *networks {
	g := &networks{
		Setup: s, target: s.sampler(), random: rng.New(rng.Derive(seed, "batches")),
		generator: nn.NewModel(s.generator(), x), discriminator: nn.NewModel(s.discriminator(), y),
		spare: make([]float64, len(y)),
	}
	g.head = argmaxHead{} // until the method asks for one that samples
	if s.Head == Continuous {
		g.head = identityHead{}
	}
	g.resize(s.Batch)
	return g
}

// resize makes room for batches of so many rows. The next one has yet to be drawn.
func (g *networks) resize(rows int) {
	g.rows = rows
	g.generated = nn.NewPass(g.generator, nn.NewMatrix(2, rows))
	inputs := g.discriminator.Net[0].In
	g.real = nn.NewPass(g.discriminator, nn.NewMatrix(inputs, rows))
	g.fake = nn.NewPass(g.discriminator, nn.NewMatrix(inputs, rows))
	g.asReal = nn.NewLogLoss(slices.Repeat([]bool{true}, rows))
	g.asFake = nn.NewLogLoss(make([]bool, rows))
	g.points = nn.NewMatrix(variables, rows)
	g.dInput = nn.NewMatrix(inputs, rows)
	g.dOutput = nn.NewMatrix(g.generated.Output().Units, rows)
}

// load takes in the parameters that have changed.
func (g *networks) load(x, y []float64) {
	inX, inY := g.moves.Take(x, y)
	for _, span := range inX {
		g.generator.LoadWithin(x, span.Start, span.End)
	}
	for _, span := range inY {
		g.discriminator.LoadWithin(y, span.Start, span.End)
	}
}

// generate brings the generated batch up to date once x is loaded, and reports whether it has changed.
func (g *networks) generate() bool {
	changed := g.generated.Forward()
	if changed {
		g.head.emit(g.points, g.generated.Output())
		g.show(g.fake)
	}
	return changed
}

// judgeFake returns the discriminator's logits for the generated batch.
func (g *networks) judgeFake(x, y []float64) nn.Matrix {
	g.load(x, y)
	g.generate()
	g.fake.Forward()
	return g.fake.Output()
}

func (g *networks) discriminatorLoss(x, y []float64) float64 {
	fake := g.judgeFake(x, y)
	g.real.Forward()
	return g.asReal.Sum(g.real.Output()) + g.asFake.Sum(fake)
}

func (g *networks) discriminatorTrial(p *discriminatorPolls, y []float64) float64 {
	return g.asReal.Sum(p.output(g.real, y)) + g.asFake.Sum(p.output(g.fake, y))
}

// generatorLoss is the mean of log(1 - D).
func (g *networks) generatorLoss(x, y []float64) float64 {
	return -g.asFake.Sum(g.judgeFake(x, y))
}

func (g *networks) generatorTrial(p *generatorPolls, x []float64) float64 {
	return -g.asFake.Sum(g.fake.WithInput(p.output(g.generated, x)))
}

// penalty is a weight times the squared norm of some parameters.
func penalty(weight float64, parameters []float64) float64 {
	if weight == 0 {
		return 0
	}
	return float64(weight * portable.Dot(parameters, parameters))
}

// penalised returns the part of x, or of its gradient, that ℓ2 covers.
func (g *networks) penalised(x []float64) []float64 {
	if g.ProjectionL2 {
		return g.generator.Net.Part(x, projection)
	}
	return x
}
