package descent

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// response holds dy/dxᵢ for each i, where the worst case sits on a kink that
// moves with x. Holding y fixed would then give a wrong slope. Nil means none.
type response [][]float64

// predict returns the worst case at x, from the one at an iterate nearby.
func (r response) predict(ys *localsearch.Box, from localsearch.Iterate, x []float64) []float64 {
	if r == nil {
		return from.Against
	}
	y := slices.Clone(from.Against)
	for i, slope := range r {
		if move := x[i] - from.At[i]; move != 0 {
			portable.AddScaled(y, move, slope)
		}
	}
	return ys.Clip(y)
}

const (
	// nudge is the distance in x at which the response is measured. A worst case that
	// moves more than jump has changed to another peak.
	nudge = 1e-3
	jump  = 50 * nudge
	// Half the way to a smooth maximum gives three quarters of the gain, and to a kink
	// one half. halfwayShare lies between the two.
	halfwayShare = 0.62
)

// follow tests whether r keeps y at its maximum as x moves from an iterate, and
// measures a new response if a kink makes it fail. It also refines the iterate.
func (p *Player) follow(r response, at localsearch.Iterate) (_ response, _ localsearch.Iterate, changed bool) {
	if p.scale.Noise > 0 || math.IsInf(at.Value, 0) {
		return r, at, false
	}
	// These climbs must resolve the gain of a nudge, but cannot outdo rounding.
	const ofSpread, ofValue, clearGain = 1e-9, 1e-13, 100
	tight := max(ofSpread*p.scale.Spreads[0], ofValue*math.Abs(at.Value))
	climbAt := func(x, y []float64) (before float64, top adversary.Peak) {
		d := p.archive.Design(x)
		from := p.Adversary.Nearby(at.Against)
		from.Y = y
		from.Value = p.archive.At(d, y)[0].Height(0)
		return from.Value, p.Adversary.Climb(d, from, tight)
	}
	if _, top := climbAt(at.At, at.Against); top.Value > at.Value {
		at = iterateOf(at.At, top)
		p.Adversary.Remember(top)
	}

	x := p.xs.Nudge(at.At, nudge, p.random)
	y := r.predict(p.ys, at, x)
	before, top := climbAt(x, y)
	gain := top.Value - before
	if !(gain > clearGain*tight) || p.ys.Distance(y, top.Y) > jump {
		return r, at, false
	}
	halfway := p.ys.Along(y, 0.5, p.ys.Between(y, top.Y))
	if !(p.archive.At(p.archive.Design(x), halfway)[0].Height(0)-before < halfwayShare*gain) {
		return r, at, false
	}

	measured := make(response, len(x))
	for i := range measured {
		measured[i] = make([]float64, len(y))
		x := p.xs.Shift(at.At, i, nudge)
		_, top := climbAt(x, r.predict(p.ys, at, x))
		if x[i] != at.At[i] && p.ys.Distance(at.Against, top.Y) < jump {
			portable.AddScaled(measured[i], 1, top.Y)
			portable.AddScaled(measured[i], -1, at.Against)
			portable.Scale(measured[i], 1/(x[i]-at.At[i]))
		}
	}
	return measured, at, !p.archive.Halted()
}
