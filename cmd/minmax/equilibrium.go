package main

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/space"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
)

// equilibriumTest asks whether a player can still gain by moving one variable a little.
type equilibriumTest struct {
	model   *model
	options options
	// samples is the number of values at each point, or zero if the budget has no room for the test.
	samples int
}

func newEquilibriumTest(m *model, o options) equilibriumTest {
	const oneIn, fewestNoisy, mostNoisy = 20, 10, 100
	t := equilibriumTest{m, o, 1}
	affordable := o.Budget / oneIn / t.cost()
	switch {
	case !o.Noisy:
		t.samples = min(affordable, 1)
	case affordable < fewestNoisy:
		t.samples = 0
	default:
		t.samples = min(affordable, mostNoisy)
	}
	return t
}

// cost is that of one poll at the start and one at the answer.
func (t equilibriumTest) cost() int {
	return 2 * t.samples * (1 + 2*(len(t.options.x.All)+len(t.options.y.All)))
}

// refutes reports whether some move gains more than a trifle of what such moves changed at the start.
func (t equilibriumTest) refutes(x, y []float64) bool {
	const trifle = 0.01
	_, change := t.poll(t.options.x.Start, t.options.y.Start)
	gain, _ := t.poll(x, y)
	return gain > trifle*change
}

// poll returns the largest gain that is sure, and the largest change.
func (t equilibriumTest) poll(x, y []float64) (gain, change float64) {
	const errors, rounding = 4, 1e-12
	values := func() []float64 { return t.model.samples(x, y, t.options.Seed, t.samples) }
	if !t.options.Noisy {
		values = func() []float64 {
			return []float64{t.model.evaluate(simulator.NewRequest(x, y, t.options.Seed)).Number()}
		}
	}
	x, y = slices.Clone(x), slices.Clone(y)
	centre := values()
	for player, own := range []space.Variables{t.options.x, t.options.y} {
		point, sign := [][]float64{x, y}[player], float64(2*player-1)
		for i, v := range own.All {
			here := point[i]
			for _, move := range []float64{-t.reach(v, here), t.reach(v, here)} {
				point[i] = min(max(here+move, v.Lower), v.Upper)
				moved := values()
				rise, margin := stats.Mean(moved)-stats.Mean(centre), rounding*math.Abs(stats.Mean(centre))
				if t.options.Noisy {
					margin += errors * (stats.StandardError(moved) + stats.StandardError(centre))
				}
				if portable.Finite(rise - margin) {
					gain, change = max(gain, sign*rise-margin), max(change, math.Abs(rise))
				}
			}
			point[i] = here
		}
	}
	return gain, change
}

// reach is the length of a move: a hundredth of the range, or under noise a tenth.
func (t equilibriumTest) reach(v space.Variable, here float64) float64 {
	size := v.Upper - v.Lower
	if !portable.Finite(size) {
		size = max(math.Abs(here), 1)
	}
	if t.options.Noisy {
		return size / 10
	}
	return size / 100
}
