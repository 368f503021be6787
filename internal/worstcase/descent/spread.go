package descent

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
)

// Spread returns a design that does well on average over a few cases, by a random search from x.
//
// Where each case depends on a few variables, as in covering a region with sites, the others have
// no slope at the worst cases, and no descent puts them to use. The mean over cases rewards every variable.
func Spread(v *adversary.Adversary, x []float64) []float64 {
	const (
		triesPerVariable = 3 // the descent that follows does the rest for less
		redrawn          = 2 // variables in a try, on average, since they often act in pairs
		spareCases       = 3 // beside one for each such pair
	)
	v.Corners()
	cases := v.Samples(len(x)/redrawn + spareCases)
	best, least := x, sumOver(v, x, cases)
	for try := 0; try < triesPerVariable*len(x) && !v.Halted(); try++ {
		trial := v.Xs.Random(best, (redrawn-1.0)/float64(len(x)), false, v.Random)
		if sum := sumOver(v, trial, cases); sum < least {
			best, least = trial, sum
		}
	}
	return best
}

// sumOver adds up a design's values in some cases. It is +Inf if one of them is not sound.
func sumOver(v *adversary.Adversary, x []float64, cases [][]float64) (sum float64) {
	for _, e := range v.At(v.Design(x), cases...) {
		if !v.Sound(e) {
			return math.Inf(1)
		}
		sum += e.Values[0]
	}
	return sum
}

// NeedsSpread reports whether descents leave variables idle, and a few cases can stand for all.
func NeedsSpread(v *adversary.Adversary) bool {
	return v.SparseSlopes && v.Few() && v.Outputs() == 1 && v.Noise == 0
}
