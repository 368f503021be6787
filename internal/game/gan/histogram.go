package gan

import (
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// histogram is the distinct cells of both batches, with each one's fraction of each batch.
type histogram struct {
	pass      *nn.Pass
	cells     []cell
	row       [cellCount]int32 // of each cell in that list, counted from 1
	fractions [2][]float32     // of the real batch, and of the generated one
	signs     [2][]float32     // the labels, as kernel.Softplus takes them
	scratch   []float32
}

func newHistogram(discriminator *nn.Model, batch int) *histogram {
	most := min(2*batch, tableSize)
	h := &histogram{pass: nn.NewPass(discriminator, nn.NewMatrix(2, most)), scratch: kernel.Make(most)}
	for side := range h.fractions {
		h.fractions[side] = kernel.Make(most)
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
		fractions := h.fractions[side]
		clear(fractions)
		for _, c := range batch {
			if h.row[c] == 0 {
				c.place(h.pass.Input, len(h.cells))
				h.cells = append(h.cells, c)
				h.row[c] = int32(len(h.cells))
			}
			fractions[h.row[c]-1]++
		}
		kernel.Scale(fractions, fractions, 1/float32(len(batch)))
	}
	h.pass.Limit(len(h.cells))
}

// logLoss is the discriminator's mean loss on the real batch, plus that on the generated one.
func (h *histogram) logLoss(logits nn.Matrix) (sum float64) {
	n := (len(h.cells) + nn.Lanes - 1) / nn.Lanes * nn.Lanes
	for side, fractions := range h.fractions {
		kernel.Softplus(h.scratch[:n], logits.Data[:n], h.signs[side][:n])
		sum += float64(kernel.Dot(h.scratch[:n], fractions[:n]))
	}
	return sum
}

// lossTable holds -log(1 - D) for every cell, for as long as the discriminator stays the same.
type lossTable struct {
	model *nn.Model
	pass  *nn.Pass
	seen  int // the model's last change, as of the table
	signs []float32
	loss  [tableSize]float32
}

func newLossTable(discriminator *nn.Model) *lossTable {
	cells := nn.NewMatrix(2, cellCount)
	for c := range cell(cellCount) {
		c.place(cells, int(c))
	}
	return &lossTable{
		model: discriminator, pass: nn.NewPass(discriminator, cells), signs: signsOf(false, cells.Tiles()*nn.Lanes),
	}
}

func (t *lossTable) current() *[tableSize]float32 {
	if changed := t.model.LastChange(); changed != t.seen {
		t.seen = changed
		kernel.Softplus(t.loss[:len(t.signs)], t.pass.WithInput(t.pass.Input).Data, t.signs)
	}
	return &t.loss
}
