package benchmark

import (
	"math"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// These are problems of robust design. Their optima owe nothing to the methods that
// are compared: each is a closed form, or comes from a classical method in a test.

// The least worst cases that have no closed form. designs_test.go derives each anew.
const (
	filterOptimum     = 0.0646639513183
	rationalOptimum   = 0.0017890667545
	controllerOptimum = 3.11699323335
	tolerancesOptimum = -2.5157599845
	absorberOptimum   = 4.58916556606
)

// unstablePenalty is what one of the two controllers costs if its loop is unstable.
const unstablePenalty = 1000

// HasCliffs reports whether the problem has unstable designs.
func (p Problem) HasCliffs() bool { return strings.HasPrefix(p.Name, "pi-") }

func designProblems() []Problem {
	return []Problem{
		filter(), polynomial(), rational(), controller("pi-inf", math.Inf(1)),
		controller("pi-penalty", unstablePenalty),
		tolerances(), absorber(), sites("sites2", 2, math.Sqrt(5)/4), sites("sites4", 4, math.Sqrt2/4),
	}
}

// fineGrid is the cells of a dense search in one variable. No peak here is narrower than ten of them.
const fineGrid = 1000

// approximation is the largest error of a fit on an interval.
func approximation(
	name string, x solver.Bounds, lower, upper float64, miss func(x []float64, t float64) float64, optimum float64,
) Problem {
	return Problem{
		name, x, box(1, lower, upper), func(x, y []float64) float64 { return math.Abs(miss(x, y[0])) },
		func(x []float64) float64 {
			return denseMax(func(t float64) float64 { return math.Abs(miss(x, t)) }, lower, upper, fineGrid)
		}, optimum,
	}
}

// filterMiss is the error of a linear-phase low-pass filter. The values of t up to 0.35
// are its pass band, and the others, moved up by 0.15, its stop band.
func filterMiss(x []float64, t float64) float64 {
	wanted := 1.0
	if t > 0.35 {
		t, wanted = t+0.15, 0
	}
	_, cos := portable.SinCos(math.Pi * t)
	var later, last float64 // Clenshaw's sum of xₖ·cos(kπt)
	for k := len(x) - 1; k > 0; k-- {
		later, last = last, x[k]+float64(2*cos*last)-later
	}
	return x[0] + float64(cos*last) - later - wanted
}

func filter() Problem {
	return approximation("filter8", box(8, -1, 1), 0, 0.85, filterMiss, filterOptimum)
}

// polynomial fits 1/(2 - t) by a quartic. Chebyshev found its least error, (2 - √3)⁴/3.
func polynomial() Problem {
	miss := func(x []float64, t float64) float64 { return portable.Poly(t, x...) - 1/(2-t) }
	return approximation("quartic", box(5, -1, 1), -1, 1, miss, square(square(2-math.Sqrt(3)))/3)
}

// rationalMiss is the error of a quadratic over a linear function, as a fit of eᵗ.
func rationalMiss(x []float64, t float64) float64 {
	return portable.Poly(t, x[2], x[1], x[0])/(1+float64(x[3]*t)) - portable.Exp(t)
}

func rational() Problem {
	x := solver.Bounds{Lower: []float64{-2, -2, -2, -0.9}, Upper: []float64{2, 2, 2, 0.9}}
	return approximation("rational", x, -1, 1, rationalMiss, rationalOptimum)
}

// nestedMax is the maximum of f over a box in the plane.
func nestedMax(f func(x, y []float64) float64, x []float64, b solver.Bounds, outer, inner int) float64 {
	y := make([]float64, 2)
	return denseMax(func(first float64) float64 {
		return denseMax(func(second float64) float64 {
			y[0], y[1] = first, second
			return f(x, y)
		}, b.Lower[1], b.Upper[1], inner)
	}, b.Lower[0], b.Upper[0], outer)
}

// controller is the integral of the squared error, after a step, of a PI controller on the
// plant gain/((s + 1)(lag·s + 1)). An unstable loop has a fixed value, which also caps the others.
func controller(name string, unstable float64) Problem {
	f := func(x, y []float64) float64 {
		gain, lag := y[0], y[1]
		// The error is (lag·s² + (1 + lag)·s + 1) over lag·s³ + a₂·s² + a₁·s + a₀.
		a2, a1, a0 := 1+lag, 1+float64(gain*x[0]), float64(gain*x[1])
		margin := float64(a1*a2) - float64(a0*lag)
		if margin <= 0 || a0 <= 0 {
			return unstable
		}
		squares := (float64(lag*a0*a1) + float64((square(a2)-float64(2*lag))*a0) + a2) / (2 * a0 * margin)
		effort := float64(0.2 * gain * square(x[0]))
		return min(squares+effort, unstable)
	}
	y := solver.Bounds{Lower: []float64{0.5, 0.5}, Upper: []float64{4, 5}}
	return Problem{name, solver.Bounds{Lower: []float64{0, 0}, Upper: []float64{5, 30}}, y, f,
		func(x []float64) float64 {
			if f(x, y.Upper) == unstable { // the margin is least at the largest gain and lag
				return unstable
			}
			return nestedMax(f, x, y, 8, 8)
		}, controllerOptimum}
}

// tolerances is Bertsimas, Nohadani and Teo's polynomial, where each variable may be off by 0.3.
func tolerances() Problem {
	f := func(x, y []float64) float64 { return bertsimasPolynomial(x[0]+y[0], x[1]+y[1]) }
	y := box(2, -0.3, 0.3)
	return Problem{"tolerances", bertsimas().x, y, f, func(x []float64) float64 {
		return nestedMax(f, x, y, 10, 10)
	}, tolerancesOptimum}
}

// absorber is the amplitude of an undamped mass that carries a tenth of its own on a
// spring and a damper. x is their tuning and damping, and y the frequency.
func absorber() Problem {
	const mass = 0.1
	amplitude := func(x []float64, frequency float64) float64 {
		w, tuning := square(frequency), square(x[0])
		damping := square(2 * x[1] * x[0] * frequency)
		stiff := float64((1-w)*(tuning-w)) - float64(mass*tuning*w)
		return math.Sqrt(
			(square(tuning-w) + damping) / (square(stiff) + float64(damping*square(1-float64((1+mass)*w)))))
	}
	x := solver.Bounds{Lower: []float64{0.5, 0.02}, Upper: []float64{1.5, 0.6}}
	return approximation("absorber", x, 0.4, 1.6, amplitude, absorberOptimum)
}

// sites covers the unit square: f is the distance from the point y to the nearest site.
func sites(name string, count int, optimum float64) Problem {
	return Problem{name, box(2*count, 0, 1), box(2, 0, 1), nearestSite, coveringRadius, optimum}
}

func nearestSite(x, y []float64) float64 {
	least := math.Inf(1)
	for i := 0; i < len(x); i += 2 {
		least = min(least, square(x[i]-y[0])+square(x[i+1]-y[1]))
	}
	return math.Sqrt(least)
}

// coveringRadius tries every crossing of two lines, out of the square's sides and
// the sites' bisectors. The farthest point is one of them.
func coveringRadius(x []float64) (radius float64) {
	lines := [][3]float64{{1, 0, 0}, {1, 0, 1}, {0, 1, 0}, {0, 1, 1}} // a·y₁ + b·y₂ = c
	for i := 0; i < len(x); i += 2 {
		for j := 0; j < i; j += 2 {
			c := (portable.Dot(x[i:i+2], x[i:]) - portable.Dot(x[j:j+2], x[j:])) / 2
			lines = append(lines, [3]float64{x[i] - x[j], x[i+1] - x[j+1], c})
		}
	}
	for i, p := range lines {
		for _, q := range lines[:i] {
			det := float64(p[0]*q[1]) - float64(p[1]*q[0])
			if det == 0 {
				continue
			}
			across := (float64(p[2]*q[1]) - float64(p[1]*q[2])) / det
			up := (float64(p[0]*q[2]) - float64(p[2]*q[0])) / det
			radius = max(radius, nearestSite(x, []float64{min(max(across, 0), 1), min(max(up, 0), 1)}))
		}
	}
	return radius
}
