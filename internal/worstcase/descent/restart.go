package descent

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Restart returns a design from which to descend afresh: one from [Spread], a better one along an
// axis of the best, or else the least bad of a few random ones, as the known cases judge them.
func Restart(v *adversary.Adversary, best localsearch.Iterate, p Polish) []float64 {
	const (
		scanEvery  = 3    // restarts, since a scan finds what separable ripples hide
		plainEvery = 3    // restarts do without a spread, where one is needed
		scanPoints = 12   // along each axis
		mostDraws  = 6    // as a power of two: more draws start lower, and fewer start more widely
		boundEvery = 8    // draws go to the bounds, where optima often lie
		apart      = 0.02 // from the best, or the descent would only find it again
	)
	if NeedsSpread(v) && v.Random.IntN(plainEvery) > 0 {
		return Spread(v, best.At)
	}
	if v.Random.IntN(scanEvery) == 0 && v.Outputs() == 1 && !math.IsInf(best.Value, 0) {
		l := &worstCases{v: v, tolerance: max(adversary.Coarse*v.Spreads[0], v.Noise), response: p.response}
		scan := localsearch.Search{Landscape: l, Box: v.Xs, Random: v.Random, Tolerance: l.tolerance, Iterate: best}
		if scan.Scan(scanPoints) {
			return scan.At
		}
	}
	chance := 1.0 // that a variable is drawn afresh
	if v.Random.IntN(2) == 0 {
		chance /= float64(v.Xs.Dim())
	}
	var start []float64
	least := math.Inf(1)
	for range 1 << v.Random.IntN(mostDraws) {
		x := v.Xs.Random(best.At, chance, v.Random.IntN(boundEvery) == 0, v.Random)
		if start != nil && v.Xs.Distance(x, best.At) < apart {
			continue
		}
		if value := v.Screen(v.Design(x), least).Value; start == nil || value < least {
			start, least = x, value
		}
		if v.Outputs() > 1 { // the objective alone would lead away from the feasible designs
			break
		}
	}
	return start
}
