package metric

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Coverage returns quality, the share of points within 3 standard deviations of
// their nearest centre, and modes, the number of centres for which such points
// make up at least a quarter of a fair share of all points.
func Coverage(m Mixture, points [][2]float64) (quality float64, modes int) {
	hits, good := make([]int, len(m.Centres)), 0
	for _, p := range points {
		nearest := -1
		least := portable.Square(3 * m.StdDev)
		for k, c := range m.Centres {
			if d := portable.Square(p[0]-c[0]) + portable.Square(p[1]-c[1]); d <= least {
				nearest, least = k, d
			}
		}
		if nearest >= 0 {
			hits[nearest]++
			good++
		}
	}
	for _, n := range hits {
		if 4*n*len(hits) >= len(points) {
			modes++
		}
	}
	return float64(good) / float64(len(points)), modes
}

// Imbalance is how unevenly some points share the modes: the share of them that
// would have to change modes for all to be equal. Every point counts for its
// nearest centre, however far that is, so blur alone does not raise it.
func Imbalance(m Mixture, points [][2]float64) float64 {
	hits := make([]int, len(m.Centres))
	for _, p := range points {
		nearest, least := 0, math.Inf(1)
		for k, c := range m.Centres {
			if d := portable.Square(p[0]-c[0]) + portable.Square(p[1]-c[1]); d < least {
				nearest, least = k, d
			}
		}
		hits[nearest]++
	}
	excess := 0
	for _, n := range hits {
		excess += max(0, n*len(hits)-len(points))
	}
	return float64(excess) / float64(len(points)*len(hits))
}
