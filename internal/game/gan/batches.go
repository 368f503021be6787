package gan

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// drawLatent fills a matrix with independent draws from N(0, I₂).
func drawLatent(latent nn.Matrix, random *rng.Source) {
	for i := range latent.Data {
		latent.Data[i] = float32(random.Normal())
	}
}

// lattices holds Fibonacci lattices: latent batches that cover N(0, I₂) evenly.
// In each, the radii lie at equal steps of probability, and the angle turns by the golden ratio.
type lattices []nn.Matrix

func newLattices(rows int) lattices {
	const offsets = 64 // of the radii within their steps
	all := make(lattices, offsets)
	for k := range all {
		all[k] = nn.NewMatrix(2, rows)
	}
	for i := range rows {
		sin, cos := portable.SinCos(2 * math.Pi / math.Phi * float64(i))
		for k, batch := range all {
			radius := math.Sqrt(-2 * portable.Log((float64(i*offsets+k)+0.5)/float64(rows*offsets)))
			batch.Set(i, 0, float32(radius*cos))
			batch.Set(i, 1, float32(radius*sin))
		}
	}
	return all
}

// draw fills a matrix with one of the batches, turned by a random angle.
func (s lattices) draw(latent nn.Matrix, random *rng.Source) {
	sin, cos := portable.SinCos(random.Between(0, 2*math.Pi))
	batch := s[random.IntN(len(s))]
	turn := []float32{0, float32(cos), float32(-sin), 0, float32(sin), float32(cos)}
	for t := range latent.Tiles() {
		kernel.Dense(latent.Tile(t), batch.Tile(t), turn)
	}
}

// drawFake starts a new batch for the generator.
func (g *game) drawFake() {
	if latent := g.generator.pass.Input; g.EvenLatent {
		g.lattices.draw(latent, g.random)
	} else {
		drawLatent(latent, g.random)
	}
	g.generator.pass.Invalidate()
	g.head.renew()
}

// drawBoth starts a new batch for both players.
func (g *game) drawBoth() {
	g.drawFake()
	for t := range g.real.Input.Tiles() {
		tile := g.real.Input.Tile(t)
		for s := range nn.Lanes {
			point := g.target(g.random)
			tile[s], tile[nn.Lanes+s] = float32(point[0]), float32(point[1])
		}
	}
	g.real.Invalidate()
}

func (s Setup) largestBatch() int { return max(s.Batch, s.FinalBatch) }

// batchAt returns the batch size after some epochs. Its reciprocal, and so the variance of
// a loss, moves in a straight line. Each doubling of the batch then takes as much work as the last.
func (s Setup) batchAt(epochs int) int {
	if s.FinalBatch == 0 {
		return s.Batch
	}
	done := min(float64(epochs)/float64(s.Epochs), 1)
	rows := 1 / ((1-done)/float64(s.Batch) + done/float64(s.FinalBatch))
	return nn.Lanes * int(math.Round(rows/nn.Lanes))
}

// meanBatch is about the mean of batchAt over a run.
func (s Setup) meanBatch() float64 {
	first, last := float64(s.Batch), float64(s.FinalBatch)
	if last == 0 || last == first {
		return first
	}
	return first * last * portable.Log(last/first) / (last - first)
}
