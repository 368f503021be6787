package main

import "math"

// denseUnits is the most output units that a dense kernel holds in registers.
const denseUnits = 5

// columnVectors is how many vectors of samples the dense and argmax kernels hold.
func columnVectors(m machine) int { return m.registers() / 8 }

// outerSide is the side of the block of dot products that an outer kernel holds.
func outerSide(m machine) int { return m.registers()/8 + 1 }

// dense computes M blocks of units outputs from N inputs. A is the input and B
// the weights, with StrideB bytes for each unit. A single unit takes a whole
// tile at once, so that it has enough independent sums and reads memory in order.
func dense(m machine, units int) {
	const dst, src, index, stride, inputs, blocks, weights gpr = 0, 1, 2, 3, 4, 5, 6
	width, size := columnVectors(m), 4*m.lanes()
	held := width // inputs in registers at a time
	if units == 1 {
		width = tileBytes / size
	}
	sum := func(j, c int) vec { return vec(j*width + c) }
	input := func(c int) vec { return vec(denseUnits*held + c) }
	weight := input(held)

	m.argument(dst, fieldDst)
	m.argument(weights, fieldB)
	m.argument(stride, fieldStrideB)
	m.argument(blocks, fieldM)
	m.loop(blocks, func() {
		m.set(index, 0)
		for j := range units {
			if j > 0 {
				m.copy(weights+gpr(j), weights+gpr(j-1))
				m.advanceBy(weights+gpr(j), stride)
			}
			m.broadcast(sum(j, 0), weights+gpr(j), index)
			for c := 1; c < width; c++ {
				m.move(sum(j, c), sum(j, 0))
			}
		}
		m.argument(src, fieldA)
		m.argument(inputs, fieldN)
		m.loop(inputs, func() {
			m.advance(index, 4)
			for first := 0; first < width; first += held {
				for c := range held {
					m.load(input(c), src, (first+c)*size)
				}
				for j := range units {
					if first == 0 {
						m.broadcast(weight, weights+gpr(j), index)
					}
					for c := range held {
						m.fma(sum(j, first+c), weight, input(c))
					}
				}
			}
			m.advance(src, tileBytes)
		})
		for j := range units {
			for c := range width {
				m.store(sum(j, c), dst, j*tileBytes+c*size)
			}
		}
		m.advance(dst, units*tileBytes)
		m.copy(weights, weights+gpr(units-1))
		m.advanceBy(weights, stride)
	})
}

// outer computes 16 partial sums of each dot product between rows units of A
// and columns units of B, over N tiles. A narrow machine takes several passes,
// so that partial sum i always holds samples i, i+16, i+32 and so on.
func outer(m machine, rows, columns int) {
	const dst, a, b, strideDst, strideA, strideB, tiles gpr = 0, 1, 2, 3, 4, 5, 6
	sum := func(j, k int) vec { return vec(j*columns + k) }
	right := func(k int) vec { return vec(rows*columns + k) }
	left := right(columns)

	m.argument(strideDst, fieldStrideDst)
	m.argument(strideA, fieldStrideA)
	m.argument(strideB, fieldStrideB)
	for lane := 0; lane < groupBytes; lane += 4 * m.lanes() {
		m.constant(0, 0)
		for v := vec(1); v < right(0); v++ {
			m.move(v, 0)
		}
		m.argument(a, fieldA)
		m.argument(b, fieldB)
		m.argument(tiles, fieldN)
		m.loop(tiles, func() {
			for at := lane; at < tileBytes; at += groupBytes {
				for k := range columns {
					m.load(right(k), b, k*tileBytes+at)
				}
				for j := range rows {
					m.load(left, a, j*tileBytes+at)
					for k := range columns {
						m.fma(sum(j, k), left, right(k))
					}
				}
			}
			m.advanceBy(a, strideA)
			m.advanceBy(b, strideB)
		})
		m.argument(dst, fieldDst)
		for j := range rows {
			for k := range columns {
				m.store(sum(j, k), dst, k*groupBytes+lane)
			}
			m.advanceBy(dst, strideDst)
		}
	}
}

// stream runs step N times, moving Dst and A on by the given bytes.
func stream(m machine, dstBytes, srcBytes int, step func(dst, src gpr)) {
	const dst, src, count gpr = 0, 1, 2
	m.argument(dst, fieldDst)
	m.argument(src, fieldA)
	m.argument(count, fieldN)
	m.loop(count, func() {
		step(dst, src)
		m.advance(dst, dstBytes)
		m.advance(src, srcBytes)
	})
}

// fold adds up N groups of 16 partial sums.
func fold(m machine) { stream(m, 4, groupBytes, m.fold16) }

// argmax stores, for each sample, the entry of B that belongs to the first
// largest of the N units of A.
func argmax(m machine) {
	const dst, src, labels, index, count gpr = 0, 1, 2, 3, 4
	const label, value, spare vec = 0, 1, 2
	best := func(c int) vec { return vec(3 + 2*c) }
	chosen := func(c int) vec { return vec(4 + 2*c) }
	width, size := columnVectors(m), 4*m.lanes()

	m.argument(dst, fieldDst)
	m.argument(src, fieldA)
	m.argument(labels, fieldB)
	m.argument(count, fieldN)
	m.set(index, 0)
	for c := range width {
		m.load(best(c), src, c*size)
		m.broadcast(chosen(c), labels, index)
	}
	m.loop(count, func() {
		m.broadcast(label, labels, index)
		for c := range width {
			m.load(value, src, c*size)
			m.choose(spare, value, best(c), label, chosen(c))
			m.move(chosen(c), spare)
			m.apply(opMax, spare, value, best(c))
			m.move(best(c), spare)
		}
		m.advance(src, tileBytes)
		m.advance(index, 4)
	})
	for c := range width {
		m.store(chosen(c), dst, c*size)
	}
}

// shiftedArgmax is argmax for a whole tile, with a multiple of Dst added to each unit.
// B holds the label and the factor of each unit in turn.
func shiftedArgmax(m machine) {
	const dst, src, units, index, count gpr = 0, 1, 2, 3, 4
	const label, factor, value, spare vec = 0, 1, 2, 3
	const width = 4 // vectors at a time, which fills the 16 registers of AVX2
	best := func(c int) vec { return vec(4 + 3*c) }
	chosen := func(c int) vec { return vec(5 + 3*c) }
	shift := func(c int) vec { return vec(6 + 3*c) }
	size := 4 * m.lanes()

	m.argument(dst, fieldDst)
	m.argument(units, fieldB)
	for at := 0; at < tileBytes; at += width * size {
		m.argument(src, fieldA)
		m.argument(count, fieldN)
		m.set(index, 0)
		for c := range width {
			m.constant(best(c), math.Float32bits(-math.MaxFloat32))
			m.broadcast(chosen(c), units, index)
			m.load(shift(c), dst, at+c*size)
		}
		m.loop(count, func() {
			m.broadcast(label, units, index)
			m.advance(index, 4)
			m.broadcast(factor, units, index)
			m.advance(index, 4)
			for c := range width {
				m.load(value, src, at+c*size)
				m.fma(value, factor, shift(c))
				m.choose(spare, value, best(c), label, chosen(c))
				m.move(chosen(c), spare)
				m.apply(opMax, spare, value, best(c))
				m.move(best(c), spare)
			}
			m.advance(src, tileBytes)
		})
		for c := range width {
			m.store(chosen(c), dst, at+c*size)
		}
	}
}

// peak does 1536 multiply-adds N times, with nothing to wait for. Benchmarks
// measure the other kernels against it.
func peak(m machine) {
	const count gpr = 0
	sums := m.registers() * 3 / 4
	m.argument(count, fieldN)
	for v := range vec(sums + 2) {
		m.constant(v, 0)
	}
	m.loop(count, func() {
		for i := range 1536 / m.lanes() {
			m.fma(vec(i%sums), vec(sums), vec(sums+1))
		}
	})
}
