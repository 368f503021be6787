package gan

import (
	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Score is how close some samples are to the target.
type Score struct {
	Hellinger, MMD  float64
	metric.Coverage // which is zero for a table
	Counts          *metric.Cells
}

func (s Setup) scoreOf(points [][2]float64) Score {
	score := Score{Counts: new(metric.Cells)}
	for _, p := range points {
		score.Counts[metric.Nearest(p[0])][metric.Nearest(p[1])]++
	}
	truth := s.Truth()
	score.Hellinger = metric.Hellinger(score.Counts, truth)
	score.MMD = metric.MMD(score.Counts, truth)
	if s.Table == nil {
		score.Coverage = metric.Cover(s.Mixture(), points)
	}
	return score
}

func (s Setup) scoreDraws(draw sampler, samples int, seed uint64) Score {
	random := rng.New(seed)
	points := make([][2]float64, samples)
	for i := range points {
		points[i] = draw(random)
	}
	return s.scoreOf(points)
}

// Floor returns the score of true samples, which no generator can expect to beat.
func (s Setup) Floor(samples int, seed uint64) Score { return s.scoreDraws(s.sampler(), samples, seed) }

// EvenSpread returns the score of samples that are uniform on the square, which any generator should beat.
func (s Setup) EvenSpread(samples int, seed uint64) Score {
	return s.scoreDraws(func(random *rng.Source) [2]float64 {
		return [2]float64{random.Between(-1, 1), random.Between(-1, 1)}
	}, samples, seed)
}

// blobWidening makes the turns of the spiral touch, so that its blob is a disc that still fills most modes.
const blobWidening = 3

// Blob returns the score of a generator that puts every mode in its place, but makes it three times too wide.
func (s Setup) Blob(samples int, seed uint64) Score {
	blob := s
	blob.Deviation = blobWidening * s.Mixture().StdDev
	return s.scoreDraws(blob.sampler(), samples, seed)
}

// score samples the generator x from independent latents, on a copy of the
// network that training never sees.
func (s Setup) score(x []float64, epochs, samples int, seed uint64) Score {
	random := rng.New(seed)
	tile := nn.NewMatrix(2, nn.Lanes)
	points := make([][2]float64, samples)
	g := newGenerator(s, x, nn.Lanes)
	head := newHead(s, nn.Lanes, random)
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
	return s.scoreOf(points)
}
