package gan

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/solver"
)

// oracle is the game as a method sees it. It draws the batches.
type oracle struct {
	*networks
	values valuer
	// The poll sets exist once a direct search has asked for them.
	xPolls trials
	yPolls *discriminatorPolls

	drawn bool // whether the batch that the values of this epoch share has been drawn
	used  methods.Usage
	// stepped counts the epochs in which x has moved from last.
	stepped int
	last    []float64
	// samples adds up the batch sizes of all evaluations.
	samples int
}

// trials is a poll set of the generator, which knows its loss at the trial points.
type trials interface {
	solver.PollSet
	atTrial() bool
	trial(x []float64) float64
}

// randomPolls is generatorPolls with the game's way to evaluate them.
type randomPolls struct {
	*generatorPolls
	values valuer
}

func (p randomPolls) trial(x []float64) float64 { return p.values.generatorTrial(p.generatorPolls, x) }

// valuer computes the two players' log-losses on one batch: row by row, or cell by cell.
// The last two methods are for the trial points of a poll, after one of the first two at its centre.
type valuer interface {
	drawBoth()
	discriminatorLoss(x, y []float64) float64
	generatorLoss(x, y []float64) float64
	discriminatorTrial(p *discriminatorPolls, y []float64) float64
	generatorTrial(p *generatorPolls, x []float64) float64
}

func newOracle(g *networks, x []float64) *oracle {
	o := &oracle{networks: g, values: g, last: slices.Clone(x)}
	if g.Head == Argmax {
		o.values = newCellValues(g)
	}
	return o
}

func (o *oracle) problem(x, y []float64, seed uint64) methods.Problem {
	p := methods.Problem{
		X:     methods.Player{Start: x, Blocks: units(o.generator.Net)},
		Y:     methods.Player{Start: y, Blocks: units(o.discriminator.Net)},
		Value: o.Value, MinLoss: o.MinLoss, Tracker: &o.moves, Polls: o,
		Noise: methods.PerEpoch, Limit: o.Limit, Seed: seed, EndEpoch: o.endEpoch,
	}
	if o.Head != Argmax {
		p.GradX, p.GradY = o.GradX, o.GradY
	}
	if o.Head == Sampled {
		p.Head = o.networks
	}
	if o.Head == Argmax && o.Classes {
		p.Guide = o.guide
	}
	if o.RankOne && o.Head != Continuous {
		p.X.Blocks[projection].Parts = variables
		p.X.Blocks[projection].Rows = metric.Levels
	}
	return p
}

// Min implements methods.Polls.
func (o *oracle) Min(mix methods.Mix) solver.PollSet {
	o.xPolls = randomPolls{newGeneratorPolls(o.networks, mix), o.values}
	return o.xPolls
}

// Max implements methods.Polls.
func (o *oracle) Max(mix methods.Mix) solver.PollSet {
	o.yPolls = newDiscriminatorPolls(o.networks, mix)
	return o.yPolls
}

func (o *oracle) endEpoch(x, y []float64) {
	if kernel.Difference(x, o.last) < len(x) {
		o.stepped++
		copy(o.last, x)
	}
	if o.drawn {
		o.normalise(y)
		o.drawn = false
	}
	o.used.Epochs++
	if rows := o.batchAt(o.Done(o.used)); rows != o.rows {
		o.resize(rows)
	}
}

// beginValue counts a value, and draws the epoch's batch if that is its first.
func (o *oracle) beginValue() {
	o.used.Values++
	o.samples += o.rows
	if !o.drawn {
		o.values.drawBoth()
		o.drawn = true
	}
}

// Value is the paper's f(x, y) = E log D(real) + E log(1 - D(G(z))) on the batch.
func (o *oracle) Value(x, y []float64) float64 {
	o.beginValue()
	if o.yPolls != nil && o.yPolls.atTrial() {
		return -o.values.discriminatorTrial(o.yPolls, y) - penalty(o.L2D, y)
	}
	return -o.values.discriminatorLoss(x, y) - penalty(o.L2D, y)
}

// MinLoss is what the generator minimises on the batch.
func (o *oracle) MinLoss(x, y []float64) float64 {
	o.beginValue()
	if o.xPolls != nil && o.xPolls.atTrial() {
		return o.xPolls.trial(x) + penalty(o.L2, o.penalised(x))
	}
	return o.values.generatorLoss(x, y) + penalty(o.L2, o.penalised(x))
}

func (o *oracle) GradX(grad, x, y []float64) {
	o.used.Gradients++
	o.samples += o.rows
	o.drawFake()
	o.drawn = false
	o.gradGeneratorLoss(grad, x, y)
}

func (o *oracle) GradY(grad, x, y []float64) {
	o.used.Gradients++
	o.samples += o.rows
	o.drawBoth()
	o.drawn = false
	o.normalise(y)
	o.gradValue(grad, x, y)
}

// normalise lets the estimates of the discriminator's spectral norms follow y.
func (o *oracle) normalise(y []float64) {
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
