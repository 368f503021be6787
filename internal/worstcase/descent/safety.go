package descent

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// SeekSafety makes one attempt to find a design that passes every known hazard. It tries
// a few random designs, and then follows the finite values from one that has some. It
// returns the design at which it has ended, safe or not.
func (p *Player) SeekSafety() *archive.Design {
	const draws, footings = 16, 6 // a draw costs one evaluation, and following the values some dozens
	var footing *archive.Entry
	var d *archive.Design
	even := localsearch.NewSequence(p.xs.Dim(), p.random)
	for i := range draws {
		d = p.archive.Design(p.drawCautiously(even, i))
		p.Adversary.TryHazards(d)
		if p.archive.Danger(d) == nil || p.archive.Halted() {
			return d
		}
	}
	for i := 0; i < footings && footing == nil; i++ {
		d = p.archive.Design(p.drawCautiously(even, i))
		if e := p.archive.At(d, p.Adversary.Sampler.Next(1)[0])[0]; p.archive.Sound(e) {
			footing = e
		}
	}
	if footing == nil {
		return d
	}
	return p.followFinite(footing.Design, footing.Y)
}

// drawCautiously takes every other design from an even sequence. The rest crowd toward the
// value that is nearest to zero, because small gains and small steps are what keeps a system stable.
func (p *Player) drawCautiously(even *localsearch.Sequence, draw int) []float64 {
	if draw%2 == 1 {
		return p.xs.Place(even.Next(0))
	}
	origin := p.xs.Clip(make([]float64, p.xs.Dim()))
	way := p.xs.Between(origin, p.xs.Random(origin, 1, false, p.random))
	for i := range way {
		way[i] *= portable.Square(p.random.Float64())
	}
	return p.xs.Along(origin, 1, way)
}

// followFinite leads a design toward safety, from a case in which it has a value. It
// moves that case up to the edge of the danger, where the value soars, and there lowers
// the value by moving the design. That pushes the edge back.
func (p *Player) followFinite(d *archive.Design, y []float64) *archive.Design {
	const (
		rounds      = 12
		bisections  = 4
		firstRadius = 0.1
		patience    = 2 // rounds in which the edge has not moved, after which the values are taken to mislead
	)
	radius, stuck := firstRadius, 0
	for range rounds {
		p.Adversary.TryHazards(d)
		danger := p.archive.Danger(d)
		if danger == nil || p.archive.Halted() {
			break
		}
		before := y
		for range bisections {
			middle := p.ys.Along(y, 0.5, p.ys.Between(y, danger))
			if p.archive.Sound(p.archive.At(d, middle)[0]) {
				y = middle
			} else {
				danger = middle
			}
		}
		stuck++
		if !slices.Equal(y, before) {
			stuck = 0
		}
		if stuck == patience {
			break
		}
		var next *archive.Design
		next, radius = p.lower(d, y, radius)
		if next == d {
			break
		}
		d = next
	}
	return d
}

// lower makes one sweep of a compass search in one case, with shorter steps until it gains.
func (p *Player) lower(from *archive.Design, y []float64, radius float64) (*archive.Design, float64) {
	const shrink, grow, tries = 3, 1.5, 4
	value := func(d *archive.Design) float64 {
		if e := p.archive.At(d, y)[0]; p.archive.Sound(e) {
			return e.Values[0]
		}
		return math.Inf(1)
	}
	best := from
	for range tries {
		for _, i := range p.xs.Movable() {
			step := max(radius, p.xs.Grain(i))
			sides := []*archive.Design{
				p.archive.Design(p.xs.Moved(best.X, i, -step)), p.archive.Design(p.xs.Moved(best.X, i, step)),
			}
			better := slices.IndexFunc(sides, func(d *archive.Design) bool { return value(d) < value(best) })
			if better >= 0 {
				best = sides[better]
			}
		}
		if best != from {
			return best, radius * grow
		}
		radius /= shrink
	}
	return best, radius
}
