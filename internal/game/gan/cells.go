package gan

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// cell numbers the 51 × 51 pairs of levels.
type cell uint16

const cellCount = metric.Levels * metric.Levels

// cellsOf sets cells to those of a batch of points, which lie on the levels.
func cellsOf(cells []cell, points nn.Matrix) {
	const half = (metric.Levels - 1) / 2
	level := func(v float32) cell { return cell(int32(float32(v*half) + half + 0.5)) }
	for t := range points.Tiles() {
		tile := (*[2 * nn.Lanes]float32)(points.Tile(t))
		own := (*[nn.Lanes]cell)(cells[t*nn.Lanes:])
		for s := range own {
			own[s] = level(tile[s])*metric.Levels + level(tile[nn.Lanes+s])
		}
	}
}

func (c cell) place(input nn.Matrix, row int) {
	input.Set(row, 0, float32(metric.Level(int(c)/metric.Levels)))
	input.Set(row, 1, float32(metric.Level(int(c)%metric.Levels)))
}

// cellGame is the values of a discrete game. Both batches are counts on the cells,
// so the discriminator need see each distinct cell only once.
type cellGame struct {
	*game
	output               *emitter
	realCells, fakeCells []cell
	histogram            *histogram
	counted              bool // whether the histogram is that of those cells
	losses               *lossTable
}

func newCellGame(g *game, x []float64) *cellGame {
	return &cellGame{
		game: g, output: newEmitter(g, x), realCells: make([]cell, g.Batch), fakeCells: make([]cell, g.Batch),
		histogram: newHistogram(g.discriminator, g.Batch), losses: newLossTable(g.discriminator, !g.Saturating),
	}
}

func (g *cellGame) drawBoth() {
	g.game.drawBoth()
	cellsOf(g.realCells, g.real.Input)
	g.output.forget()
	g.losses.forget() // the spectral norms have been renewed
}

// load brings the discriminator and the generated cells up to date.
func (g *cellGame) load(x, y []float64) {
	inX, inY := g.moves.Take(x, y)
	for _, span := range inY {
		g.discriminator.LoadWithin(y, span.Start, span.End)
		g.losses.forget()
	}
	if len(inX) > 0 || g.output.stale {
		cellsOf(g.fakeCells, g.output.emit(x))
		g.counted = false
	}
}

func (g *cellGame) value(x, y []float64) float64 {
	g.load(x, y)
	if !g.counted {
		g.histogram.count(g.realCells, g.fakeCells)
		g.counted = true
	}
	return -g.histogram.logLoss() - penalty(g.L2D, y)
}

func (g *cellGame) generatorLoss(x, y []float64) float64 {
	g.load(x, y)
	_, sign := g.generatorTerm()
	return float64(sign*g.losses.mean(g.fakeCells)) + penalty(g.L2, g.penalised(x))
}

// histogram is the distinct cells of both batches, with each one's share of each batch.
type histogram struct {
	pass    *nn.Pass
	cells   []cell
	row     [cellCount]int32 // of each cell in that list, counted from 1
	shares  [2][]float32     // of the real batch, and of the generated one
	signs   [2][]float32     // the labels, as kernel.Softplus takes them
	scratch []float32
}

func newHistogram(discriminator *nn.Model, batch int) *histogram {
	most := 2 * batch
	h := &histogram{pass: nn.NewPass(discriminator, nn.NewMatrix(2, most)), scratch: kernel.Make(most)}
	for side := range h.shares {
		h.shares[side] = kernel.Make(most)
		h.signs[side] = signsOf(side == 0, most)
	}
	return h
}

// signsOf returns so many copies of a label, as kernel.Softplus takes it.
func signsOf(positive bool, n int) []float32 {
	signs := kernel.Make(n)
	for i := range signs {
		signs[i] = 1
		if positive {
			signs[i] = -1
		}
	}
	return signs
}

func (h *histogram) count(realCells, fakeCells []cell) {
	for _, c := range h.cells {
		h.row[c] = 0
	}
	h.cells = h.cells[:0]
	for side, batch := range [2][]cell{realCells, fakeCells} {
		shares := h.shares[side]
		clear(shares)
		for _, c := range batch {
			if h.row[c] == 0 {
				c.place(h.pass.Input, len(h.cells))
				h.cells = append(h.cells, c)
				h.row[c] = int32(len(h.cells))
			}
			shares[h.row[c]-1]++
		}
		kernel.Scale(shares, shares, 1/float32(len(batch)))
	}
	h.pass.Limit(len(h.cells))
}

// logLoss is the discriminator's mean loss on the real batch, plus that on the generated one.
func (h *histogram) logLoss() (sum float64) {
	h.pass.Forward()
	n := (len(h.cells) + nn.Lanes - 1) / nn.Lanes * nn.Lanes
	for side, shares := range h.shares {
		kernel.Softplus(h.scratch[:n], h.pass.Output().Data[:n], h.signs[side][:n])
		sum += float64(kernel.Dot(h.scratch[:n], shares[:n]))
	}
	return sum
}

// lossTable remembers the log-loss of each cell for as long as the discriminator stays the same.
type lossTable struct {
	pass           *nn.Pass // on one tile
	signs, scratch []float32
	loss           [cellCount]float32
	known          [cellCount]bool
	cells          []cell // those that are known
}

func newLossTable(discriminator *nn.Model, positive bool) *lossTable {
	return &lossTable{
		pass:  nn.NewPass(discriminator, nn.NewMatrix(2, nn.Lanes)),
		signs: signsOf(positive, nn.Lanes), scratch: kernel.Make(nn.Lanes),
	}
}

func (t *lossTable) forget() {
	for _, c := range t.cells {
		t.known[c] = false
	}
	t.cells = t.cells[:0]
}

// mean returns the mean loss of a batch.
func (t *lossTable) mean(batch []cell) float64 {
	first := len(t.cells)
	for _, c := range batch {
		if !t.known[c] {
			t.known[c] = true
			t.cells = append(t.cells, c)
		}
	}
	for unseen := range slices.Chunk(t.cells[first:], nn.Lanes) {
		t.compute(unseen)
	}
	var even, odd float64 // two chains hide the latency of addition
	for rest := batch; len(rest) >= 4; rest = rest[4:] {
		even += float64(t.loss[rest[0]] + t.loss[rest[1]])
		odd += float64(t.loss[rest[2]] + t.loss[rest[3]])
	}
	return (even + odd) / float64(len(batch))
}

func (t *lossTable) compute(cells []cell) {
	for row, c := range cells {
		c.place(t.pass.Input, row)
	}
	t.pass.Invalidate()
	t.pass.Forward()
	kernel.Softplus(t.scratch, t.pass.Output().Data, t.signs)
	for row, c := range cells {
		t.loss[c] = t.scratch[row]
	}
}
