package main

import "math"

// formula is an elementwise function of two vectors a and b and a scalar k.
type formula struct {
	name  string
	build func(a, b, k *expr) *expr
}

var formulas = []formula{
	{"Add", func(a, b, _ *expr) *expr { return add(a, b) }},
	{"Sub", func(a, b, _ *expr) *expr { return sub(a, b) }},
	{"Div", func(a, b, _ *expr) *expr { return div(a, b) }},
	{"Max", func(a, b, _ *expr) *expr { return larger(a, b) }},
	{"Mul", func(a, b, k *expr) *expr { return mul(mul(a, b), k) }},
	{"Scale", func(a, _, k *expr) *expr { return mul(a, k) }},
	{"AddScaled", func(a, b, k *expr) *expr { return fma(b, k, a) }},
	{"Leaky", func(a, _, k *expr) *expr { return larger(mul(a, k), a) }},
	{"LeakyBack", func(a, b, k *expr) *expr { return choose(b, num(0), a, mul(a, k)) }},
	{"Tanh", func(a, _, k *expr) *expr { return tanh(mul(a, k)) }},
	{"TanhBack", func(a, b, k *expr) *expr { return mul(mul(a, k), sub(num(1), mul(b, b))) }},
	{"Exp", func(a, b, k *expr) *expr { return exp(mul(sub(a, b), k)) }},
	{"Softplus", func(a, b, _ *expr) *expr { return softplus(mul(a, b)) }},
	{"SoftplusSlope", func(a, b, _ *expr) *expr { return mul(sigmoid(mul(a, b)), &expr{kind: kindB}) }},
	{"Sigmoid", func(a, _, _ *expr) *expr { return roundedSigmoid(a) }},
	{"CrossEntropy", func(a, b, _ *expr) *expr { return crossEntropy(a, b) }},
	{"Gumbel", func(a, b, _ *expr) *expr { return sub(b, ln(negate(ln(a)))) }},
}

func negate(x *expr) *expr { return sub(num(0), x) }

// minusAbs returns -|x|.
func minusAbs(x *expr) *expr { return binary(opOr, x, bits(1<<31)) }

// horner evaluates the polynomial with the given coefficients, highest first.
func horner(x *expr, coefficients ...float32) *expr {
	sum := num(coefficients[0])
	for _, c := range coefficients[1:] {
		sum = fma(sum, x, num(c))
	}
	return sum
}

// monic evaluates a polynomial whose highest coefficient is 1, given the others.
// Its first step is an addition, which does not wait for a multiplier.
func monic(x *expr, coefficients ...float32) *expr {
	sum := add(x, num(coefficients[0]))
	for _, c := range coefficients[1:] {
		sum = fma(sum, x, num(c))
	}
	return sum
}

// tanh(x) is x·P(x²)/Q(x²), a rational minimax fit on [-7.5, 7.5], and constant outside.
const (
	p3, p2, p1     = 1.19934895e-05, 0.00300215231, 0.129729225
	q4, q3, q2, q1 = 2.64292758e-07, 0.000245962316, 0.0240236457, 0.463062086
	// In u = tanhScale·x, both polynomials have the highest coefficient 1.
	tanhScale = q4 / p3
)

func tanh(u *expr) *expr {
	const s = tanhScale * tanhScale
	u = smaller(num(7.5*tanhScale), larger(num(-7.5*tanhScale), u))
	z := mul(u, u)
	return div(mul(u, monic(z, p2*s/p3, p1*s*s/p3, s*s*s/p3)), monic(z, q3*s/q4, q2*s*s/q4, q1*s*s*s/q4, s*s*s*s/q4))
}

// again returns a·b from fresh loads, which is cheaper than to hold it in a register.
func again() *expr { return mul(&expr{kind: kindA}, &expr{kind: kindB}) }

// exp is valid for x ≤ 0. It stops falling at -60, which keeps later products
// clear of the subnormal numbers that are slow on some processors.
func exp(x *expr) *expr { return unboundedExp(larger(num(-60), x)) }

// unboundedExp is valid where its result is a normal number.
func unboundedExp(x *expr) *expr {
	// Adding shift rounds to an integer n and leaves n + 127 in the low bits.
	const shift = 3<<22 + 127
	const ln2High = 0.693359375
	shifted := fma(x, num(math.Log2E), num(shift))
	n := sub(shifted, num(shift))
	r := fma(n, num(ln2High-math.Ln2), fma(n, num(-ln2High), x))
	series := horner(r, 1.0/720, 1.0/120, 1.0/24, 1.0/6, 0.5, 1, 1)
	return mul(series, binary(opShiftLeft, shifted, shifted))
}

// logRatio returns log((1+s)/(1-s)) for |s| ≤ 1/3.
func logRatio(s *expr) *expr {
	return mul(s, horner(mul(s, s), 2.0/13, 2.0/11, 2.0/9, 2.0/7, 2.0/5, 2.0/3, 2))
}

// ln is valid for positive normal x. Just below 1 it keeps its relative accuracy.
func ln(x *expr) *expr {
	const twoTo23 = 1 << 23
	mantissa := binary(opOr, binary(opAnd, x, bits(twoTo23-1)), num(0.5)) // in [0.5, 1)
	exponent := sub(binary(opOr, binary(opShiftRight, x, x), num(twoTo23)), num(twoTo23+126))
	return fma(exponent, num(math.Ln2), logRatio(div(sub(mantissa, num(1)), add(mantissa, num(1)))))
}

// softplus and sigmoid take x = a·b.
func softplus(x *expr) *expr {
	e := exp(minusAbs(x))
	return add(logRatio(div(e, add(e, num(2)))), larger(num(0), again()))
}

func sigmoid(x *expr) *expr {
	e := exp(minusAbs(x))
	return div(choose(again(), num(0), num(1), e), add(e, num(1)))
}

// overflow is the x beyond which a float32 cannot hold exp(x).
const overflow = 88.72284

// roundedSigmoid is 1/(1 + exp(-a)) with the roundings of PyTorch: it is 1 above 16.6, and 0 where
// the exponential overflows. For the last 1.7 before that it stays at exp(-87), and so clear of subnormal numbers.
func roundedSigmoid(a *expr) *expr {
	e := unboundedExp(smaller(num(87), larger(num(-60), negate(a))))
	return choose(num(-overflow), &expr{kind: kindA}, num(0), div(num(1), add(e, num(1))))
}

// crossEntropy is -log of the probability that a gives to the label b, as for softplus. It is 100 where that is zero.
func crossEntropy(a, b *expr) *expr {
	right := choose(b, num(0), sub(num(1), a), a)
	return choose(right, num(0), larger(num(0), negate(ln(right))), num(100))
}
