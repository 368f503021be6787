package metric

import (
	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/exact"
)

// Coverage returns quality, the share of points within 3 standard deviations of
// their nearest centre, and modes, the number of centres for which such points
// make up at least a quarter of a fair share of all points.
func Coverage(m data.Mixture, points [][2]float64) (quality float64, modes int) {
	hits, good := make([]int, len(m.Centres)), 0
	for _, p := range points {
		nearest, least := -1, exact.Square(3*m.StdDev)
		for k, c := range m.Centres {
			if d := exact.Square(p[0]-c[0]) + exact.Square(p[1]-c[1]); d <= least {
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
