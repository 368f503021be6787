package categorical

import (
	"github.com/dsminmax/dsminmax/baselines/gumbel"
	"github.com/dsminmax/dsminmax/baselines/reinforce"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// head is how GradX gets past the sampling. Without a sampler of its own, that is by REINFORCE.
type head struct {
	relaxer     *gumbel.Sampler
	temperature float64
	dInput      nn.Matrix
}

// Relax implements methods.Head.
func (o *oracle) Relax(temperature float64) {
	if o.head.relaxer == nil {
		o.head.relaxer = gumbel.NewSampler(nn.Lanes, o.random.Uint64())
		o.head.dInput = nn.NewMatrix(o.generator.inputs(), o.generator.rows())
	}
	o.head.temperature = temperature
}

// Reinforce implements methods.Head.
func (o *oracle) Reinforce() { o.head = head{} }

// GradY is the gradient of Value, on a batch of its own. The discriminator never sees a relaxed row
// here, since it could tell that from a one-hot row at once.
func (o *oracle) GradY(grad, x, y []float64) {
	o.drawn = false
	o.Value(x, y)
	o.both.Backward(grad, o.both.slopes())
	portable.Scale(grad, -1/float64(o.generator.rows()))
	portable.AddScaled(grad, -2*o.L2D, y)
	o.drawn = false
}

// GradX is the head's estimate of the gradient of MinLoss, on a batch of its own.
func (o *oracle) GradX(grad, x, y []float64) {
	if o.head.relaxer != nil {
		o.relaxedGradient(grad, x, y)
	} else {
		o.rewardedGradient(grad, x, y)
	}
	portable.Scale(grad, -1/float64(o.generator.rows()))
	o.drawn = false
}

// rewardedGradient sums reward·∇log P over the generated rows. All rows of a class have the same probabilities.
func (o *oracle) rewardedGradient(grad, x, y []float64) {
	g, j := o.generator, o.alone
	g.emit(o.fake.Cells, x, o.noise)
	o.judgeAlone(y)
	rewards := j.losses
	kernel.Sigmoid(rewards, j.logits.Data)
	for row, probability := range rewards {
		rewards[row] = reinforce.Reward(probability)
	}
	for class := range o.Classes {
		own := rewards[class*nn.Lanes:][:nn.Lanes]
		total := sum(own)
		for c := range g.sizes {
			slopes := g.offsets(grad, c, class)
			for k, offset := range g.offsets(x, c, class) {
				slopes[k] = portable.Exp(offset)
			}
			portable.Scale(normalised(slopes), -total)
			for lane, reward := range own {
				slopes[o.fake.Row(class*nn.Lanes + lane)[c]] += float64(reward)
			}
		}
	}
}

// relaxedGradient is that of the summed log-losses of Gumbel-softmax rows.
func (o *oracle) relaxedGradient(grad, x, y []float64) {
	g, j, h := o.generator, o.alone, o.head
	part := func(m nn.Matrix, c, class int) []float32 {
		return m.Tile(class)[g.first[c]*nn.Lanes : g.first[c+1]*nn.Lanes]
	}
	for class := range o.Classes {
		for c := range g.sizes {
			h.relaxer.Relax(part(j.Input, c, class), g.logitsOf(x, o.noise, c, class), h.temperature)
		}
	}
	j.Invalidate()
	o.model.Load(y)
	j.loss()
	j.BackwardInput(h.dInput, j.slopes())
	for class := range o.Classes {
		for c := range g.sizes {
			dLogits, slopes := part(h.dInput, c, class), g.offsets(grad, c, class)
			h.relaxer.Backward(dLogits, part(j.Input, c, class), h.temperature)
			for k := range slopes {
				slopes[k] = sum(dLogits[k*nn.Lanes:][:nn.Lanes])
			}
		}
	}
}
