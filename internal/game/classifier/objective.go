package classifier

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// objective is that of Section 6.1,
//
//	min over θ, max over p of  Σ pᵢ·lossᵢ(θ) - λ·Σ (pᵢ - 1/n)².
//
// The losses are computed in float32, on the vector kernels.
type objective struct {
	lambda, uniform float64
	ridge           float64 // on ‖θ‖², in the convex game

	model  *nn.Model
	pass   *nn.Pass
	loss   *nn.LogLoss
	losses []float32 // of each row, at the last θ

	// The value is kept as sums over chunks of rows, for the p below and, unless
	// stale, the last θ. A move of one pᵢ then recomputes one chunk.
	p, weighted, penalties []float64
	stale                  bool

	moves methods.Moves
}

const chunk = 32

func newObjective(k Task, theta []float64) *objective {
	n := len(k.Train.Rows)
	g := &objective{
		lambda: k.Lambda, ridge: k.Configuration.Convex, uniform: 1 / float64(n), model: nn.NewModel(k.net(), theta),
		loss:     nn.NewLogLoss(k.labels()),
		weighted: make([]float64, (n+chunk-1)/chunk), penalties: make([]float64, (n+chunk-1)/chunk),
	}
	g.loss.Numerics = k.Configuration.Loss
	g.pass = nn.NewPass(g.model, k.Train.matrix())
	g.p = g.startP()
	return g
}

func (g *objective) startP() []float64 { return slices.Repeat([]float64{g.uniform}, g.pass.Input.Rows) }

// move brings the losses up to date, for a θ that no method has announced.
func (g *objective) move(theta []float64) {
	g.moves.Forget()
	g.model.Load(theta)
	g.refreshLosses()
}

func (g *objective) refreshLosses() {
	if g.pass.Forward() {
		g.losses = g.loss.Each(g.pass.Output())
		g.stale = true
	}
}

func (g *objective) value(theta, p []float64) float64 {
	inTheta, inP := g.moves.Take(theta, p)
	for _, span := range inTheta {
		g.model.LoadWithin(theta, span.Start, span.End)
	}
	if len(inTheta) > 0 {
		g.refreshLosses()
	}
	for _, span := range inP {
		g.loadP(p, span)
	}
	if g.stale {
		g.sumAllChunks()
	}
	var weighted, penalty float64
	for c, sum := range g.weighted {
		weighted += sum
		penalty += g.penalties[c]
	}
	return weighted - float64(g.lambda*penalty) + g.weightPenalty(theta)
}

func (g *objective) weightPenalty(theta []float64) float64 {
	if g.ridge == 0 {
		return 0
	}
	return float64(g.ridge * portable.Dot(theta, theta))
}

// loadP takes the entries of p within a span, and sums up each chunk that has changed.
func (g *objective) loadP(p []float64, span solver.Span) {
	for from := span.Start; from < span.End; {
		from += kernel.Difference(p[from:span.End], g.p[from:])
		if from == span.End {
			return
		}
		c := from / chunk
		end := min((c+1)*chunk, len(p))
		copy(g.p[c*chunk:], p[c*chunk:end])
		g.sumChunk(c)
		from = end
	}
}

func (g *objective) sumChunk(c int) {
	p := g.p[c*chunk : min((c+1)*chunk, len(g.p))]
	losses := g.losses[c*chunk:][:len(p)]
	var weighted, penalty float64
	for i, v := range p {
		weighted += float64(v * float64(losses[i]))
		penalty += portable.Square(v - g.uniform)
	}
	g.weighted[c], g.penalties[c] = weighted, penalty
}

// sumAllChunks renews the weighted sums after θ has moved. It takes two chunks
// at a time, so that one's additions fill the waits of the other's.
func (g *objective) sumAllChunks() {
	c := 0
	for ; (c+2)*chunk <= len(g.p); c += 2 {
		p := (*[2 * chunk]float64)(g.p[c*chunk:])
		losses := (*[2 * chunk]float32)(g.losses[c*chunk:])
		var first, second float64
		for i := range chunk {
			first += float64(p[i] * float64(losses[i]))
			second += float64(p[chunk+i] * float64(losses[chunk+i]))
		}
		g.weighted[c], g.weighted[c+1] = first, second
	}
	for ; c < len(g.weighted); c++ {
		g.sumChunk(c)
	}
	g.stale = false
}

func (g *objective) gradTheta(grad, theta, p []float64) {
	g.move(theta)
	kernel.Narrow(g.loss.Weights, p)
	slope := g.loss.Slope(g.pass.Output())
	if slices.ContainsFunc(slope.Data, func(v float32) bool { return v != 0 }) {
		g.pass.Backward(grad, slope)
	} else { // a clamped loss has saturated on every row
		clear(grad)
	}
	if g.ridge != 0 {
		portable.AddScaled(grad, 2*g.ridge, theta)
	}
}

func (g *objective) gradP(grad, theta, p []float64) {
	g.move(theta)
	grad = grad[:len(p)]
	losses := g.losses[:len(p)]
	curvature := 2 * g.lambda
	uniform := g.uniform
	for i, v := range p {
		grad[i] = float64(losses[i]) - float64(curvature*(v-uniform))
	}
}

// maximum returns the max over p, and the p that attains it. With aᵢ = lossᵢ
// they are Σ (aᵢ/n + aᵢ²/4λ) and pᵢ = 1/n + aᵢ/2λ.
func (g *objective) maximum(theta []float64) (value float64, best []float64) {
	g.move(theta)
	best = g.startP()
	for i := range best {
		a := float64(g.losses[i])
		value = value + float64(a*g.uniform) + a*a/(4*g.lambda)
		best[i] = g.uniform + a/(2*g.lambda)
	}
	return value + g.weightPenalty(theta), best
}
