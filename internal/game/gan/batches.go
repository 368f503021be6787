package gan

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// drawLatent fills a matrix with independent draws from N(0, I₂).
func drawLatent(latent nn.Matrix, random *rng.Source) {
	for i := range latent.Data {
		latent.Data[i] = float32(random.Normal())
	}
}

// drawFake starts a new batch for the generator.
func (g *networks) drawFake() {
	drawLatent(g.generated.Input, g.random)
	if g.sorted {
		g.classStarts = sortByClass(g.generated.Input, g.classes())
	}
	g.generated.Invalidate()
}

// drawBoth starts a new batch for both players.
func (g *networks) drawBoth() {
	g.drawFake()
	for t := range g.points.Tiles() {
		tile := g.points.Tile(t)
		for s := range nn.Lanes {
			point := g.target(g.random)
			tile[s], tile[nn.Lanes+s] = float32(point[0]), float32(point[1])
		}
	}
	g.show(g.real)
}

// show makes the points the input of a pass of the discriminator.
func (g *networks) show(pass *nn.Pass) {
	pass.Invalidate()
	if !g.OneHot {
		copy(pass.Input.Data, g.points.Data)
		return
	}
	clear(pass.Input.Data)
	for t := range g.points.Tiles() {
		for v := range variables {
			oneHot := part(pass.Input.Tile(t), v)
			for lane, coordinate := range part(g.points.Tile(t), v) {
				oneHot[int(categoryOf(coordinate))*nn.Lanes+lane] = 1
			}
		}
	}
}

func (s Setup) largestBatch() int { return max(s.Batch, s.FinalBatch) }

// batchAt returns the batch size when a fraction of the run is done. Its reciprocal, and so the
// variance of a loss, moves in a straight line. Each doubling of the batch then takes as much work as the last.
func (s Setup) batchAt(done float64) int {
	if s.FinalBatch == 0 {
		return s.Batch
	}
	rows := 1 / ((1-done)/float64(s.Batch) + done/float64(s.FinalBatch))
	return nn.Lanes * int(math.Round(rows/nn.Lanes))
}

// workAt returns about the fraction of the work that is done by then. It is only for the display of progress.
func (s Setup) workAt(done float64) float64 {
	const overhead = 100 // of an evaluation, in rows
	if s.FinalBatch == 0 || s.FinalBatch == s.Batch {
		return done
	}
	first, shrinking := float64(s.Batch), 1-float64(s.Batch)/float64(s.FinalBatch)
	work := func(done float64) float64 {
		return float64(overhead*done) - float64(first*math.Log(1-float64(shrinking*done))/shrinking)
	}
	return work(done) / work(1)
}
