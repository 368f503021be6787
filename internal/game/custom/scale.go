package custom

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// scale maps a player's variables to those that the methods see. A range between two bounds
// becomes the unit interval. Any other variable is measured by the size of its start, or by 1 if that is zero.
type scale struct {
	origin, unit []float64
	// Player is in the methods' units, and bounds in the game's.
	methods.Player
	bounds methods.Player
	// boxed is set if every variable has both bounds.
	boxed bool
}

func newScale(p methods.Player) scale {
	s := scale{bounds: p, boxed: true}
	size := 0.0
	for _, v := range p.Start {
		size += math.Abs(v) / float64(len(p.Start))
	}
	for i, start := range p.Start {
		lower, upper := math.Inf(-1), math.Inf(1)
		if p.Bounds.Lower != nil {
			lower = p.Bounds.Lower[i]
		}
		if p.Bounds.Upper != nil {
			upper = p.Bounds.Upper[i]
		}
		origin, unit := lower, cmp.Or(upper-lower, 1)
		if math.IsInf(unit, 1) {
			origin, unit, s.boxed = start, cmp.Or(max(math.Abs(start), min(size, 1)), 1), false
		}
		s.origin = append(s.origin, origin)
		s.unit = append(s.unit, unit)
		s.Start = append(s.Start, (start-origin)/unit)
		s.Bounds.Lower = append(s.Bounds.Lower, (lower-origin)/unit)
		s.Bounds.Upper = append(s.Bounds.Upper, (upper-origin)/unit)
	}
	return s
}

// outer returns a point in the game's units.
func (s scale) outer(inner []float64) []float64 {
	point := make([]float64, len(inner))
	for i, v := range inner {
		point[i] = s.origin[i] + float64(v*s.unit[i])
	}
	s.bounds.Project(point)
	return point
}

// reach returns the interval in which a variable is probed and drawn: its range, or else two units around its start.
func (s scale) reach(i int) (low, high float64) {
	const units = 2
	return max(s.Bounds.Lower[i], s.Start[i]-units), min(s.Bounds.Upper[i], s.Start[i]+units)
}

func (s scale) draw(random *rng.Source) []float64 {
	point := make([]float64, len(s.Start))
	for i := range point {
		point[i] = random.Between(s.reach(i))
	}
	return point
}

// player returns a copy that a method may change.
func (s scale) player() methods.Player {
	return methods.Player{Start: slices.Clone(s.Start), Bounds: s.Bounds}
}

// scaled is a game in the methods' units. Its values are divided by their spread.
type scaled struct {
	Definition
	x, y   scale
	spread float64
}

func newScaled(d Definition, spread float64) scaled {
	return scaled{d, newScale(d.X), newScale(d.Y), spread}
}

func (s scaled) value(x, y []float64, seed uint32) float64 {
	return s.F(s.x.outer(x), s.y.outer(y), seed) / s.spread
}

// gradient turns one of the game's into that of value, in the variables of one player.
func (s scaled) gradient(of func(grad, x, y []float64, seed uint32), in scale, seed func() uint32) gda.Gradient {
	if of == nil {
		return nil
	}
	return func(grad, x, y []float64) {
		of(grad, s.x.outer(x), s.y.outer(y), seed())
		for i := range grad {
			grad[i] *= in.unit[i] / s.spread
		}
	}
}

// problem returns the game as a method sees it. Under noise each evaluation has a seed of its own.
func (s scaled) problem(budget int, seed uint64) methods.Problem {
	random := rng.New(rng.Derive(seed, "noise"))
	next := func() uint32 { return uint32(random.Uint64()) }
	p := methods.Problem{
		X: s.x.player(), Y: s.y.player(), Limit: methods.Limit{Budget: budget}, Seed: seed,
		Value: func(x, y []float64) float64 { return s.value(x, y, next()) },
		GradX: s.gradient(s.GradX, s.x, next), GradY: s.gradient(s.GradY, s.y, next),
	}
	if s.Noisy {
		p.Noise = methods.PerCall
	}
	return p
}
