package categorical

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// judge is the discriminator on one batch of one-hot rows. Its parameters are those of one dense layer.
// The logit is a sum of that layer's rectified units, with fixed weights of alternating sign.
type judge struct {
	*nn.Pass
	// readOut is that sum as a dense layer, and spread its transpose.
	readOut, spread []float32
	hidden, logits  nn.Matrix
	// signs has each row's label, as kernel.Softplus takes it, and losses its log-loss.
	signs, losses []float32
}

// The two labels.
const generated, genuine = 1, -1

func newJudge(s Setup, model *nn.Model, rows int) *judge {
	j := &judge{
		Pass: nn.NewPass(model, nn.NewMatrix(model.Net[0].In, rows)), readOut: []float32{0},
		hidden: nn.NewMatrix(s.Width, rows), logits: nn.NewMatrix(1, rows),
		signs: slices.Repeat([]float32{generated}, rows), losses: kernel.Make(rows),
	}
	for unit := range s.Width {
		weight := float32(float64(1-2*(unit%2)) * s.Gain / math.Sqrt(float64(s.Width)))
		j.readOut = append(j.readOut, weight)
		j.spread = append(j.spread, 0, weight)
	}
	return j
}

// clearInput begins a new batch.
func (j *judge) clearInput() {
	clear(j.Input.Data)
	j.Invalidate()
}

// place makes a row of the input one-hot. The categories of column c begin at first[c].
func (j *judge) place(row int, cells []uint8, first []int) {
	lane := j.Input.Tile(row / nn.Lanes)[row%nn.Lanes:]
	for c, k := range cells {
		lane[(first[c]+int(k))*nn.Lanes] = 1
	}
}

// loss returns the sum of the rows' log-losses.
func (j *judge) loss() float64 {
	if j.Forward() {
		kernel.Leaky(j.hidden.Data, j.Output().Data, 0)
		for t := range j.hidden.Tiles() {
			kernel.Dense(j.logits.Tile(t), j.hidden.Tile(t), j.readOut)
		}
		kernel.Softplus(j.losses, j.logits.Data, j.signs)
	}
	return sum(j.losses)
}

// sum adds up whole tiles, in one order on every processor.
func sum(values []float32) (total float64) {
	for part := range slices.Chunk(values, len(ones)) {
		total += float64(kernel.Dot(part, ones[:len(part)]))
	}
	return total
}

var ones = slices.Repeat([]float32{1}, 64*nn.Lanes)

// slopes returns the gradient of the loss in the dense layer's output. It overwrites the hidden values.
func (j *judge) slopes() nn.Matrix {
	kernel.SoftplusSlope(j.losses, j.logits.Data, j.signs)
	for t := range j.hidden.Tiles() {
		tile := j.hidden.Tile(t)
		kernel.Dense(tile, j.losses[t*nn.Lanes:][:nn.Lanes], j.spread)
		kernel.LeakyBack(tile, tile, j.Output().Tile(t), 0)
	}
	return j.hidden
}
