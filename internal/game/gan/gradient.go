package gan

import (
	"github.com/dsminmax/dsminmax/baselines/reinforce"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// gradValue sets grad to the gradient of the game's value in y.
func (g *networks) gradValue(grad, x, y []float64) {
	g.fake.Backward(grad, g.asFake.Slope(g.judgeFake(x, y)))
	g.real.Forward()
	g.real.Backward(g.spare, g.asReal.Slope(g.real.Output()))
	for i, v := range g.spare {
		grad[i] = -grad[i] - v
	}
	if g.L2D != 0 {
		portable.AddScaled(grad, -2*g.L2D, y)
	}
}

// gradGeneratorLoss sets grad to the head's gradient of the generator's loss in x.
func (g *networks) gradGeneratorLoss(grad, x, y []float64) {
	logits := g.judgeFake(x, y)
	switch h := g.head.(type) {
	case *rewardedHead:
		// The loss is minus the mean reward. The slope of a fake's log-loss is D/batch.
		rewards := g.asFake.Slope(logits).Data
		batch := float32(g.rows)
		kernel.Scale(rewards, rewards, batch)
		for i, probability := range rewards {
			rewards[i] = (reinforce.Reward(probability) + h.offset) / batch
		}
		h.backward(g.dOutput, rewards)
	case *relaxedHead:
		g.fake.BackwardInput(g.dInput, g.asFake.Slope(logits))
		h.backward(g.dOutput, g.dInput)
	default:
		g.fake.BackwardInput(g.dOutput, g.asFake.Slope(logits))
	}
	if g.Classes {
		g.generated.BackwardLast(grad, g.dOutput)
		g.keepClassLogits(grad)
	} else {
		g.generated.Backward(grad, g.dOutput)
	}
	portable.Scale(grad, -1)
	if g.L2 != 0 {
		portable.AddScaled(g.penalised(grad), 2*g.L2, g.penalised(x))
	}
}
