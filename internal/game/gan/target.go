package gan

import (
	"cmp"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Table is a user's target: the count of each pair of categories, with up to 51 on each side.
// The categories lie at equal distances on the levels, so that the discriminator sees points in the plane.
type Table [][]float64

// Size is the number of categories of variable 0 or 1.
func (t Table) Size(variable int) int {
	if variable == 0 {
		return len(t)
	}
	return len(t[0])
}

// Level returns the level at which a category of a variable lies.
func (t Table) Level(variable, category int) int {
	return category * (metric.Levels - 1) / max(t.Size(variable)-1, 1)
}

// Mixture returns the target, which has no centres if it is a table.
func (s Setup) Mixture() metric.Mixture {
	if s.Table != nil {
		return metric.Mixture{}
	}
	m := metric.Mixture(mixtures[s.Target]())
	m.StdDev = cmp.Or(s.Deviation, m.StdDev)
	return m
}

var mixtures = map[string]func() data.Mixture{"ring": data.Ring, "spiral": data.Spiral, "grid": data.Grid}

// Truth returns the target's probability in each cell, up to a factor.
func (s Setup) Truth() *metric.Cells {
	if s.Table == nil {
		return metric.Probabilities(s.Mixture())
	}
	cells := new(metric.Cells)
	for i, row := range s.Table {
		for j, count := range row {
			cells[s.Table.Level(0, i)][s.Table.Level(1, j)] = count
		}
	}
	return cells
}

// level returns the value that logit k of a variable stands for. The 51 logits share
// the categories of a table evenly, so that a generator can give no other value.
func (s Setup) level(variable, k int) float64 {
	if s.Table != nil {
		k = s.Table.Level(variable, k*s.Table.Size(variable)/metric.Levels)
	}
	return metric.Level(k)
}

// sampler draws one point of the target.
type sampler func(*rng.Source) [2]float64

func (s Setup) sampler() sampler {
	if s.Table != nil {
		return cellSampler(s.Truth())
	}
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

func cellSampler(cells *metric.Cells) sampler {
	var points [][2]float64
	var upTo []float64
	total := 0.0
	for i, row := range cells {
		for j, mass := range row {
			if mass > 0 {
				total += mass
				points = append(points, [2]float64{metric.Level(i), metric.Level(j)})
				upTo = append(upTo, total)
			}
		}
	}
	return func(random *rng.Source) [2]float64 {
		k, _ := slices.BinarySearch(upTo, random.Between(0, total))
		return points[k]
	}
}
