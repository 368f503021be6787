package descent

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Polish is a quasi-Newton direct search on the worst case of the objective. Its fields
// are what one descent leaves for the next.
type Polish struct {
	// Tolerance is the least gain that counts in the next descent.
	Tolerance float64
	memory    localsearch.Memory
	response  response
}

// Afresh returns a polish for another place, which knows only how the worst case responds.
func (p Polish) Afresh(tolerance float64) Polish {
	return Polish{Tolerance: tolerance, response: p.response}
}

// Descend returns where a local search from an iterate ends, and the polish that would go on from there.
// If pointless is set, it ends the search at a point from which there is nothing to find.
func (p Polish) Descend(
	v *adversary.Adversary, from localsearch.Iterate, pointless func(localsearch.Iterate) bool,
) (localsearch.Iterate, Polish) {
	l := &worstCases{v: v, tolerance: max(p.Tolerance, v.Noise), response: p.response, pointless: pointless}
	search := localsearch.Search{
		Landscape: l, Box: v.Xs, Random: v.Random, Tolerance: l.tolerance, Stencil: v.XStencil, Iterate: from,
		Memory: p.memory,
	}
	before := math.Inf(1)
	for first := true; search.Value < before-l.tolerance && !l.Done(search.Iterate); first = false {
		var changed bool
		l.response, search.Iterate, changed = follow(v, l.response, search.Iterate)
		if changed {
			search.Memory = localsearch.Memory{}
		} else if !first {
			break
		}
		before = search.Value
		search.Descend()
	}
	return search.Iterate, Polish{p.Tolerance * adversary.Coarse, search.Memory, l.response}
}

// Value returns a design's worst case, as a descent with some tolerance needs it.
func Value(v *adversary.Adversary, x []float64, cutoff, tolerance float64) localsearch.Iterate {
	const finer = 10
	return iterateOf(x, v.Respond(v.Design(x), cutoff, max(tolerance, v.Noise)/finer))
}

func iterateOf(x []float64, worst adversary.Peak) localsearch.Iterate {
	return localsearch.Iterate{At: x, Value: worst.Value, Against: worst.Y}
}

// worstCases is the min player's landscape: the worst case of each x.
type worstCases struct {
	v         *adversary.Adversary
	tolerance float64
	response  response
	pointless func(localsearch.Iterate) bool
	centre    localsearch.Iterate // of the last poll
}

// Visit implements [localsearch.Landscape].
func (l *worstCases) Visit(x []float64, cutoff float64) localsearch.Iterate {
	if l.response != nil && l.centre.At != nil {
		y := l.response.predict(l.v.Ys, l.centre, x)
		if value := l.v.At(l.v.Design(x), y)[0].Values[0]; value >= cutoff {
			return localsearch.Iterate{At: x, Value: value, Against: y}
		}
		l.v.Remember(l.v.NewPeak(0, y))
	}
	return Value(l.v, x, cutoff, l.tolerance)
}

// Around implements [localsearch.Landscape]. It holds the worst case fixed, unless that
// is on a kink. By Danskin's theorem this keeps the slope.
func (l *worstCases) Around(from localsearch.Iterate, xs [][]float64) []float64 {
	l.centre = from
	points := make([]archive.Point, len(xs))
	for i, x := range xs {
		points[i] = archive.Point{Design: l.v.Design(x), Y: l.response.predict(l.v.Ys, from, x)}
	}
	values := make([]float64, len(xs))
	for i, e := range l.v.Evaluate(points...) {
		values[i] = adversary.Height(e, 0)
		if math.IsInf(values[i], 0) {
			values[i] = math.Inf(1)
		}
	}
	return values
}

// Done implements [localsearch.Landscape].
func (l *worstCases) Done(at localsearch.Iterate) bool {
	return l.v.Halted() || l.pointless != nil && l.pointless(at)
}
