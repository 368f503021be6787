package gan

import (
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// cell numbers the 51 × 51 pairs of categories.
type cell uint16

const cellCount = metric.Levels * metric.Levels

// tableSize is the next power of two. An index modulo that needs no check of its bounds.
const tableSize = 4096

// cellPart is what a variable's value adds to the number of a cell.
func cellPart(variable int, value float64) cell {
	if variable == 0 {
		return cell(metric.Nearest(value) * metric.Levels)
	}
	return cell(metric.Nearest(value))
}

// keptParts has that part of each cell, for each variable.
var keptParts = func() (parts [2][tableSize]cell) {
	for c := range cell(cellCount) {
		parts[0][c], parts[1][c] = c-c%metric.Levels, c%metric.Levels
	}
	return parts
}()

// categoryOf returns the category that has a coordinate.
func categoryOf(coordinate float32) cell {
	const half = (metric.Levels - 1) / 2
	return cell(int32(float32(coordinate*half) + half + 0.5))
}

// cellsOf sets cells to those of a batch of points, which lie on the levels.
func cellsOf(cells []cell, points nn.Matrix) {
	for t := range points.Tiles() {
		tile := (*[2 * nn.Lanes]float32)(points.Tile(t))
		own := (*[nn.Lanes]cell)(cells[t*nn.Lanes:])
		for s := range own {
			own[s] = categoryOf(tile[s])*metric.Levels + categoryOf(tile[nn.Lanes+s])
		}
	}
}

func (c cell) place(input nn.Matrix, row int) {
	input.Set(row, 0, float32(metric.Level(int(c)/metric.Levels)))
	input.Set(row, 1, float32(metric.Level(int(c)%metric.Levels)))
}

// cellValues is the values of a discrete game. Both batches are counts on the cells,
// so the discriminator need see each distinct cell only once.
type cellValues struct {
	*networks
	realCells, fakeCells []cell
	histogram            *histogram
	counted              bool // whether the histogram is that of those cells
	losses               *lossTable

	// Scratch space of a shift: its two factors as the kernels take them, and the cells' new parts.
	labelled, readOut, parts []float32
}

func newCellValues(g *networks) *cellValues {
	most := g.largestBatch()
	return &cellValues{
		networks: g, realCells: make([]cell, most), fakeCells: make([]cell, most),
		histogram: newHistogram(g.discriminator, most), losses: newLossTable(g.discriminator),
		labelled: make([]float32, 2*metric.Levels), readOut: make([]float32, g.Width+1), parts: kernel.Make(nn.Lanes),
	}
}

func (g *cellValues) drawBoth() {
	g.networks.drawBoth()
	g.realCells, g.fakeCells = g.realCells[:g.rows], g.fakeCells[:g.rows]
	cellsOf(g.realCells, g.real.Input)
}

// generate brings the generated cells up to date once x is loaded.
func (g *cellValues) generate() {
	if g.networks.generate() {
		cellsOf(g.fakeCells, g.fake.Input)
		g.counted = false
	}
}

func (g *cellValues) discriminatorLoss(x, y []float64) float64 {
	g.load(x, y)
	g.generate()
	if !g.counted {
		g.histogram.count(g.realCells, g.fakeCells)
		g.counted = true
	}
	g.histogram.pass.Forward()
	return g.histogram.logLoss(g.histogram.pass.Output())
}

func (g *cellValues) discriminatorTrial(p *discriminatorPolls, y []float64) float64 {
	return g.histogram.logLoss(p.output(g.histogram.pass, y))
}

func (g *cellValues) generatorLoss(x, y []float64) float64 {
	g.load(x, y)
	g.generate()
	return g.meanLoss()
}

func (g *cellValues) generatorTrial(p *generatorPolls, x []float64) float64 {
	s, shifts := p.rankOne()
	if !shifts {
		p.load(x)
	}
	g.generate()
	if shifts {
		return g.shiftedLoss(s, 0, g.rows/nn.Lanes)
	}
	return g.meanLoss()
}

// meanLoss is the generator's loss on its cells.
func (g *cellValues) meanLoss() float64 { return g.lossWithin(0, g.rows/nn.Lanes) }

// lossWithin is the part of it that comes from some tiles.
func (g *cellValues) lossWithin(from, end int) float64 {
	losses := g.losses.current()
	var even, odd float64 // two chains hide the latency of addition
	for rest := g.fakeCells[from*nn.Lanes : end*nn.Lanes]; len(rest) >= 4; rest = rest[4:] {
		even += float64(losses[rest[0]] + losses[rest[1]])
		odd += float64(losses[rest[2]] + losses[rest[3]])
	}
	return -(even + odd) / float64(g.rows)
}

// shiftedLoss is lossWithin after a shift of the logits, which takes a tenth of the arithmetic of their projection.
func (g *cellValues) shiftedLoss(s shift, from, end int) float64 {
	stride := float32(cellPart(s.variable, metric.Level(1)))
	for k, a := range s.a {
		g.labelled[2*k] = float32(k) * stride
		g.labelled[2*k+1] = float32(s.length * a)
	}
	kernel.Narrow(g.readOut, s.v)
	losses, kept := g.losses.current(), &keptParts[1-s.variable]
	parts := (*[nn.Lanes]float32)(g.parts)
	var sum float64
	for t := from; t < end; t++ {
		kernel.Dense(g.parts, g.generated.Hidden(1).Tile(t), g.readOut)
		kernel.ShiftedArgmax(g.parts, part(g.generated.Output().Tile(t), s.variable), g.labelled)
		cells := (*[nn.Lanes]cell)(g.fakeCells[t*nn.Lanes:])
		loss := func(i int) float32 { return losses[(kept[cells[i]%tableSize]+cell(parts[i]))%tableSize] }
		for i := 0; i < nn.Lanes-3; i += 4 {
			sum += float64((loss(i) + loss(i+1)) + (loss(i+2) + loss(i+3)))
		}
	}
	return -sum / float64(g.rows)
}
