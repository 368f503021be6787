package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// design is what a journal says of one x.
type design struct {
	x     []float64
	cases map[string]*sampled
	worst *sampled
	last  int // the place of its last entry
}

// sampled is the values at one point that did not fail.
type sampled struct {
	y, values []float64
}

func (s *sampled) mean() float64 { return stats.Mean(s.values) }

func designsIn(entries []entry) (designs []*design) {
	byX := map[string]*design{}
	for i, e := range entries {
		if math.IsNaN(e.value()) {
			continue
		}
		x, y := fmt.Sprint(e.X), fmt.Sprint(e.Y)
		if byX[x] == nil {
			byX[x] = &design{x: e.X, cases: map[string]*sampled{}}
			designs = append(designs, byX[x])
		}
		d := byX[x]
		d.last = i
		if d.cases[y] == nil {
			d.cases[y] = &sampled{y: e.Y}
		}
		d.cases[y].values = append(d.cases[y].values, e.value())
	}
	for _, d := range designs {
		for _, y := range slices.Sorted(maps.Keys(d.cases)) {
			if d.worst == nil || d.cases[y].mean() > d.worst.mean() {
				d.worst = d.cases[y]
			}
		}
	}
	return designs
}

// bestRecorded returns the point that some entries support, with its mean value, or nil if all have
// failed. For the global method that is the design with the best worst case, among those that
// have been tried against many y. For direct search it is the latest of those.
func bestRecorded(entries []entry, o options) (x, y []float64, value float64) {
	designs := designsIn(entries)
	if len(designs) == 0 {
		return nil, nil, math.NaN()
	}
	// A check tries at least so many y, and a poll two for each variable.
	many := 12 + 4*len(o.y.start)
	if o.Method == paper {
		many = 2
	}
	most := len(slices.MaxFunc(designs, func(a, b *design) int { return len(a.cases) - len(b.cases) }).cases)
	designs = slices.DeleteFunc(designs, func(d *design) bool { return len(d.cases) < min(many, most) })
	best := slices.MinFunc(designs, func(a, b *design) int {
		if o.Method == paper {
			return b.last - a.last
		}
		return cmp.Or(cmp.Compare(a.worst.mean(), b.worst.mean()), b.last-a.last)
	})
	return best.x, best.worst.y, best.worst.mean()
}
