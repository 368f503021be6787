package kernel

// Dense applies an affine layer to one tile. src holds the input units and dst
// the output units. w holds, for each output unit, its bias and then a weight
// for each input.
func Dense(dst, src, w []float32) {
	in, out := len(src)/Lanes, len(dst)/Lanes
	w = w[:out*(in+1)]
	if active == pureGo {
		denseGo(dst, src, w, in, out)
		return
	}
	const most = int(opDense5-opDense1) + 1
	whole, rest := out/most*most, out%most
	c := call{n: in, strideB: 4 * (in + 1)}
	for s, step := 0, blocks().columns; s < Lanes; s += step {
		c.a = &src[s]
		if whole > 0 {
			c.dst, c.b, c.m = &dst[s], &w[0], whole/most
			run(opDense5, &c)
		}
		if rest > 1 || rest == 1 && s == 0 { // a single unit takes the whole tile
			c.dst, c.b, c.m = &dst[whole*Lanes+s], &w[whole*(in+1)], 1
			run(opDense1+op(rest-1), &c)
		}
	}
}

// group is the number of partial sums in a dot product across samples.
const group = 16

// OuterScratch is the length of the scratch space that Outer needs.
func OuterScratch(rows, columns int) int { return rows * columns * group }

// Outer sets dst[j*columns+k] to the sum, over all samples, of unit j of a
// times unit k of b. Both hold the same number of whole tiles, a of rows units
// and b of columns units.
func Outer(dst, a, b []float32, rows, columns int, scratch []float32) {
	tiles := len(a) / (rows * Lanes)
	dst = dst[:rows*columns]
	b = b[:tiles*columns*Lanes]
	scratch = scratch[:OuterScratch(rows, columns)]
	if active == pureGo {
		outerGo(dst, a, b, rows, columns, tiles)
		return
	}
	side := blocks().side
	kind, down, across := opOuterCell, 1, 1
	switch {
	case rows >= side && columns >= side:
		kind, down, across = opOuterBlock, side, side
	case columns >= side:
		kind, across = opOuterRow, side
	case rows >= side:
		kind, down = opOuterColumn, side
	}
	c := call{n: tiles, strideDst: 4 * group * columns, strideA: 4 * Lanes * rows, strideB: 4 * Lanes * columns}
	for j := 0; j < rows; j += down {
		for k := 0; k < columns; k += across {
			// The last block overlaps the one before it, and stores the same sums again.
			j, k := min(j, rows-down), min(k, columns-across)
			c.dst = &scratch[(j*columns+k)*group]
			c.a = &a[j*Lanes]
			c.b = &b[k*Lanes]
			run(kind, &c)
		}
	}
	run(opFold, &call{dst: &dst[0], a: &scratch[0], n: len(dst)})
}

// Dot returns the dot product of two whole numbers of tiles, in Outer's order.
func Dot(a, b []float32) float32 {
	var sum [1]float32
	var scratch [group]float32
	Outer(sum[:], a, b, 1, 1, scratch[:])
	return sum[0]
}

// Argmax sets dst, for each sample of one tile, to the label of its first
// largest unit.
func Argmax(dst, src, labels []float32) {
	dst, src = dst[:Lanes], src[:len(labels)*Lanes]
	if active == pureGo {
		argmaxGo(dst, src, labels)
		return
	}
	for s, step := 0, blocks().columns; s < Lanes; s += step {
		run(opArgmax, &call{dst: &dst[s], a: &src[s], b: &labels[0], n: len(labels)})
	}
}

// ShiftedArgmax is Argmax after a change of rank one. units holds a label and a factor for
// each unit. Each unit gains its factor times the sample's entry in dst, which its label then replaces.
func ShiftedArgmax(dst, src, units []float32) {
	dst, src = dst[:Lanes], src[:len(units)/2*Lanes]
	if active == pureGo {
		shiftedArgmaxGo(dst, src, units)
		return
	}
	run(opShiftedArgmax, &call{dst: &dst[0], a: &src[0], b: &units[0], n: len(units) / 2})
}
