package descent

import (
	"math"
)

// GoodOnAverage returns a design that does well on average over a few cases, by a random search from x.
//
// Where each case depends on a few variables, as in covering a region with sites, the others have
// no slope at the worst cases, and no descent puts them to use. The mean over cases rewards every variable.
func (p *Player) GoodOnAverage(x []float64) []float64 {
	const (
		triesPerVariable = 3 // the descent that follows does the rest for less
		redrawn          = 2 // variables in a try, on average, since they often act in pairs
		spareCases       = 3 // beside one for each such pair
	)
	p.Adversary.Sampler.Rewind()
	cases := p.Adversary.Sampler.Next(len(x)/redrawn + spareCases)
	best, least := x, p.sumOver(x, cases)
	for try := 0; try < triesPerVariable*len(x) && !p.archive.Halted(); try++ {
		trial := p.xs.Random(best, (redrawn-1.0)/float64(len(x)), false, p.random)
		if sum := p.sumOver(trial, cases); sum < least {
			best, least = trial, sum
		}
	}
	return best
}

// sumOver adds up a design's values in some cases. It is +Inf if one of them is not sound.
func (p *Player) sumOver(x []float64, cases [][]float64) (sum float64) {
	for _, e := range p.archive.At(p.archive.Design(x), cases...) {
		if !p.archive.Sound(e) {
			return math.Inf(1)
		}
		sum += e.Values[0]
	}
	return sum
}

// HasIdleVariables reports whether descents leave variables idle, and a few cases can stand for all.
func (p *Player) HasIdleVariables() bool {
	return p.sparse && p.Adversary.Few() && p.archive.Outputs() == 1 && p.scale.Noise == 0
}
