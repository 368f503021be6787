package gan

import (
	"cmp"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

var mixtures = map[string]func() data.Mixture{"ring": data.Ring, "spiral": data.Spiral, "grid": data.Grid}

// Mixture returns the target.
func (s Setup) Mixture() metric.Mixture {
	m := metric.Mixture(mixtures[s.Target]())
	m.StdDev = cmp.Or(s.Deviation, m.StdDev)
	return m
}

// Truth returns the target's probability in each cell.
func (s Setup) Truth() *metric.Cells { return metric.Probabilities(s.Mixture()) }

// sampler draws one point.
type sampler func(*rng.Source) [2]float64

func (s Setup) sampler() sampler {
	m := s.Mixture()
	discrete := s.Head != Continuous
	return func(random *rng.Source) [2]float64 {
		point := m.Centres[random.IntN(len(m.Centres))]
		for c := range point {
			point[c] += float64(m.StdDev * random.Normal())
			if discrete {
				point[c] = metric.Level(metric.Nearest(point[c]))
			}
		}
		return point
	}
}
