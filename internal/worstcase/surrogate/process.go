// Package surrogate guesses the objective from the archive, and spends a small budget where the guess says.
package surrogate

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// process is a Gaussian process on the unit cube. Its kernel is the product of two
// Matérn 5/2 kernels, one in x and one in y, so that many cases of one design are cheap to guess.
type process struct {
	split int // the number of variables in x
	// logs holds the logarithm of each variable's length, and last that of the nugget.
	logs []float64
	// rates and slopes are the state of the climb to the likeliest logs.
	rates, slopes []float64

	points   [][]float64
	inverse  []float64   // 1/length
	lower    [][]float64 // the Cholesky factor of the correlations
	weights  []float64
	mean     float64
	variance float64
}

const (
	// A length is expected near usualLength, within a factor of about e to the lengthDeviation.
	usualLength, lengthDeviation = 0.5, 1.2
	// The nugget is the share of the variance that the kernel leaves unexplained. The least
	// keeps the factor sound, and the most leaves the kernel something to explain.
	leastNugget, firstNugget, mostNugget = 1e-10, 1e-6, 1e-2
)

func newProcess(n, m int) *process {
	const firstRate = 0.25
	logs := append(slices.Repeat([]float64{portable.Log(usualLength)}, n+m), portable.Log(firstNugget))
	return &process{
		split: n, logs: logs, rates: slices.Repeat([]float64{firstRate}, n+m+1), slopes: make([]float64, n+m+1),
	}
}

// radius is √5 times the scaled distance between two points, in the variables from first on.
func (p *process) radius(a, b []float64, first int) float64 {
	sum := 0.0
	for i, v := range a {
		sum += portable.Square((v - b[first+i]) * p.inverse[first+i])
	}
	return math.Sqrt(5 * sum)
}

func matern(r float64) float64 { return 1 + r + r*r/3 } // without its factor of exp(-r)

// correlations sets k to one factor of the kernel: between a, in the variables from first on, and every point.
func (p *process) correlations(k, a []float64, first int) {
	for i, point := range p.points {
		r := p.radius(a, point, first)
		k[i] = matern(r) * portable.Exp(-r)
	}
}

// fit conditions the process on some values. It reports whether rounding has allowed that.
func (p *process) fit(points [][]float64, values []float64) bool {
	p.points, p.inverse = points, p.inverse[:0]
	for _, v := range p.logs {
		p.inverse = append(p.inverse, portable.Exp(-v))
	}
	nugget := 1 / p.inverse[len(p.inverse)-1]
	p.lower = p.lower[:0]
	for i, a := range points {
		row := make([]float64, i+1)
		for j, b := range points[:i] {
			inX := p.radius(a[:p.split], b, 0)
			inY := p.radius(a[p.split:], b, p.split)
			row[j] = matern(inX) * matern(inY) * portable.Exp(-inX-inY)
		}
		p.forward(row[:i])
		left := 1 + nugget - portable.Dot(row[:i], row)
		if !(left > nugget/2) {
			return false
		}
		row[i] = math.Sqrt(left)
		p.lower = append(p.lower, row)
	}
	ones := slices.Repeat([]float64{1}, len(points))
	p.weights = slices.Clone(values)
	p.forward(ones)
	p.forward(p.weights)
	p.mean = portable.Dot(ones, p.weights) / portable.Dot(ones, ones)
	portable.AddScaled(p.weights, -p.mean, ones)
	p.variance = portable.Dot(p.weights, p.weights) / float64(len(points))
	p.backward(p.weights)
	return p.variance > 0 && portable.Finite(p.variance)
}

// forward replaces v by L⁻¹v.
func (p *process) forward(v []float64) {
	for i := range v {
		v[i] = (v[i] - portable.Dot(p.lower[i][:i], v)) / p.lower[i][i]
	}
}

// backward replaces v by L⁻ᵀv.
func (p *process) backward(v []float64) {
	for i := len(v) - 1; i >= 0; i-- {
		v[i] /= p.lower[i][i]
		portable.AddScaled(v[:i], -v[i], p.lower[i])
	}
}

// guess returns the mean at the point with the given two factors of the kernel.
func (p *process) guess(weightedX, inY []float64) float64 {
	return p.mean + portable.Dot(weightedX, inY)
}

// uncertainty returns the standard deviation there.
func (p *process) uncertainty(inX, inY []float64) float64 {
	k := make([]float64, len(inX))
	for i, v := range inX {
		k[i] = v * inY[i]
	}
	p.forward(k)
	return math.Sqrt(p.variance * max(1-portable.Dot(k, k), 0))
}

// gradient returns that of the logarithm of the likelihood in the logs, for the last fit.
func (p *process) gradient() []float64 {
	n, last := len(p.points), len(p.logs)-1
	// columns[j] is column j of L⁻¹ from its diagonal down, so their products give the inverse of the correlations.
	columns := make([][]float64, n)
	for j := range columns {
		column := make([]float64, n-j)
		column[0] = 1 / p.lower[j][j]
		for i := j + 1; i < n; i++ {
			column[i-j] = -portable.Dot(p.lower[i][j:i], column) / p.lower[i][i]
		}
		columns[j] = column
	}
	slopes := make([]float64, len(p.logs))
	for i, a := range p.points {
		pull := func(j int) float64 {
			return p.weights[i]*p.weights[j]/p.variance - portable.Dot(columns[i], columns[j][i-j:])
		}
		slopes[last] += pull(i) / 2 / p.inverse[last]
		for j, b := range p.points[:i] {
			inX := p.radius(a[:p.split], b, 0)
			inY := p.radius(a[p.split:], b, p.split)
			common := pull(j) * portable.Exp(-inX-inY) * 5 / 3
			ofX := common * (1 + inX) * matern(inY)
			ofY := common * (1 + inY) * matern(inX)
			for v := range last {
				own := ofY
				if v < p.split {
					own = ofX
				}
				slopes[v] += float64(own * portable.Square((a[v]-b[v])*p.inverse[v]))
			}
		}
	}
	return slopes
}

// learn takes one step toward likelier logs, by the signs of the gradient (Rprop).
func (p *process) learn() {
	const faster, slower, leastRate, mostRate = 1.2, 0.5, 0.03, 0.5
	last := len(p.logs) - 1
	for i, slope := range p.gradient() {
		if i < last {
			slope -= (p.logs[i] - portable.Log(usualLength)) / (lengthDeviation * lengthDeviation)
		}
		if slope*p.slopes[i] < 0 {
			p.rates[i] = max(p.rates[i]*slower, leastRate)
		} else {
			p.rates[i] = min(p.rates[i]*faster, mostRate)
		}
		p.slopes[i] = slope
		p.logs[i] += math.Copysign(p.rates[i], slope)
	}
	p.logs[last] = min(max(p.logs[last], portable.Log(leastNugget)), portable.Log(mostNugget))
}

// roughen raises the nugget, after a fit that has failed.
func (p *process) roughen() { p.logs[len(p.logs)-1] += math.Ln10 }
