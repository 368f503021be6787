package main

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/kernel"
	"github.com/dsminmax/dsminmax/internal/nn"
)

// game is the objective of Section 6.1,
//
//	min over θ, max over p of  w·Σ pᵢ·lossᵢ(θ) - λ·Σ (pᵢ - 1/n)²,
//
// where w is 1 as printed, or 1/n under a protocol that takes the mean.
// It is computed in float32, on the vector kernels.
type game struct {
	lambda, w, uniform float64

	model  *nn.Model
	pass   *nn.Pass
	loss   *nn.LogLoss
	losses []float32 // of each row, at the last θ
	// These have zeros past the last row, up to a whole tile.
	p, even, offset []float32 // p, 1/n and their difference
}

func newGame(k task, theta []float64) *game {
	n := len(k.train.rows)
	column := func() []float32 { return nn.NewMatrix(1, n).Data }
	g := &game{
		lambda: k.lambda, w: 1, uniform: 1 / float64(n), model: nn.NewModel(k.net(), theta),
		loss: nn.NewLogLoss(k.train.positive), p: column(), even: column(), offset: column(),
	}
	if g.pass = nn.NewPass(g.model, k.train.matrix()); k.protocol.Mean {
		g.w = g.uniform
	}
	kernel.Narrow(g.even, g.startP())
	return g
}

func (g *game) startP() []float64 { return slices.Repeat([]float64{g.uniform}, g.pass.Input.Rows) }

// move brings the losses up to date. While only p moves, that costs one comparison.
func (g *game) move(theta []float64) {
	if g.model.Load(theta); g.pass.Forward() {
		g.losses = g.loss.Each(g.pass.Output())
	}
}

func (g *game) value(theta, p []float64) float64 {
	g.move(theta)
	kernel.Narrow(g.p, p)
	kernel.Sub(g.offset, g.p, g.even)
	return float64(g.w*float64(kernel.Dot(g.p, g.losses))) - float64(g.lambda*float64(kernel.Dot(g.offset, g.offset)))
}

func (g *game) gradTheta(grad, theta, p []float64) {
	g.move(theta)
	kernel.Narrow(g.p, p)
	kernel.Scale(g.loss.Weights, g.p, float32(g.w))
	g.pass.Backward(grad, g.loss.Slope(g.pass.Output()))
}

func (g *game) gradP(grad, theta, p []float64) {
	g.move(theta)
	for i, v := range p {
		grad[i] = float64(g.w*float64(g.losses[i])) - float64(2*g.lambda*(v-g.uniform))
	}
}
