// Package portable has elementary functions that give the same bits on every
// processor. Those of package math do not: some are assembly, and the compiler
// fuses multiplications and additions in the rest.
//
// All code that feeds a table follows the rule used here. A product that is
// added to something is wrapped in float64(), which forbids fusing.
package portable

import "math"

// Poly evaluates the polynomial with the given coefficients, highest first.
func Poly(x float64, coefficients ...float64) float64 {
	sum := 0.0
	for _, c := range coefficients {
		sum = float64(sum*x) + c
	}
	return sum
}

// Square returns x², rounded.
func Square(x float64) float64 { return float64(x * x) }

// Dot returns the dot product of a and b.
func Dot(a, b []float64) float64 {
	b = b[:len(a)]
	var s0, s1, s2, s3 float64 // four chains hide the latency of addition
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0 += float64(a[0] * b[0])
		s1 += float64(a[1] * b[1])
		s2 += float64(a[2] * b[2])
		s3 += float64(a[3] * b[3])
	}
	for i, v := range a {
		s0 += float64(v * b[i])
	}
	return (s0 + s1) + (s2 + s3)
}

// Norm returns the Euclidean norm of x.
func Norm(x []float64) float64 { return math.Sqrt(Dot(x, x)) }

// AddScaled adds k·x to dst.
func AddScaled(dst []float64, k float64, x []float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] += float64(k * x[i])
	}
}

// Scale multiplies x by k.
func Scale(x []float64, k float64) {
	for i := range x {
		x[i] *= k
	}
}

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Exp returns eˣ.
func Exp(x float64) float64 {
	const ln2High = 2977044471.0 / (1 << 32) // short enough for n·ln2High to be exact
	if math.IsNaN(x) {
		return x
	}
	x = min(max(x, -800), 800)
	n := math.Round(x * math.Log2E)
	r := x - float64(n*ln2High) - float64(n*(math.Ln2-ln2High))
	sum := 1.0
	for k := 13.0; k >= 1; k-- {
		sum = 1 + float64(sum*r)/k
	}
	return math.Ldexp(sum, int(n))
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	if x <= 0 || !Finite(x) {
		return math.Log(x)
	}
	m, e := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, e = m+m, e-1
	}
	s := (m - 1) / (m + 1)
	series := Poly(s*s, 2.0/21, 2.0/19, 2.0/17, 2.0/15, 2.0/13, 2.0/11, 2.0/9, 2.0/7, 2.0/5, 2.0/3, 2)
	return float64(float64(e)*math.Ln2) + float64(s*series)
}

// Pow returns xʸ for x > 0.
func Pow(x, y float64) float64 { return Exp(y * Log(x)) }

// SinCos returns the sine and cosine of x, to full accuracy for |x| < 10⁶.
func SinCos(x float64) (sin, cos float64) {
	const quarterHigh = 6746518852.0 / (1 << 32)
	n := math.Round(x * (2 / math.Pi))
	r := x - float64(n*quarterHigh) - float64(n*(math.Pi/2-quarterHigh))
	sin, cos = 1, 1
	for k := 16.0; k >= 2; k -= 2 {
		sin = 1 - sin*r*r/(k*(k+1))
		cos = 1 - cos*r*r/(k*(k-1))
	}
	sin = float64(sin * r)
	switch int64(n) & 3 {
	case 1:
		return cos, -sin
	case 2:
		return -sin, -cos
	case 3:
		return -cos, sin
	}
	return sin, cos
}

// NormalCDF returns the standard normal distribution function, to within 1e-14.
func NormalCDF(x float64) float64 {
	if math.Abs(x) > 8 {
		return max(0, math.Copysign(1, x))
	}
	sum, term := x, x
	for k := 3.0; math.Abs(term) > 1e-17*math.Abs(sum); k += 2 {
		term = term * x * x / k
		sum += term
	}
	return min(max(0.5+sum*Exp(-x*x/2)/(math.Sqrt2*math.SqrtPi), 0), 1)
}
