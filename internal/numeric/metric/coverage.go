package metric

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Coverage is how some points share the modes of a mixture. Each point counts for its nearest centre only.
type Coverage struct {
	// Quality is the fraction of the points within three deviations of their centre.
	Quality float64
	// Modes counts the centres with a quarter of their fair share within three deviations. A blurred fit can pass that.
	Modes int
	// Covered counts those with half their fair share within three deviations, or within leastRadius.
	Covered int
	// Imbalance is the fraction of the points that would have to change modes for all to be equal.
	// Every point counts, however far it lies, so blur alone does not raise it.
	Imbalance float64
}

// leastRadius takes in the cells next to a centre, however narrow its mode is.
const leastRadius = 0.06

// Cover returns the coverage of a mixture by some points.
func Cover(m Mixture, points [][2]float64) Coverage {
	type tally struct{ all, near, covering int }
	tallies := make([]tally, len(m.Centres))
	near := portable.Square(3 * m.StdDev)
	covering := max(near, leastRadius*leastRadius)
	for _, p := range points {
		k, squared := nearestCentre(m, p)
		tallies[k].all++
		if squared <= near {
			tallies[k].near++
		}
		if squared <= covering {
			tallies[k].covering++
		}
	}
	var c Coverage
	modes, good, excess := len(tallies), 0, 0
	for _, t := range tallies {
		good += t.near
		excess += max(0, t.all*modes-len(points))
		if 4*t.near*modes >= len(points) {
			c.Modes++
		}
		if 2*t.covering*modes >= len(points) {
			c.Covered++
		}
	}
	c.Quality = float64(good) / float64(len(points))
	c.Imbalance = float64(excess) / float64(len(points)*modes)
	return c
}

// nearestCentre returns the centre that is nearest to a point, and the square of its distance.
func nearestCentre(m Mixture, p [2]float64) (nearest int, squared float64) {
	squared = math.Inf(1)
	for k, c := range m.Centres {
		if d := portable.Square(p[0]-c[0]) + portable.Square(p[1]-c[1]); d < squared {
			nearest, squared = k, d
		}
	}
	return nearest, squared
}
