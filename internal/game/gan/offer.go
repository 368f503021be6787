package gan

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/solver"
)

// offer is the game as a method sees it. It draws the batches.
type offer struct {
	*game
	values valuer
	drawn  bool // whether the batch that the values of this epoch share has been drawn
	// epochs counts all epochs, and stepped those in which x has moved from last.
	epochs, stepped int
	last            []float64
}

// valuer computes the two players' losses on one batch: row by row, or cell by cell.
type valuer interface {
	drawBoth()
	value(x, y []float64) float64
	generatorLoss(x, y []float64) float64
}

func newOffer(g *game, x []float64) *offer {
	o := &offer{game: g, values: g, last: slices.Clone(x)}
	if g.Head != Continuous {
		o.values = newCellGame(g, x)
	}
	return o
}

// The logarithm of the sharpness is polled about as often as one unit, in shorter steps.
const sharpnessWeight, sharpnessScale = 0.1, 0.3

func (o *offer) problem(x, y []float64, seed uint64) methods.Problem {
	p := methods.Problem{
		X:     methods.Player{Start: x, Blocks: units(o.generator.model.Net)},
		Y:     methods.Player{Start: y, Blocks: units(o.discriminator.Net)},
		Value: o.Value, MinLoss: o.MinLoss, GradX: o.GradX, GradY: o.GradY, Tracker: &o.moves,
		Noise: methods.PerEpoch, Epochs: o.Epochs, Seed: seed, EndEpoch: o.endEpoch,
	}
	if o.RankOne && o.Head != Continuous && !o.ordinal() {
		p.X.Blocks[2].Parts = o.Head.groups()
		p.X.Blocks[2].Rows = len(o.points()) / o.Head.groups()
	}
	if o.FixedOutput {
		p.X.Blocks = p.X.Blocks[:2]
	}
	if o.sharpens() {
		sharpness := solver.Block{Start: len(x) - 1, Len: 1, Weight: sharpnessWeight, Scale: sharpnessScale}
		p.X.Blocks = append(p.X.Blocks, sharpness)
	}
	if o.Head == Sampled || o.Head == Joint {
		p.Head = o.game
	}
	return p
}

func (o *offer) endEpoch(x, y []float64) {
	if kernel.Difference(x, o.last) < len(x) {
		o.stepped++
		copy(o.last, x)
	}
	if o.drawn {
		o.normalise(y)
		o.drawn = false
	}
	o.epochs++
	o.generator.grow(o.epochs)
}

func (o *offer) drawOnce() {
	if !o.drawn {
		o.values.drawBoth()
		o.drawn = true
	}
}

func (o *offer) Value(x, y []float64) float64 {
	o.drawOnce()
	return o.values.value(x, y)
}

func (o *offer) MinLoss(x, y []float64) float64 {
	o.drawOnce()
	return o.values.generatorLoss(x, y)
}

func (o *offer) GradX(grad, x, y []float64) {
	o.drawFake()
	o.drawn = false
	o.gradGeneratorLoss(grad, x, y)
}

func (o *offer) GradY(grad, x, y []float64) {
	o.drawBoth()
	o.drawn = false
	o.normalise(y)
	o.gradValue(grad, x, y)
}

// normalise lets the estimates of the discriminator's spectral norms follow y.
func (o *offer) normalise(y []float64) {
	o.moves.Forget()
	o.discriminator.Load(y)
	o.discriminator.PowerIterate()
}

// units returns a block for each layer, with a part for each unit.
func units(net nn.Net) []solver.Block {
	var blocks []solver.Block
	for i, layer := range net {
		blocks = append(blocks, solver.Block{Start: net.Start(i), Len: layer.Size(), Parts: layer.Out})
	}
	return blocks
}
