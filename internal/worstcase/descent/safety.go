package descent

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// SeekSafety makes one attempt to find a design that passes every known hazard. It tries
// a few random designs, and then follows the finite values from one that has some. It
// returns the design at which it has ended, safe or not.
func SeekSafety(v *adversary.Adversary) *archive.Design {
	const draws, footings = 16, 6 // a draw costs one evaluation, and following the values some dozens
	var footing *archive.Entry
	var d *archive.Design
	even := localsearch.NewSequence(v.Xs.Dim(), v.Random)
	for i := range draws {
		d = v.Design(drawCautiously(v, even, i))
		v.TryHazards(d)
		if v.Danger(d) == nil || v.Halted() {
			return d
		}
	}
	for i := 0; i < footings && footing == nil; i++ {
		d = v.Design(drawCautiously(v, even, i))
		if e := v.At(d, v.Samples(1)[0])[0]; v.Sound(e) {
			footing = e
		}
	}
	if footing == nil {
		return d
	}
	return followFinite(v, footing.Design, footing.Y)
}

// drawCautiously takes every other design from an even sequence. The rest crowd toward the
// value that is nearest to zero, because small gains and small steps are what keeps a system stable.
func drawCautiously(v *adversary.Adversary, even *localsearch.Sequence, draw int) []float64 {
	if draw%2 == 1 {
		return v.Xs.Place(even.Next(0))
	}
	origin := v.Xs.Clip(make([]float64, v.Xs.Dim()))
	way := v.Xs.Between(origin, v.Xs.Random(origin, 1, false, v.Random))
	for i := range way {
		way[i] *= portable.Square(v.Random.Float64())
	}
	return v.Xs.Along(origin, 1, way)
}

// followFinite leads a design toward safety, from a case in which it has a value. It
// moves that case up to the edge of the danger, where the value soars, and there lowers
// the value by moving the design. That pushes the edge back.
func followFinite(v *adversary.Adversary, d *archive.Design, y []float64) *archive.Design {
	const (
		rounds      = 12
		bisections  = 4
		firstRadius = 0.1
		patience    = 2 // rounds in which the edge has not moved, after which the values are taken to mislead
	)
	radius, stuck := firstRadius, 0
	for range rounds {
		v.TryHazards(d)
		danger := v.Danger(d)
		if danger == nil || v.Halted() {
			break
		}
		before := y
		for range bisections {
			middle := v.Ys.Along(y, 0.5, v.Ys.Between(y, danger))
			if v.Sound(v.At(d, middle)[0]) {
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
		next, radius = lower(v, d, y, radius)
		if next == d {
			break
		}
		d = next
	}
	return d
}

// lower makes one sweep of a compass search in one case, with shorter steps until it gains.
func lower(v *adversary.Adversary, from *archive.Design, y []float64, radius float64) (*archive.Design, float64) {
	const shrink, grow, tries = 3, 1.5, 4
	value := func(d *archive.Design) float64 {
		if e := v.At(d, y)[0]; v.Sound(e) {
			return e.Values[0]
		}
		return math.Inf(1)
	}
	best := from
	for range tries {
		for _, i := range v.Xs.Movable() {
			step := max(radius, v.Xs.Grain(i))
			sides := []*archive.Design{v.Design(v.Xs.Moved(best.X, i, -step)), v.Design(v.Xs.Moved(best.X, i, step))}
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
