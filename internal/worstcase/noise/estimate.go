package noise

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// Estimate is a design's worst case, from seeds that the search never saw.
type Estimate struct {
	// Worst has a case for each output. The objective's is +Inf if a sample has been.
	Worst []archive.Case
	// StdErr is that of the objective, or NaN if there were too few samples.
	StdErr float64
	// Feasible is whether every constraint has held by [Errors] standard errors.
	Feasible bool
}

// replicas is the number of times that the climb to the worst case is repeated.
const replicas = 3

// Estimate spends all that is left on a design that has finite values, and some peaks.
//
// A mean at the y that the search found errs in two ways: by noise, and because
// that y is not quite the worst. So the last climb is repeated on fresh samples,
// the results and the rival peaks race on further ones, and the winner gets a
// fresh mean. How far the repeats fall short of the winner is the uncertainty about y.
func (e Estimator) Estimate(d *archive.Design, peaks []adversary.Peak) Estimate {
	const parts = 3 // the climbs, the race and the mean
	result := Estimate{Worst: slices.Clone(d.Worst), StdErr: math.NaN(), Feasible: true}
	third := e.left() / parts
	uncertainty := 0.0
	if perClimb := 6*e.Ys.Dim() + 1; third/replicas >= perClimb { // two sweeps
		ys := [][]float64{d.Worst[0].Y}
		for i := range replicas {
			ys = append(ys, e.climb(d, third/replicas/perClimb, i == 0))
		}
		result.Worst[0].Y, uncertainty = e.race(d, ys, peaks, third)
	}

	const mostValues = 1000
	left := e.left()
	count := max(min(left, mostValues)/e.Outputs, 0)
	for output, worst := range result.Worst {
		entries := e.sample(d, slices.Repeat([][]float64{worst.Y}, count), left/e.Outputs, false)
		if slices.ContainsFunc(entries, func(e *archive.Entry) bool { return math.IsInf(e.Values[0], 1) }) {
			result.Worst[0] = archive.Case{Y: worst.Y, Value: math.Inf(1)}
			return Estimate{Worst: result.Worst, StdErr: math.NaN()}
		}
		values := heights(entries, output)
		if len(values) < 2 {
			result.Feasible = result.Feasible && d.Violation() == 0
			break
		}
		mean, deviation := moments(values)
		result.Worst[output].Value = mean
		if output == 0 {
			result.StdErr = math.Sqrt(deviation*deviation/float64(len(values)) + uncertainty)
		} else if !SurelyAtMost(values, 0) {
			result.Feasible = false
		}
	}
	return result
}

// climb repeats the last steps to the worst case, on samples of some size.
func (e Estimator) climb(d *archive.Design, size int, wide bool) []float64 {
	const narrowest, sweeps = 1e-3, 2
	a, v := e.resample(size, d.Worst[0].Y)
	step := max(e.Scale.YStencil, narrowest)
	if wide {
		step *= 2
	}
	fresh := a.Design(d.X)
	peak := v.Revalue(fresh, v.Known())[0]
	for range sweeps {
		peak = v.Ascend(fresh, peak.WithStep(step), 0, 1)
		step /= 2
	}
	return peak.Y
}

// race returns the worst of the repeated climbs' ends and the rival peaks, and the mean
// square by which the repeats fall short of the best of them.
func (e Estimator) race(
	d *archive.Design, repeats [][]float64, peaks []adversary.Peak, evaluations int,
) (worst []float64, uncertainty float64) {
	const rivals, apart = 3, 0.02
	ys := slices.Clone(repeats)
	for _, rival := range peaks {
		near := func(y []float64) bool { return e.Ys.Distance(y, rival.Y) < max(apart, e.Scale.YStencil) }
		if rival.Output == 0 && len(ys) < len(repeats)+rivals && !slices.ContainsFunc(ys, near) {
			ys = append(ys, rival.Y)
		}
	}
	entries := e.sample(d, ys, evaluations, true)
	winner := slices.MaxFunc(entries, func(a, b *archive.Entry) int { return cmp.Compare(a.Height(0), b.Height(0)) })
	values := heights(entries[:len(repeats)], 0)
	for _, v := range values[min(1, len(values)):] {
		uncertainty += portable.Square(slices.Max(values)-v) / float64(len(repeats))
	}
	return winner.Y, uncertainty
}
