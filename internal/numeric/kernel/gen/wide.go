package main

// These kernels work on float64 values.

// narrow converts N groups of four float64 values.
func narrow(m machine) { stream(m, 16, 32, m.narrow4) }

// difference leaves in N how many of N stretches of A and B remain from the first that differs.
func difference(m machine) {
	const a, b, count gpr = 0, 1, 2
	m.argument(a, fieldA)
	m.argument(b, fieldB)
	m.argument(count, fieldN)
	m.whileSame(a, b, count)
	m.result(count, fieldN)
}

// step sets N stretches of Dst to A + k·B. Wide points to k, and after it to room
// for one vector, which gets each lane's sum of the squares of the results.
func step(m machine) {
	const count, extra gpr = 3, 4
	const k, value, start, firstSum vec = 0, 1, 2, 3
	const stretchBytes = 16 * 8
	size := 4 * m.lanes()
	sums := vec(stretchBytes / size)
	for r, f := range []field{fieldDst, fieldA, fieldB, fieldN, fieldWide} {
		m.argument(gpr(r), f)
	}
	m.broadcast64(k, extra)
	for v := range sums {
		m.constant(firstSum+v, 0)
	}
	m.loop(count, func() {
		for v := range sums {
			m.load(value, regB, int(v)*size)
			m.mul64(value, value, k)
			m.load(start, regA, int(v)*size)
			m.add64(value, start, value)
			m.store(value, regDst, int(v)*size)
			m.mul64(value, value, value)
			m.add64(firstSum+v, firstSum+v, value)
		}
		for _, r := range []gpr{regDst, regA, regB} {
			m.advance(r, stretchBytes)
		}
	})
	for v := vec(1); v < sums; v++ {
		m.add64(firstSum, firstSum, firstSum+v)
	}
	m.store(firstSum, extra, 8)
}
