package descent

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Restart returns a design from which to descend afresh: one from [Player.GoodOnAverage], a better one along an
// axis of the best, or else the least bad of a few random ones, as the known cases judge them.
func (p *Player) Restart(from *archive.Design, polish Polish) []float64 {
	const (
		scanEvery  = 3    // restarts, since a scan finds what separable ripples hide
		plainEvery = 3    // restarts do without an average, even where variables are idle
		scanPoints = 12   // along each axis
		mostDraws  = 6    // as a power of two: more draws start lower, and fewer start more widely
		boundEvery = 8    // draws go to the bounds, where optima often lie
		apart      = 0.02 // from the best, or the descent would only find it again
	)
	best := localsearch.Iterate{At: from.X, Value: from.Value(), Against: from.Worst[0].Y}
	if p.HasIdleVariables() && p.random.IntN(plainEvery) > 0 {
		return p.GoodOnAverage(best.At)
	}
	if p.random.IntN(scanEvery) == 0 && p.archive.Outputs() == 1 && !math.IsInf(best.Value, 0) {
		tolerance := max(archive.Coarse*p.scale.Spreads[0], p.scale.Noise)
		l := &worstCases{player: p, tolerance: tolerance, response: polish.response}
		scan := localsearch.Search{Landscape: l, Box: p.xs, Random: p.random, Tolerance: tolerance, Iterate: best}
		if scan.Scan(scanPoints) {
			return scan.At
		}
	}
	chance := 1.0 // that a variable is drawn afresh
	if p.random.IntN(2) == 0 {
		chance /= float64(p.xs.Dim())
	}
	var start []float64
	least := math.Inf(1)
	for range 1 << p.random.IntN(mostDraws) {
		x := p.xs.Random(best.At, chance, p.random.IntN(boundEvery) == 0, p.random)
		if start != nil && p.xs.Distance(x, best.At) < apart {
			continue
		}
		if value := p.Adversary.Screen(p.archive.Design(x), least).Value; start == nil || value < least {
			start, least = x, value
		}
		if p.archive.Outputs() > 1 { // the objective alone would lead away from the feasible designs
			break
		}
	}
	return start
}
