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
	// The poll sets exist once a direct search has asked for them.
	xPolls *generatorPolls
	yPolls *discriminatorPolls

	drawn bool // whether the batch that the values of this epoch share has been drawn
	// epochs counts all epochs, and stepped those in which x has moved from last.
	epochs, stepped int
	last            []float64
	// samples adds up the batch sizes of all evaluations.
	samples int
}

// valuer computes the two players' log-losses on one batch: row by row, or cell by cell.
// The last two methods are for the trial points of a poll, after one of the first two at its centre.
type valuer interface {
	drawBoth()
	discriminatorLoss(x, y []float64) float64
	generatorLoss(x, y []float64) float64
	discriminatorTrial(p *discriminatorPolls, y []float64) float64
	generatorTrial(p *generatorPolls, x []float64) float64
}

func newOffer(g *game, x []float64) *offer {
	o := &offer{game: g, values: g, last: slices.Clone(x)}
	if g.Head != Continuous {
		o.values = newCellGame(g)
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
	if o.Aids == NoAids() && (o.Head == Continuous || o.Head == Argmax) {
		p.Polls = o.polls
	}
	if o.RankOne && o.Head != Continuous && !o.ordinal() {
		p.X.Blocks[projection].Parts = o.Head.groups()
		p.X.Blocks[projection].Rows = len(o.points()) / o.Head.groups()
	}
	if o.FixedOutput {
		p.X.Blocks = p.X.Blocks[:projection]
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

func (o *offer) polls(x, y methods.Mix) (xPolls, yPolls solver.PollSet) {
	o.xPolls, o.yPolls = newGeneratorPolls(o.game, x), newDiscriminatorPolls(o.game, y)
	return o.xPolls, o.yPolls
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
	if rows := o.batchAt(o.epochs); rows != o.rows {
		o.resize(rows)
	}
}

// beginValue counts a value, and draws the epoch's batch if that is its first.
func (o *offer) beginValue() {
	o.samples += o.rows
	if !o.drawn {
		o.values.drawBoth()
		o.drawn = true
	}
}

// Value is the paper's f(x, y) = E log D(real) + E log(1 - D(G(z))) on the batch.
func (o *offer) Value(x, y []float64) float64 {
	o.beginValue()
	if o.yPolls != nil && o.yPolls.atTrial() {
		return -o.values.discriminatorTrial(o.yPolls, y) - penalty(o.L2D, y)
	}
	return -o.values.discriminatorLoss(x, y) - penalty(o.L2D, y)
}

// MinLoss is what the generator minimises on the batch.
func (o *offer) MinLoss(x, y []float64) float64 {
	o.beginValue()
	if o.xPolls != nil && o.xPolls.atTrial() {
		return o.values.generatorTrial(o.xPolls, x) + penalty(o.L2, o.penalised(x))
	}
	return o.values.generatorLoss(x, y) + penalty(o.L2, o.penalised(x))
}

func (o *offer) GradX(grad, x, y []float64) {
	o.samples += o.rows
	o.drawFake()
	o.drawn = false
	o.gradGeneratorLoss(grad, x, y)
}

func (o *offer) GradY(grad, x, y []float64) {
	o.samples += o.rows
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
