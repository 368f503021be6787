package gan

import (
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/results"
)

// VarianceColumns are those of the table that Game.Variance asks for. They hold the variance of REINFORCE's
// gradient, summed over the generator's parameters: with the reward 2(D - 0.5), and with 2D.
var VarianceColumns = []string{"epoch", "with_baseline", "without_baseline"}

// variance measures that at a checkpoint, on batches that training never sees.
func (s Setup) variance(at methods.Checkpoint, seed uint64) []string {
	const batches = 16
	cells := []string{results.Int(at.Epochs)}
	for _, offset := range []float32{0, 1} {
		g := newNetworks(s, at.X, at.Y, seed)
		head := newRewardedHead(s.Batch, seed)
		g.head, head.offset = head, offset
		grad, total, squares := make([]float64, len(at.X)), make([]float64, len(at.X)), 0.0
		for range batches {
			g.drawFake()
			g.gradGeneratorLoss(grad, at.X, at.Y)
			portable.AddScaled(total, 1, grad)
			squares += portable.Dot(grad, grad)
		}
		spread := squares - float64(portable.Dot(total, total)/batches)
		cells = append(cells, results.Short(spread/(batches-1)))
	}
	return cells
}
