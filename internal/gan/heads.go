package gan

import (
	"github.com/dsminmax/dsminmax/baselines/gumbel"
	"github.com/dsminmax/dsminmax/baselines/reinforce"
	"github.com/dsminmax/dsminmax/internal/kernel"
	"github.com/dsminmax/dsminmax/internal/metric"
	"github.com/dsminmax/dsminmax/internal/nn"
)

// head turns the generator's output into points.
type head interface {
	emit(points, output nn.Matrix)
}

// newHead returns the head that a recipe trains with.
func newHead(r Recipe, seed uint64) head {
	if r.Method == Gumbel {
		return newRelaxedHead(r, seed)
	}
	return samplingHead(r, r.Batch, seed)
}

// samplingHead returns the head that makes a trained generator's samples.
func samplingHead(r Recipe, rows int, seed uint64) head {
	switch {
	case r.Head == Continuous:
		return identityHead{}
	case r.Method == DirectSearch:
		var h argmaxHead
		for k := range h.levels {
			h.levels[k] = float32(metric.Level(k))
		}
		return &h
	}
	return &categoricalHead{
		sampler: reinforce.NewSampler(nn.Lanes, seed), groups: r.Head.groups(), points: r.Head.points(),
		probabilities: nn.NewMatrix(len(r.Head.points()), rows), choices: make([]int, r.Head.groups()*rows),
	}
}

// group returns the logits of categorical variable c, out of groups, in a tile.
func group(tile []float32, c, groups int) []float32 {
	size := len(tile) / groups
	return tile[c*size:][:size]
}

type identityHead struct{}

func (identityHead) emit(points, output nn.Matrix) { copy(points.Data, output.Data) }

// argmaxHead takes the level with the largest logit, for each coordinate.
type argmaxHead struct{ levels [metric.Levels]float32 }

func (h *argmaxHead) emit(points, logits nn.Matrix) {
	for t := range points.Tiles() {
		for c := range 2 {
			kernel.Argmax(group(points.Tile(t), c, 2), group(logits.Tile(t), c, 2), h.levels[:])
		}
	}
}

// categoricalHead draws from the softmax of the logits.
type categoricalHead struct {
	sampler       *reinforce.Sampler
	groups        int
	points        [][2]float64
	probabilities nn.Matrix
	choices       []int
}

func (h *categoricalHead) chosen(t, c int) []int {
	return h.choices[(t*h.groups+c)*nn.Lanes:][:nn.Lanes]
}

func (h *categoricalHead) emit(points, logits nn.Matrix) {
	clear(points.Data)
	for t := range points.Tiles() {
		tile := points.Tile(t)
		for c := range h.groups {
			h.sampler.Sample(h.chosen(t, c), group(h.probabilities.Tile(t), c, h.groups), group(logits.Tile(t), c, h.groups))
			for s, k := range h.chosen(t, c) {
				point := h.points[c*len(h.points)/h.groups+k]
				tile[s] += float32(point[0])
				tile[nn.Lanes+s] += float32(point[1])
			}
		}
	}
}

// backward sets dLogits to the REINFORCE gradient of the rewards.
func (h *categoricalHead) backward(dLogits nn.Matrix, rewards []float32) {
	for t := range dLogits.Tiles() {
		for c := range h.groups {
			reinforce.Gradient(group(dLogits.Tile(t), c, h.groups), group(h.probabilities.Tile(t), c, h.groups),
				h.chosen(t, c), rewards[t*nn.Lanes:][:nn.Lanes])
		}
	}
}

// relaxedHead draws a Gumbel-softmax sample and maps it linearly to the plane.
type relaxedHead struct {
	sampler           *gumbel.Sampler
	groups            int
	temperature       float64
	soft              nn.Matrix
	toPoint, toLogits []float32 // the linear map and its transpose, as dense layers
}

func newRelaxedHead(r Recipe, seed uint64) *relaxedHead {
	points := r.Head.points()
	h := &relaxedHead{
		sampler: gumbel.NewSampler(nn.Lanes, seed), groups: r.Head.groups(), temperature: r.Temperature.Start,
		soft: nn.NewMatrix(len(points), r.Batch), toPoint: make([]float32, 2*(len(points)+1)),
	}
	for k, p := range points {
		h.toPoint[1+k], h.toPoint[len(points)+2+k] = float32(p[0]), float32(p[1])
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
