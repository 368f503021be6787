package gda

import (
	"cmp"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// Estimator describes gradients that are estimated from function values.
type Estimator struct {
	// Radius is half the distance between the two points of a difference. Zero means 10⁻⁴.
	Radius float64
	// Seed fixes the random directions.
	Seed uint64
	// No point outside the bounds is evaluated, and the game inherits them.
	XBounds, YBounds solver.Bounds
	// X and Y say how each player's gradient is probed.
	X, Y Probes
}

// Probes describes the differences behind one estimated gradient.
type Probes struct {
	// Pairs is the number of differences to average. Zero means 1.
	Pairs int
	// Blocks, if set, confines each direction to one part of a block, with random
	// signs, as in [solver.Search]. Variables outside the blocks get no gradient.
	// A block's Scale and Leading are not used. A block that does not fit the variables is a
	// programming error, and panics.
	Blocks []solver.Block
	// Radius, if not zero, replaces that of the Estimator for this player.
	Radius float64
}

// Estimate returns the game of zeroth-order GDA. Each gradient is a mean of
// central differences along random directions, scaled so that its expectation is
// the gradient of a smoothed f. Each difference costs two evaluations of f.
func Estimate(f func(x, y []float64) float64, e Estimator) Game {
	random := rng.New(e.Seed)
	newProber := func(p Probes, bounds solver.Bounds) *prober {
		p.Pairs = max(p.Pairs, 1)
		p.Radius = cmp.Or(p.Radius, e.Radius, 1e-4)
		return &prober{Probes: p, bounds: bounds, random: random}
	}
	inX := newProber(e.X, e.XBounds)
	inY := newProber(e.Y, e.YBounds)
	return Game{
		GradX:   func(grad, x, y []float64) { inX.estimate(grad, x, func(at []float64) float64 { return f(at, y) }) },
		GradY:   func(grad, x, y []float64) { inY.estimate(grad, y, func(at []float64) float64 { return f(x, at) }) },
		XBounds: e.XBounds, YBounds: e.YBounds,
	}
}

type prober struct {
	Probes
	bounds           solver.Bounds
	random           *rng.Source
	point, direction []float64
}

func (p *prober) estimate(grad, at []float64, f func([]float64) float64) {
	clear(grad)
	p.point = append(p.point[:0], at...)
	p.direction = append(p.direction[:0], grad...)
	for range p.Pairs {
		start, v, rarity := p.draw()
		probe := func(distance float64) float64 {
			part := p.point[start:][:len(v)]
			portable.AddScaled(part, distance, v)
			project(p.point, p.bounds)
			value := f(p.point)
			copy(part, at[start:])
			return value
		}
		rise := probe(p.Radius) - probe(-p.Radius)
		portable.AddScaled(grad[start:][:len(v)], rarity*float64(len(v))*rise/(2*p.Radius*float64(p.Pairs)), v)
	}
}

// draw returns a unit direction v on the variables from start on. Those variables
// are drawn once in rarity times.
func (p *prober) draw() (start int, v []float64, rarity float64) {
	if len(p.Blocks) == 0 {
		p.random.Direction(p.direction)
		return 0, p.direction, 1
	}
	total := 0.0
	for _, b := range p.Blocks {
		total += cmp.Or(b.Weight, 1)
	}
	var b solver.Block
	for i, left := 0, p.random.Between(0, total); i < len(p.Blocks) && left >= 0; i++ {
		b = p.Blocks[i]
		left -= cmp.Or(b.Weight, 1)
	}
	parts := max(b.Parts, 1)
	v = p.direction[:b.Len/parts]
	p.random.Signs(v, 1/math.Sqrt(float64(len(v))))
	return b.Start + len(v)*p.random.IntN(parts), v, float64(parts) * total / cmp.Or(b.Weight, 1)
}
