package gan

import (
	"github.com/dsminmax/dsminmax/baselines/gumbel"
	"github.com/dsminmax/dsminmax/baselines/reinforce"
	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// head turns the generator's output into points.
type head interface {
	// renew is called for each new batch.
	renew()
	emit(points, output nn.Matrix)
}

// newHead returns the head that makes a generator's samples, for batches of up to so many rows.
func newHead(s Setup, rows int, random *rng.Source) head {
	switch s.Head {
	case Continuous:
		return identityHead{}
	case Joint:
		return newRewardedHead(s, rows, random.Uint64())
	}
	h := &argmaxHead{}
	for k := range metric.Levels {
		h.levels[0][k] = float32(s.level(0, k))
		h.levels[1][k] = float32(s.level(1, k))
	}
	if s.Head == Argmax {
		return h
	}
	return &sampledHead{
		argmaxHead: h, random: random, noise: nn.NewMatrix(2*metric.Levels, rows),
		noisy: nn.NewMatrix(2*metric.Levels, rows),
	}
}

// Relax implements methods.Head.
func (g *game) Relax(temperature float64) {
	h, ok := g.head.(*relaxedHead)
	if !ok {
		h = newRelaxedHead(g.Setup, g.largestBatch(), g.random.Uint64())
	}
	g.head, h.temperature = h, temperature
}

// Reinforce implements methods.Head.
func (g *game) Reinforce() { g.head = newRewardedHead(g.Setup, g.largestBatch(), g.random.Uint64()) }

// memoryless is a head that keeps nothing for the length of a batch.
type memoryless struct{}

func (memoryless) renew() {}

// group returns the logits of categorical variable c, out of groups, in a tile.
func group(tile []float32, c, groups int) []float32 {
	size := len(tile) / groups
	return tile[c*size:][:size]
}

type identityHead struct{ memoryless }

func (identityHead) emit(points, output nn.Matrix) { copy(points.Data, output.Data) }

// argmaxHead takes the level with the largest logit, for each coordinate.
type argmaxHead struct {
	memoryless
	levels [2][metric.Levels]float32
}

func (h *argmaxHead) emit(points, logits nn.Matrix) {
	for t := range points.Tiles() {
		for c := range 2 {
			kernel.Argmax(group(points.Tile(t), c, 2), group(logits.Tile(t), c, 2), h.levels[c][:])
		}
	}
}

// sampledHead draws from the softmax of the logits, as the argmax of the logits
// plus Gumbel noise. The noise lasts for a batch, so the points of a poll share it.
type sampledHead struct {
	*argmaxHead
	random       *rng.Source
	noise, noisy nn.Matrix
}

func (h *sampledHead) renew() {
	h.random.Open(h.noise.Data)
	clear(h.noisy.Data)
	kernel.Gumbel(h.noise.Data, h.noise.Data, h.noisy.Data)
}

func (h *sampledHead) emit(points, logits nn.Matrix) {
	n := len(logits.Data)
	kernel.Add(h.noisy.Data[:n], logits.Data, h.noise.Data[:n])
	h.argmaxHead.emit(points, h.noisy)
}

// rewardedHead draws from the softmax of the logits, and keeps what REINFORCE needs.
type rewardedHead struct {
	memoryless
	sampler       *reinforce.Sampler
	groups        int
	points        [][2]float64
	probabilities nn.Matrix
	choices       []int
}

func newRewardedHead(s Setup, rows int, seed uint64) *rewardedHead {
	points := s.points()
	return &rewardedHead{
		sampler: reinforce.NewSampler(nn.Lanes, seed), groups: s.Head.groups(), points: points,
		probabilities: nn.NewMatrix(len(points), rows), choices: make([]int, s.Head.groups()*rows),
	}
}

func (h *rewardedHead) chosen(t, c int) []int {
	return h.choices[(t*h.groups+c)*nn.Lanes:][:nn.Lanes]
}

func (h *rewardedHead) emit(points, logits nn.Matrix) {
	clear(points.Data)
	for t := range points.Tiles() {
		tile := points.Tile(t)
		for c := range h.groups {
			h.sampler.Sample(h.chosen(t, c), group(h.probabilities.Tile(t), c, h.groups),
				group(logits.Tile(t), c, h.groups))
			for s, k := range h.chosen(t, c) {
				point := h.points[c*len(h.points)/h.groups+k]
				tile[s] += float32(point[0])
				tile[nn.Lanes+s] += float32(point[1])
			}
		}
	}
}

// backward sets dLogits to the REINFORCE gradient of the rewards.
func (h *rewardedHead) backward(dLogits nn.Matrix, rewards []float32) {
	for t := range dLogits.Tiles() {
		for c := range h.groups {
			reinforce.Gradient(group(dLogits.Tile(t), c, h.groups), group(h.probabilities.Tile(t), c, h.groups),
				h.chosen(t, c), rewards[t*nn.Lanes:][:nn.Lanes])
		}
	}
}

// relaxedHead draws a Gumbel-softmax sample and maps it linearly to the plane.
type relaxedHead struct {
	memoryless
	sampler           *gumbel.Sampler
	groups            int
	temperature       float64
	soft              nn.Matrix
	toPoint, toLogits []float32 // the linear map and its transpose, as dense layers
}

func newRelaxedHead(s Setup, rows int, seed uint64) *relaxedHead {
	points := s.points()
	h := &relaxedHead{
		sampler: gumbel.NewSampler(nn.Lanes, seed), groups: s.Head.groups(),
		soft: nn.NewMatrix(len(points), rows), toPoint: make([]float32, 2*(len(points)+1)),
	}
	for k, p := range points {
		h.toPoint[1+k] = float32(p[0])
		h.toPoint[len(points)+2+k] = float32(p[1])
		h.toLogits = append(h.toLogits, 0, float32(p[0]), float32(p[1]))
	}
	return h
}

func (h *relaxedHead) emit(points, logits nn.Matrix) {
	for t := range points.Tiles() {
		for c := range h.groups {
			h.sampler.Relax(group(h.soft.Tile(t), c, h.groups), group(logits.Tile(t), c, h.groups), h.temperature)
		}
		kernel.Dense(points.Tile(t), h.soft.Tile(t), h.toPoint)
	}
}

// backward carries a gradient at the points back to the logits.
func (h *relaxedHead) backward(dLogits, dPoints nn.Matrix) {
	for t := range dLogits.Tiles() {
		kernel.Dense(dLogits.Tile(t), dPoints.Tile(t), h.toLogits)
		for c := range h.groups {
			h.sampler.Backward(group(dLogits.Tile(t), c, h.groups), group(h.soft.Tile(t), c, h.groups), h.temperature)
		}
	}
}
