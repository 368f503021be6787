package solver

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// course follows a game from afar, to tell whether its players circle or run away.
// It keeps a few marks, at equal distances over the epochs so far.
type course struct {
	marks []mark
	every int
	unit  float64 // the size of the start, or of the first step
	now   mark
}

type mark struct {
	x    []float64
	size float64 // of the point
	// Sums over all epochs: the length of x's steps, and what each player gained.
	path, minGains, maxGains float64
}

// runaway is the size of a point beyond which a run has diverged for certain.
const runaway = 1e100

func size(x, y []float64) float64 { return math.Sqrt(portable.Dot(x, x) + portable.Dot(y, y)) }

func (c *course) follow(m *match) {
	const most = 32
	c.now.minGains += m.min.turn.gained
	c.now.maxGains += m.max.turn.gained
	if m.state.Moved {
		c.now.path += m.min.sigma
	}
	c.every = max(c.every, 1)
	if m.state.Iterations%c.every != 0 {
		return
	}
	c.now.x = slices.Clone(m.min.x)
	c.now.size = size(m.min.x, m.max.x)
	c.marks = append(c.marks, c.now)
	if len(c.marks) == most {
		for i := range most / 2 {
			c.marks[i] = c.marks[2*i+1]
		}
		c.marks, c.every = c.marks[:most/2], 2*c.every
	}
}

// lost reports whether players who cannot move have only spiralled out to where rounding stops them.
func (c *course) lost(size float64) bool {
	return size > 1e9*c.unit && c.now.maxGains > c.now.minGains/1000
}

// judge looks at the second half of the run. The players diverge if the point has
// grown a thousandfold in it. They circle if y takes back what x gains, while x's
// steps hardly shrink and lead nowhere.
func (c *course) judge(leastStep float64) (circling, diverging bool) {
	n := len(c.marks)
	if n < 8 {
		return false, false
	}
	half, late, last := c.marks[n-1-n/4*2], c.marks[n-1-n/4], c.marks[n-1]
	if last.size > 1000*max(half.size, c.marks[0].size) && last.size > late.size && late.size > half.size {
		return false, true
	}
	way := slices.Clone(last.x)
	portable.AddScaled(way, -1, half.x)
	path := last.path - half.path
	return path > 3*portable.Norm(way) && path > 1000*leastStep*float64(n*c.every) && last.path-late.path > path/3 &&
		last.maxGains-half.maxGains > 0.9*(last.minGains-half.minGains), false
}
