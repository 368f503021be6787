package categorical

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// oracle is the game as a method sees it. It draws the batches. An epoch's polls all move one column,
// and the columns take turns.
type oracle struct {
	Setup
	train     Table
	generator *generator
	model     *nn.Model
	random    *rng.Source
	x, y      []float64 // the start

	column int
	drawn  bool // whether the batch that the values of this epoch share has been drawn
	noise  nn.Matrix
	// fake is the generated rows, for the parameters made, and picked the rows of the training table.
	fake   Table
	made   []float64
	picked []int
	// both judges all those rows, sorted by their category in the column. Category k begins at starts[k].
	both   *judge
	starts []int
	// alone judges the generated rows, in their own order.
	alone *judge

	xPolls *generatorPolls
	yPolls *discriminatorPolls
	head   head
}

func newOracle(s Setup, train Table, seed uint64) *oracle {
	const deviation = 0.2 // of a hidden unit at the start
	start := rng.New(rng.Derive(seed, "start"))
	g := newGenerator(s, train.Sizes, start)
	o := &oracle{Setup: s, train: train, generator: g, random: rng.New(rng.Derive(seed, "batches")), x: g.start(start)}
	net := nn.Net{{In: g.inputs(), Out: s.Width}}
	o.y = make([]float64, net.Size())
	for i := range o.y {
		o.y[i] = deviation * start.Normal() / math.Sqrt(float64(len(train.Sizes)))
	}
	o.model = nn.NewModel(net, o.y)
	o.both, o.alone = newJudge(s, o.model, 2*g.rows()), newJudge(s, o.model, g.rows())
	o.noise, o.picked = nn.NewMatrix(len(train.Sizes), g.rows()), make([]int, g.rows())
	o.fake = Table{train.Sizes, make([]uint8, g.rows()*len(train.Sizes))}
	return o
}

func (o *oracle) problem(seed uint64) methods.Problem {
	p := methods.Problem{
		X: methods.Player{Start: o.x}, Y: methods.Player{Start: o.y}, Value: o.Value, MinLoss: o.MinLoss,
		Noise: methods.PerEpoch, Limit: o.Limit, Seed: seed, EndEpoch: o.endEpoch,
	}
	if o.Sampled {
		p.GradX, p.GradY, p.Head = o.GradX, o.GradY, o
	} else {
		p.Polls, p.Guide = o, o.guide
	}
	return p
}

func (o *oracle) endEpoch(_, _ []float64) {
	o.drawn = false
	o.column = (o.column + 1) % len(o.train.Sizes)
}

// generate draws the epoch's batch if it has none, and brings it up to date with x.
func (o *oracle) generate(x []float64) {
	if o.drawn && kernel.Difference(x, o.made) == len(x) {
		return
	}
	if !o.drawn {
		drawNoise(o.noise, o.random)
		for i := range o.picked {
			o.picked[i] = o.random.IntN(o.train.Len())
		}
	}
	o.generator.emit(o.fake.Cells, x, o.noise)
	o.made = append(o.made[:0], x...)
	o.drawn, o.starts = true, nil
}

// sortBoth gives the judge of both batches its input, unless it has that.
func (o *oracle) sortBoth() {
	if o.starts != nil {
		return
	}
	next := make([]int, o.train.Sizes[o.column]+1)
	for i, row := range o.picked {
		next[o.fake.Row(i)[o.column]+1]++
		next[o.train.Row(row)[o.column]+1]++
	}
	for k := range next[1:] {
		next[k+1] += next[k]
	}
	o.starts = slices.Clone(next)
	o.both.clearInput()
	place := func(cells []uint8, label float32) {
		at := &next[cells[o.column]]
		o.both.place(*at, cells, o.generator.first)
		o.both.signs[*at] = label
		*at++
	}
	for i, row := range o.picked {
		place(o.fake.Row(i), generated)
		place(o.train.Row(row), genuine)
	}
}

// Value is the paper's f(x, y) = E log D(real) + E log(1 - D(G(z))) on the batch, less the penalty on y.
func (o *oracle) Value(x, y []float64) float64 {
	if o.yPolls != nil && o.yPolls.atTrial() {
		return o.yPolls.trial()
	}
	o.generate(x)
	o.sortBoth()
	o.model.Load(y)
	value := -o.both.loss()/float64(o.generator.rows()) - float64(o.L2D*portable.Dot(y, y))
	if o.yPolls != nil {
		o.yPolls.recentre(value)
	}
	return value
}

// MinLoss is the mean of log(1 - D) over the generated rows.
func (o *oracle) MinLoss(x, y []float64) float64 {
	if o.xPolls != nil && o.xPolls.atTrial() {
		return o.xPolls.trial(x)
	}
	o.generate(x)
	loss := o.judgeAlone(y)
	if o.xPolls != nil {
		o.xPolls.recentre(y)
	}
	return -loss / float64(o.generator.rows())
}

// judgeAlone returns the sum of the generated rows' log-losses.
func (o *oracle) judgeAlone(y []float64) float64 {
	o.alone.clearInput()
	for row := range o.fake.Len() {
		o.alone.place(row, o.fake.Row(row), o.generator.first)
	}
	o.model.Load(y)
	return o.alone.loss()
}
