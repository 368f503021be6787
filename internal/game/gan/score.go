package gan

import (
	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Score is how close some samples are to the target.
type Score struct {
	Hellinger, MMD, Quality, Imbalance float64
	Modes                              int
	Counts                             *metric.Cells
}

func scoreOf(points [][2]float64, target metric.Mixture) Score {
	s := Score{Counts: new(metric.Cells), Imbalance: metric.Imbalance(target, points)}
	truth := metric.Probabilities(target)
	for _, p := range points {
		s.Counts[metric.Nearest(p[0])][metric.Nearest(p[1])]++
	}
	s.Hellinger = metric.Hellinger(s.Counts, truth)
	s.MMD = metric.MMD(s.Counts, truth)
	s.Quality, s.Modes = metric.Coverage(target, points)
	return s
}

// Floor returns the score of true samples, which no generator can expect to beat.
func Floor(target string, discrete bool, samples int, seed uint64) Score {
	m := Mixture(target)
	random := rng.New(seed)
	points := make([][2]float64, samples)
	for i := range points {
		points[i] = drawTarget(m, discrete, random)
	}
	return scoreOf(points, m)
}

// score samples the generator x from independent latents, on a copy of the
// network that training never sees.
func (s Setup) score(x []float64, epochs, samples int, seed uint64) Score {
	random := rng.New(seed)
	tile := nn.NewMatrix(2, nn.Lanes)
	points := make([][2]float64, samples)
	g := newGenerator(s, x, nn.Lanes)
	head := newHead(s.Head, nn.Lanes, random)
	g.grow(epochs)
	for i := range points {
		lane := i % nn.Lanes
		if lane == 0 {
			drawLatent(g.pass.Input, random)
			g.pass.Invalidate()
			g.forward(x)
			head.renew()
			head.emit(tile, g.output)
		}
		points[i] = [2]float64{float64(tile.Data[lane]), float64(tile.Data[nn.Lanes+lane])}
	}
	return scoreOf(points, Mixture(s.Target))
}
