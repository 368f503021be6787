package gan

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// start returns the initial parameters of the generator and the discriminator. It never sees the target.
func (s Setup) start(random *rng.Source) (x, y []float64) {
	y = s.discriminator().Init(random, nn.Spread{Weight: 1, Bias: s.BiasD}, nn.Spread{Weight: 1}, nn.Spread{Weight: 1})
	x = s.generator().Init(random, nn.Spread{Weight: s.Spread[0], Bias: s.Spread[0] * s.BiasG},
		nn.Spread{Weight: s.Spread[1]}, nn.Spread{Weight: s.Spread[2]})
	if s.Orthogonal {
		s.startOrthogonal(s.discriminator().Part(y, 1), random)
	}
	if s.Classes {
		return s.startClasses(random), y
	}
	if s.WhiteStart > 0 {
		s.startWhite(x, random)
	}
	return x, y
}

// startOrthogonal gives a square layer a random orthogonal matrix, which passes on
// all of its input under a spectral norm of 1.
func (s Setup) startOrthogonal(layer []float64, random *rng.Source) {
	var rows [][]float64
	for unit := range slices.Chunk(layer, s.Width+1) {
		unit[0] = random.Between(-s.MiddleBiasD, s.MiddleBiasD)
		rows = append(rows, unit[1:])
	}
	random.Rotate(rows)
}

// startWhite makes the units of the generator's middle layer nearly uncorrelated. The input of each
// has the deviation Spread[1]. Far more categories then win the argmax for some latent, and only those get a signal.
func (s Setup) startWhite(x []float64, random *rng.Source) {
	const batches = 4  // as many as a whitener weighs equally
	const offset = 0.2 // of the deviation, so that the units do not all switch at the same latents
	g := nn.NewPass(nn.NewModel(s.generator(), x), nn.NewMatrix(2, mostWhiteningRows))
	w := newWhitener(s.Width, s.WhiteStart)
	for range batches {
		drawLatent(g.Input, random)
		g.Invalidate()
		g.Forward()
		w.observe(g.Hidden(0), nil)
	}
	for unit := range slices.Chunk(s.generator().Part(x, 1), s.Width+1) {
		unit[0] = 0
		random.Direction(unit[1:])
		w.apply(unit)
		portable.Scale(unit, s.Spread[1]/math.Sqrt(w.meanSquare(unit)))
		unit[0] += float64(s.Spread[1] * random.Between(-offset, offset))
	}
}
