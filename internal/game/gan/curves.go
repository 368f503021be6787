package gan

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// curves draws random unit vectors with an entry for each level of a variable. This is the
// only place in which the generator can make use of the levels' order.
type curves struct {
	smooth      [2]bool
	bell, noise []float64
}

// bellReach is the number of deviations beyond which a Gaussian counts as zero.
const bellReach = 4

func newCurves(s Setup) (c curves) {
	if s.Smoothing == 0 {
		return c
	}
	c.smooth = [2]bool{!s.Unordered[0], !s.Unordered[1]}
	reach := int(math.Ceil(bellReach * s.Smoothing))
	for i := -reach; i <= reach; i++ {
		c.bell = append(c.bell, portable.Exp(-portable.Square(float64(i)/s.Smoothing)/2))
	}
	c.noise = make([]float64, metric.Levels+2*reach)
	return c
}

// draw fills v with white noise, which for an ordered variable is blurred over neighbouring levels.
func (c curves) draw(v []float64, variable int, random *rng.Source) {
	if !c.smooth[variable] {
		random.Direction(v)
		return
	}
	random.Direction(c.noise)
	for k := range v {
		v[k] = portable.Dot(c.bell, c.noise[k:])
	}
	portable.Scale(v, 1/portable.Norm(v))
}
