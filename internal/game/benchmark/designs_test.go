package benchmark

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

type errorCurve func(x []float64, t float64) float64

// remez returns the fit whose error has equal peaks of alternating sign, which makes it the best.
func remez(t *testing.T, p Problem, miss errorCurve, start ...float64) []float64 {
	n := len(p.x.Lower)
	grid := floats.Span(make([]float64, 85_001), p.y.Lower[0], p.y.Upper[0])
	grid = append(grid, 0.35, math.Nextafter(0.35, 1)) // the edges of the filter's bands
	slices.Sort(grid)
	peaks := floats.Span(make([]float64, n+1), p.y.Lower[0], p.y.Upper[0])
	fit := append(slices.Clone(start), 0) // x, and then the height of the peaks
	gaps := func(out, fit []float64) {
		for i, at := range peaks {
			out[i] = miss(fit[:n], at) - math.Pow(-1, float64(i))*fit[n]
		}
	}
	for range 12 {
		for range 8 { // Newton's method
			slopes := mat.NewDense(n+1, n+1, nil)
			fd.Jacobian(slopes, gaps, fit, &fd.JacobianSettings{Formula: fd.Central})
			left := mat.NewVecDense(n+1, nil)
			gaps(left.RawVector().Data, fit)
			var step mat.VecDense
			if err := step.SolveVec(slopes, left); err != nil {
				t.Fatal(err)
			}
			floats.Sub(fit, step.RawVector().Data)
		}
		peaks = alternatingPeaks(grid, func(at float64) float64 { return miss(fit[:n], at) }, n+1)
		if len(peaks) != n+1 {
			t.Fatalf("%s: the error has only %d peaks", p.Name, len(peaks))
		}
	}
	return fit[:n]
}

// alternatingPeaks returns the top of each stretch of one sign, without the lower ends if there are too many.
func alternatingPeaks(grid []float64, miss func(float64) float64, most int) []float64 {
	peaks := []float64{grid[0]}
	for _, at := range grid {
		last := &peaks[len(peaks)-1]
		if miss(at)*miss(*last) < 0 {
			peaks = append(peaks, at)
		} else if math.Abs(miss(at)) > math.Abs(miss(*last)) {
			*last = at
		}
	}
	for len(peaks) > most {
		if math.Abs(miss(peaks[0])) < math.Abs(miss(peaks[len(peaks)-1])) {
			peaks = peaks[1:]
		} else {
			peaks = peaks[:len(peaks)-1]
		}
	}
	return peaks
}

// leastInThePlane runs gonum's Nelder-Mead on the worst case, from the best point of a grid.
func leastInThePlane(t *testing.T, p Problem) []float64 {
	const cells = 30
	worst := func(x []float64) float64 {
		if floats.Min(toUnit(x, p.x)) < 0 || floats.Max(toUnit(x, p.x)) > 1 {
			return unstablePenalty
		}
		return min(p.worst(x), unstablePenalty)
	}
	best := p.x.Lower
	for i := range 2 * cells * cells {
		share := []float64{float64(i/cells%cells+1) / cells, float64(i%cells+1) / cells}
		if i >= cells*cells { // a second grid crowds toward the lower bounds, where a controller is stable
			floats.Mul(share, share)
		}
		if x := fromUnit(make([]float64, 2), share, p.x); worst(x) < worst(best) {
			best = x
		}
	}
	for range 3 {
		settings := &optimize.Settings{FuncEvaluations: 300}
		result, err := optimize.Minimize(optimize.Problem{Func: worst}, best, settings, &optimize.NelderMead{})
		if err != nil {
			t.Fatal(err)
		}
		best = result.X
	}
	return best
}

func TestDesignOptimaAreThoseOfClassicalMethods(t *testing.T) {
	quarticMiss := func(x []float64, t float64) float64 {
		return (((x[0]*t+x[1])*t+x[2])*t+x[3])*t + x[4] - 1/(2-t)
	}
	answers := map[string][]float64{
		"filter8":  remez(t, filter(), filterMiss, make([]float64, 8)...),
		"quartic":  remez(t, polynomial(), quarticMiss, 0, 0, 0, 0, 0),
		"rational": remez(t, rational(), rationalMiss, 1, 2.0/3, 1.0/6, -1.0/3), // from Padé's fit
		"sites2":   {0.25, 0.5, 0.75, 0.5},
		"sites4":   {0.25, 0.25, 0.25, 0.75, 0.75, 0.25, 0.75, 0.75},
	}
	for _, p := range designProblems() {
		x, known := answers[p.Name]
		if !known {
			x = leastInThePlane(t, p)
		}
		if regret := p.regret(x); !(math.Abs(regret) < 1e-7) {
			t.Errorf("%s has the regret %v at %v", p.Name, regret, x)
		}
	}
}
