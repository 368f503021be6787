package gan

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
)

// Score is how close some samples are to the target.
type Score struct {
	Hellinger, MMD float64
	metric.Coverage
	Counts *metric.Cells
}

func (s Setup) scoreOf(points [][2]float64) Score {
	score := Score{Counts: new(metric.Cells)}
	for _, p := range points {
		score.Counts[metric.Nearest(p[0])][metric.Nearest(p[1])]++
	}
	truth := s.Truth()
	score.Hellinger = metric.Hellinger(score.Counts, truth)
	score.MMD = metric.MMD(score.Counts, truth)
	score.Coverage = metric.Cover(s.Mixture(), points)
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

// Uniform returns the score of samples that are uniform on the square, which any generator should beat.
func (s Setup) Uniform(samples int, seed uint64) Score {
	return s.scoreDraws(func(random *rng.Source) [2]float64 {
		return [2]float64{random.Between(-1, 1), random.Between(-1, 1)}
	}, samples, seed)
}

// blurring makes the turns of the spiral touch, so that it becomes a disc that still covers most modes.
const blurring = 3

// Blurred returns the score of a generator that puts every mode in its place, but makes it three times too wide.
func (s Setup) Blurred(samples int, seed uint64) Score {
	blurred := s
	blurred.Deviation = blurring * s.Mixture().StdDev
	return s.scoreDraws(blurred.sampler(), samples, seed)
}

// Gaussian returns the score of the one Gaussian that has the target's mean and variances. It has no modes to speak of.
func (s Setup) Gaussian(samples int, seed uint64) Score {
	m := s.Mixture()
	var mean, deviation [2]float64
	for c := range mean {
		var centres []float64
		for _, centre := range m.Centres {
			centres = append(centres, centre[c])
		}
		mean[c] = stats.Mean(centres)
		between := portable.Dot(centres, centres)/float64(len(centres)) - portable.Square(mean[c])
		deviation[c] = math.Sqrt(between + portable.Square(m.StdDev))
	}
	return s.scoreDraws(func(random *rng.Source) (point [2]float64) {
		for c := range point {
			point[c] = mean[c] + float64(deviation[c]*random.Normal())
		}
		return point
	}, samples, seed)
}

// score samples the generator x from independent latents, on a copy of the
// network that training never sees.
func (s Setup) score(x []float64, samples int, seed uint64) Score {
	random := rng.New(seed)
	tile := nn.NewMatrix(2, nn.Lanes)
	points := make([][2]float64, samples)
	g := nn.NewPass(nn.NewModel(s.generator(), x), nn.NewMatrix(2, nn.Lanes))
	head := newHead(s, random)
	for i := range points {
		lane := i % nn.Lanes
		if lane == 0 {
			drawLatent(g.Input, random)
			g.Invalidate()
			g.Forward()
			head.emit(tile, g.Output())
		}
		points[i] = [2]float64{float64(tile.Data[lane]), float64(tile.Data[nn.Lanes+lane])}
	}
	return s.scoreOf(points)
}
