package kernel

import "math"

// fma returns a·b + c with a single rounding, as the vector instructions do.
func fma(a, b, c float32) float32 {
	// The product is exact in float64. Rounding the sum twice can only go wrong
	// if the first rounding lands halfway between two float32 values.
	sum := float64(float64(a)*float64(b)) + float64(c)
	if math.Float64bits(sum)<<36 != 0 {
		return float32(sum)
	}
	return fmaNearTie(a, b, c)
}

// fmaNearTie rounds the float64 sum to odd, after which a second rounding is right.
func fmaNearTie(a, b, c float32) float32 {
	product, addend := float64(float64(a)*float64(b)), float64(c)
	sum := product + addend
	part := sum - product
	lost := (product - (sum - part)) + (addend - part)
	if lost > 0 || lost < 0 {
		sum = math.Nextafter(sum, math.Copysign(math.Inf(1), lost))
	}
	return float32(sum)
}

func choose(a, b, yes, no float32) float32 {
	if a > b {
		return yes
	}
	return no
}

// accumulate adds a[i]·b[i] to sum[i]. It is fma, spelt out because the
// compiler finds that too large to inline.
func accumulate(sum, a, b []float32) {
	a, b = a[:len(sum)], b[:len(sum)]
	for i, c := range sum {
		wide := float64(float64(a[i])*float64(b[i])) + float64(c)
		if math.Float64bits(wide)<<36 != 0 {
			sum[i] = float32(wide)
		} else {
			sum[i] = fmaNearTie(a[i], b[i], c)
		}
	}
}

func fill(dst []float32, value float32) {
	for i := range dst {
		dst[i] = value
	}
}

func denseGo(dst, src, w []float32, in, out int) {
	var weight [Lanes]float32
	for j := range out {
		sum, unit := dst[j*Lanes:][:Lanes], w[j*(in+1):]
		fill(sum, unit[0])
		for k := range in {
			fill(weight[:], unit[k+1])
			accumulate(sum, weight[:], src[k*Lanes:])
		}
	}
}

func outerGo(dst, a, b []float32, rows, columns, tiles int) {
	for j := range rows {
		for k := range columns {
			var partial [group]float32
			for t := range tiles {
				for s := 0; s < Lanes; s += group {
					accumulate(partial[:], a[(t*rows+j)*Lanes+s:], b[(t*columns+k)*Lanes+s:])
				}
			}
			dst[j*columns+k] = fold(&partial)
		}
	}
}

// fold fixes the order in which partial sums are added.
func fold(p *[group]float32) float32 {
	var q [4]float32
	for i := range q {
		q[i] = (p[i] + p[i+8]) + (p[i+4] + p[i+12])
	}
	return (q[0] + q[1]) + (q[2] + q[3])
}

func argmaxGo(dst, src, labels []float32) {
	for s := range dst {
		best := 0
		for k := range labels {
			if src[k*Lanes+s] > src[best*Lanes+s] {
				best = k
			}
		}
		dst[s] = labels[best]
	}
}

func shiftedArgmaxGo(dst, src, units []float32) {
	for s, shift := range dst {
		best := float32(-math.MaxFloat32)
		dst[s] = units[0]
		for k := range len(units) / 2 {
			if value := fma(units[2*k+1], shift, src[k*Lanes+s]); value > best {
				best, dst[s] = value, units[2*k]
			}
		}
	}
}
