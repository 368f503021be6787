package solver

import (
	"math"
	"slices"
)

// This file is not in the paper. Where no setting gives a length, MinMax measures each variable by its range.
// One step size then suits them all.

// units holds a length for each variable, or is nil. Each is a power of two, so converting changes no digit.
type units []float64

// leavesLengths reports whether no setting of a search is in the units of its variables.
func (s Search) leavesLengths() bool {
	return s.Step == 0 && s.MaxStep == 0 && s.MinStep == 0 && s.StepCap == nil && s.Forcing == 0 && s.Blocks == nil &&
		s.Sampling.Noise == 0
}

// unitsOf returns about a quarter of each range. A variable with an open side has the unit 1.
func unitsOf(b Bounds, n int) (u units) {
	if b.Lower == nil || b.Upper == nil {
		return nil
	}
	for i := range n {
		lower, upper := b.at(i)
		unit := 1.0
		if quarter := float64(upper/4) - float64(lower/4); positive(quarter) {
			_, exponent := math.Frexp(quarter)
			unit = math.Ldexp(1, exponent-1)
		}
		u = append(u, unit)
	}
	return u
}

// outer returns a point in the caller's units.
func (u units) outer(inner []float64) []float64 {
	if u == nil {
		return inner
	}
	point := make([]float64, len(inner))
	for i, v := range inner {
		point[i] = v * u[i]
	}
	return point
}

// inner is the reverse of outer.
func (u units) inner(outer []float64) []float64 {
	point := slices.Clone(outer)
	for i, unit := range u {
		point[i] /= unit
	}
	return point
}

// in returns the game in some units.
func (g Game) in(x, y units) Game {
	if x == nil && y == nil {
		return g
	}
	inner := g
	inner.XBounds = Bounds{x.inner(g.XBounds.Lower), x.inner(g.XBounds.Upper)}
	inner.YBounds = Bounds{y.inner(g.YBounds.Lower), y.inner(g.YBounds.Upper)}
	switch {
	case g.Func != nil:
		inner.Func = func(u, v []float64) float64 { return g.Func(x.outer(u), y.outer(v)) }
	case g.Sample != nil:
		inner.Sample = func(u, v []float64, seed uint64) float64 { return g.Sample(x.outer(u), y.outer(v), seed) }
	default:
		inner.Mean = func(u, v []float64, seed uint64, n int) float64 { return g.Mean(x.outer(u), y.outer(v), seed, n) }
	}
	return inner
}

// rescales reports whether MinMax chooses the units. A game that knows of the solver's moves must keep its own.
func (s GameSettings) rescales(g Game) bool {
	return s.Min.leavesLengths() && s.Max.leavesLengths() &&
		g.Tracker == nil && g.XPolls == nil && g.YPolls == nil && g.MinLoss == nil
}
