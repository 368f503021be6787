package main

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/exact"
	"github.com/dsminmax/dsminmax/internal/nn"
)

// game is the objective of Section 6.1,
//
//	min over θ, max over p of  w·Σ pᵢ·lossᵢ(θ) - λ·Σ (pᵢ - 1/n)²,
//
// where w is 1 as printed, or 1/n under a protocol that takes the mean.
type game struct {
	lambda, w, uniform float64

	model  *nn.Model
	pass   *nn.Pass
	loss   *nn.LogLoss
	losses []float64 // of each row, at the last θ
	offset []float64 // p - 1/n
}

func newGame(k task, theta []float64) *game {
	n := len(k.train.rows)
	g := &game{
		lambda: k.lambda, w: 1, uniform: 1 / float64(n), model: nn.NewModel(k.net(), theta),
		loss: nn.NewLogLoss(k.train.positive), losses: make([]float64, n), offset: make([]float64, n),
	}
	if g.pass = nn.NewPass(g.model, k.train.matrix()); k.protocol.Mean {
		g.w = g.uniform
	}
	return g
}

func (g *game) startP() []float64 { return slices.Repeat([]float64{g.uniform}, len(g.losses)) }

// move brings the losses up to date. While only p moves, that costs one comparison.
func (g *game) move(theta []float64) {
	if g.model.Load(theta); g.pass.Forward() {
		for i, l := range g.loss.Each(g.pass.Output()) {
			g.losses[i] = float64(l)
		}
	}
}

func (g *game) value(theta, p []float64) float64 {
	g.move(theta)
	for i, v := range p {
		g.offset[i] = v - g.uniform
	}
	return float64(g.w*exact.Dot(p, g.losses)) - float64(g.lambda*exact.Dot(g.offset, g.offset))
}

func (g *game) gradTheta(grad, theta, p []float64) {
	g.move(theta)
	for i, v := range p {
		g.loss.Weights[i] = float32(g.w * v)
	}
	g.pass.Backward(grad, g.loss.Slope(g.pass.Output()))
}

func (g *game) gradP(grad, theta, p []float64) {
	g.move(theta)
	for i, v := range p {
		grad[i] = float64(g.w*g.losses[i]) - float64(2*g.lambda*(v-g.uniform))
	}
}
