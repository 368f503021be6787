package gan

import (
	"github.com/dsminmax/dsminmax/baselines/gumbel"
	"github.com/dsminmax/dsminmax/baselines/reinforce"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// head turns the generator's output into points.
type head interface {
	emit(points, output nn.Matrix)
}

// newHead returns the head whose samples are scored.
func newHead(s Setup, random *rng.Source) head {
	switch s.Head {
	case Continuous:
		return identityHead{}
	case Argmax:
		return argmaxHead{}
	}
	return sampledHead{random, nn.NewMatrix(variables*metric.Levels, nn.Lanes), kernel.Make(variables * logitsInTile)}
}

// Relax implements methods.Head.
func (g *networks) Relax(temperature float64) {
	h, ok := g.head.(*relaxedHead)
	if !ok {
		h = newRelaxedHead(g.largestBatch(), g.random.Uint64())
		h.straight = g.OneHot
	}
	g.head, h.temperature = h, temperature
}

// Reinforce implements methods.Head.
func (g *networks) Reinforce() { g.head = newRewardedHead(g.largestBatch(), g.random.Uint64()) }

// logitsInTile is the number of one variable's logits in a tile.
const logitsInTile = metric.Levels * nn.Lanes

// part returns the values of one variable in a tile.
func part(tile []float32, variable int) []float32 {
	size := len(tile) / variables
	return tile[variable*size:][:size]
}

// levels is the coordinate that each category stands for.
var levels = func() (values [metric.Levels]float32) {
	for k := range values {
		values[k] = float32(metric.Level(k))
	}
	return values
}()

type identityHead struct{}

func (identityHead) emit(points, output nn.Matrix) { copy(points.Data, output.Data) }

// argmaxHead takes the category with the largest logit, for each variable.
type argmaxHead struct{}

func (argmaxHead) emit(points, logits nn.Matrix) {
	for t := range points.Tiles() {
		for v := range variables {
			kernel.Argmax(part(points.Tile(t), v), part(logits.Tile(t), v), levels[:])
		}
	}
}

// sampledHead draws one tile from the softmax of the logits, as the argmax of the logits plus Gumbel noise.
type sampledHead struct {
	random *rng.Source
	noisy  nn.Matrix
	zeros  []float32
}

func (h sampledHead) emit(points, logits nn.Matrix) {
	h.random.Open(h.noisy.Data)
	kernel.Gumbel(h.noisy.Data, h.noisy.Data, h.zeros)
	kernel.Add(h.noisy.Data, logits.Data, h.noisy.Data)
	argmaxHead{}.emit(points, h.noisy)
}

// rewardedHead draws from the softmax of the logits, and keeps what REINFORCE needs.
type rewardedHead struct {
	sampler       *reinforce.Sampler
	probabilities nn.Matrix
	choices       []int
	// offset is added to each reward. The paper's estimator has none.
	offset float32
}

func newRewardedHead(rows int, seed uint64) *rewardedHead {
	return &rewardedHead{
		sampler:       reinforce.NewSampler(nn.Lanes, seed),
		probabilities: nn.NewMatrix(variables*metric.Levels, rows), choices: make([]int, variables*rows),
	}
}

func (h *rewardedHead) chosen(t, variable int) []int {
	return h.choices[(t*variables+variable)*nn.Lanes:][:nn.Lanes]
}

func (h *rewardedHead) emit(points, logits nn.Matrix) {
	for t := range points.Tiles() {
		for v := range variables {
			h.sampler.Sample(h.chosen(t, v), part(h.probabilities.Tile(t), v), part(logits.Tile(t), v))
			coordinates := part(points.Tile(t), v)
			for s, k := range h.chosen(t, v) {
				coordinates[s] = levels[k]
			}
		}
	}
}

// backward sets dLogits to the REINFORCE gradient of the rewards.
func (h *rewardedHead) backward(dLogits nn.Matrix, rewards []float32) {
	for t := range dLogits.Tiles() {
		for v := range variables {
			reinforce.Gradient(part(dLogits.Tile(t), v), part(h.probabilities.Tile(t), v), h.chosen(t, v),
				rewards[t*nn.Lanes:][:nn.Lanes])
		}
	}
}

// relaxedHead draws a Gumbel-softmax sample and maps it linearly to the plane.
type relaxedHead struct {
	sampler     *gumbel.Sampler
	temperature float64
	// straight emits the hard sample, since a soft one is easy to tell from a one-hot vector.
	// The gradient then passes straight through to the soft one.
	straight          bool
	soft              nn.Matrix
	toPoint, toLogits []float32 // one variable's linear map and its transpose, as dense layers
}

func newRelaxedHead(rows int, seed uint64) *relaxedHead {
	h := &relaxedHead{
		sampler: gumbel.NewSampler(nn.Lanes, seed), soft: nn.NewMatrix(variables*metric.Levels, rows),
		toPoint: append([]float32{0}, levels[:]...),
	}
	for _, level := range levels {
		h.toLogits = append(h.toLogits, 0, level)
	}
	return h
}

func (h *relaxedHead) emit(points, logits nn.Matrix) {
	for t := range points.Tiles() {
		for v := range variables {
			h.sampler.Relax(part(h.soft.Tile(t), v), part(logits.Tile(t), v), h.temperature)
			kernel.Dense(part(points.Tile(t), v), part(h.soft.Tile(t), v), h.toPoint)
		}
	}
	if h.straight {
		argmaxHead{}.emit(points, h.soft)
	}
}

// backward carries a gradient at the discriminator's input back to the logits.
func (h *relaxedHead) backward(dLogits, dInput nn.Matrix) {
	for t := range dLogits.Tiles() {
		for v := range variables {
			if h.straight {
				copy(part(dLogits.Tile(t), v), part(dInput.Tile(t), v))
			} else {
				kernel.Dense(part(dLogits.Tile(t), v), part(dInput.Tile(t), v), h.toLogits)
			}
			h.sampler.Backward(part(dLogits.Tile(t), v), part(h.soft.Tile(t), v), h.temperature)
		}
	}
}
