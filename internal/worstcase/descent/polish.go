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
func (polish Polish) Afresh(tolerance float64) Polish {
	return Polish{Tolerance: tolerance, response: polish.response}
}

// Polish returns where a local search from an iterate ends, and the polish that would go on from there.
// If pointless is set, it ends the search at a point from which there is nothing to find.
func (p *Player) Polish(
	polish Polish, from localsearch.Iterate, pointless func(localsearch.Iterate) bool,
) (localsearch.Iterate, Polish) {
	tolerance := max(polish.Tolerance, p.scale.Noise)
	l := &worstCases{player: p, tolerance: tolerance, response: polish.response, pointless: pointless}
	search := localsearch.Search{
		Landscape: l, Box: p.xs, Random: p.random, Tolerance: tolerance, Stencil: p.scale.XStencil, Iterate: from,
		Memory: polish.memory,
	}
	before := math.Inf(1)
	for first := true; search.Value < before-tolerance && !search.Done(); first = false {
		var changed bool
		l.response, search.Iterate, changed = p.follow(l.response, search.Iterate)
		if changed {
			search.Memory = localsearch.Memory{}
		} else if !first {
			break
		}
		before = search.Value
		search.Descend()
	}
	if p.scale.Noise > 0 { // with exact values, restarts make better use of what polls would cost
		search.Settle()
	}
	return search.Iterate, Polish{polish.Tolerance * archive.Coarse, search.Memory, l.response}
}

// Value returns a design's worst case, as a descent with some tolerance needs it.
func (p *Player) Value(x []float64, cutoff, tolerance float64) localsearch.Iterate {
	const finer = 10
	return iterateOf(x, p.Adversary.Respond(p.archive.Design(x), cutoff, max(tolerance, p.scale.Noise)/finer))
}

func iterateOf(x []float64, worst adversary.Peak) localsearch.Iterate {
	return localsearch.Iterate{At: x, Value: worst.Value, Against: worst.Y}
}

// worstCases is the min player's landscape: the worst case of each x.
type worstCases struct {
	player    *Player
	tolerance float64
	response  response
	pointless func(localsearch.Iterate) bool
	centre    localsearch.Iterate // of the last poll
}

// Visit implements [localsearch.Landscape].
func (l *worstCases) Visit(x []float64, cutoff float64) localsearch.Iterate {
	if l.response != nil && l.centre.At != nil {
		y := l.response.predict(l.player.ys, l.centre, x)
		if value := l.player.archive.At(l.player.archive.Design(x), y)[0].Values[0]; value >= cutoff {
			return localsearch.Iterate{At: x, Value: value, Against: y}
		}
		l.player.Adversary.Remember(l.player.Adversary.NewPeak(0, y))
	}
	return l.player.Value(x, cutoff, l.tolerance)
}

// Around implements [localsearch.Landscape]. It holds the worst case fixed, unless that
// is on a kink. By Danskin's theorem this keeps the slope.
func (l *worstCases) Around(from localsearch.Iterate, xs [][]float64) []float64 {
	l.centre = from
	points := make([]archive.Point, len(xs))
	for i, x := range xs {
		points[i] = archive.Point{Design: l.player.archive.Design(x), Y: l.response.predict(l.player.ys, from, x)}
	}
	values := make([]float64, len(xs))
	for i, e := range l.player.archive.Evaluate(points...) {
		values[i] = e.Height(0)
		if math.IsInf(values[i], 0) {
			values[i] = math.Inf(1)
		}
	}
	return values
}

// Done implements [localsearch.Landscape].
func (l *worstCases) Done(at localsearch.Iterate) bool {
	return l.player.archive.Halted() || l.pointless != nil && l.pointless(at)
}
