package journal

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/solver"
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

func designsIn(entries []Entry) (designs []*design) {
	byX := map[string]*design{}
	for i, e := range entries {
		if math.IsNaN(e.Number()) {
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
		d.cases[y].values = append(d.cases[y].values, e.Number())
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

// Best returns the point that the entries support, with its mean value. Its X is nil if all have
// failed. For the global method that is the design with the best worst case, among those that
// have been tried against many y. For direct search it is the latest of those.
func (j *Journal) Best(o Settings) solver.State {
	designs := designsIn(j.entries)
	if len(designs) == 0 {
		return solver.State{Value: math.NaN()}
	}
	_, y := o.ranges()
	// A check tries at least so many y, and a poll two for each variable.
	many := 12 + 4*len(y.All)
	if o.Method == Paper {
		many = 2
	}
	most := len(slices.MaxFunc(designs, func(a, b *design) int { return len(a.cases) - len(b.cases) }).cases)
	designs = slices.DeleteFunc(designs, func(d *design) bool { return len(d.cases) < min(many, most) })
	best := slices.MinFunc(designs, func(a, b *design) int {
		if o.Method == Paper {
			return b.last - a.last
		}
		return cmp.Or(cmp.Compare(a.worst.mean(), b.worst.mean()), b.last-a.last)
	})
	return solver.State{X: best.x, Y: best.worst.y, Value: best.worst.mean()}
}

// Shown reports whether a noisy design's samples show that it meets its constraints. The cases that
// have been sampled most count, and the mean of each constraint must be two standard errors inside.
func (j *Journal) Shown(x []float64, o Settings) bool {
	const errors = 2
	byCase, most := map[string][]Entry{}, 0
	for _, e := range j.entries {
		if y := fmt.Sprint(e.Y); slices.Equal(e.X, x) && e.Value != nil {
			byCase[y] = append(byCase[y], e)
			most = max(most, len(byCase[y]))
		}
	}
	for _, entries := range byCase {
		for k := 0; k < o.Constraints && 2*len(entries) >= most; k++ {
			var values []float64
			for _, e := range entries {
				values = append(values, e.Evaluation(o.Constraints).Constraints[k])
			}
			if !(stats.Mean(values)+float64(errors*stats.StandardError(values)) <= o.Tolerance) {
				return false
			}
		}
	}
	return most > 0
}
