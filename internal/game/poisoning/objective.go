package poisoning

import (
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// objective is min over δ, max over θ of minus the learner's objective. The losses are
// computed in float32, on the vector kernels.
//
// Adding δ to a row adds δ·θ to its logit. So the poisoned rows are the clean ones
// with a bias of δ·θ, and a move of δ leaves the other rows as they are.
type objective struct{ clean, poisoned *rows }

// rows is some training rows under a linear model with a bias.
type rows struct {
	model        *nn.Model
	pass         *nn.Pass
	loss         *nn.LogLoss
	params, grad []float64 // the bias, and then θ
	sum          float64   // of the losses, over the number of all training rows
}

func newObjective(k Task) *objective {
	return &objective{clean: newRows(k, k.Poisoned, len(k.Train.Rows)), poisoned: newRows(k, 0, k.Poisoned)}
}

func newRows(k Task, from, end int) *rows {
	input := nn.NewMatrix(k.Features(), end-from)
	for i, row := range k.Train.Rows[from:end] {
		for c, v := range row {
			input.Set(i, c, float32(v))
		}
	}
	r := &rows{
		loss: nn.NewLogLoss(k.Train.Positive[from:end]), params: make([]float64, 1+k.Features()),
		grad: make([]float64, 1+k.Features()),
	}
	for i := range end - from {
		r.loss.Weights[i] = 1 / float32(len(k.Train.Rows))
	}
	r.model = nn.NewModel(nn.Net{{In: k.Features(), Out: 1}}, r.params)
	r.pass = nn.NewPass(r.model, input)
	return r
}

func (r *rows) move(bias float64, theta []float64) {
	r.params[0] = bias
	copy(r.params[1:], theta)
	r.model.Load(r.params)
	if r.pass.Forward() {
		r.sum = r.loss.Sum(r.pass.Output())
	}
}

// slopes returns the derivative of the sum in the bias, and its gradient in θ.
func (r *rows) slopes() (inBias float64, inTheta []float64) {
	r.pass.Backward(r.grad, r.loss.Slope(r.pass.Output()))
	return r.grad[0], r.grad[1:]
}

func (g *objective) value(delta, theta []float64) float64 {
	weights, intercept := split(theta, len(delta))
	g.clean.move(intercept, weights)
	g.poisoned.move(intercept+portable.Dot(delta, weights), weights)
	return -(g.clean.sum + g.poisoned.sum + float64(Penalty*portable.Dot(weights, weights)))
}

func (g *objective) gradDelta(grad, delta, theta []float64) {
	weights, intercept := split(theta, len(delta))
	g.poisoned.move(intercept+portable.Dot(delta, weights), weights)
	inBias, _ := g.poisoned.slopes()
	copy(grad, weights)
	portable.Scale(grad, -inBias)
}

func (g *objective) gradTheta(grad, delta, theta []float64) {
	g.value(delta, theta)
	cleanBias, clean := g.clean.slopes()
	poisonedBias, poisoned := g.poisoned.slopes()
	clear(grad)
	inWeights := grad[:len(delta)]
	portable.AddScaled(inWeights, -1, clean)
	portable.AddScaled(inWeights, -1, poisoned)
	portable.AddScaled(inWeights, -poisonedBias, delta)
	portable.AddScaled(inWeights, -2*Penalty, theta)
	if len(theta) > len(delta) {
		grad[len(delta)] = -cleanBias - poisonedBias
	}
}
