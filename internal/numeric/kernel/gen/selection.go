package main

// These are the three steps of kernel.Selection. Group g of a tile is the samples
// g, g+16, g+32 and g+48, and a subset of it is a pattern of four bits.

const (
	groups     = 16
	entryBytes = 32 * 4          // the sum of one subset
	tableBytes = 16 * entryBytes // all subsets of one group
)

// patterns stores, for each of the N units of A and each group, the byte offset
// of the subset on which the unit is positive.
func patterns(m machine) {
	const dst, src, count gpr = 0, 1, 2
	const zero, value, chosen, pattern, firstBit vec = 0, 1, 2, 3, 4
	m.argument(dst, fieldDst)
	m.argument(src, fieldA)
	m.argument(count, fieldN)
	m.constant(zero, 0)
	for r := range 4 {
		m.constant(firstBit+vec(r), entryBytes<<r)
	}
	m.loop(count, func() {
		for lane := 0; lane < groupBytes; lane += 4 * m.lanes() {
			m.load(value, src, lane)
			m.choose(pattern, value, zero, firstBit, zero)
			for r := 1; r < 4; r++ {
				m.load(value, src, r*groupBytes+lane)
				m.choose(chosen, value, zero, firstBit+vec(r), zero)
				m.apply(opOr, pattern, pattern, chosen)
			}
			m.store(pattern, dst, lane)
		}
		m.advance(src, tileBytes)
		m.advance(dst, groupBytes)
	})
}

// subsets stores the sums of all subsets of each group, but for the empty one.
// A holds 32 values for each sample, and B its weight.
func subsets(m machine) {
	const dst, rows, weights, index, count gpr = 0, 1, 2, 3, 4
	const firstWeight, spare vec = 9, 13 // the registers 1 to 8 hold the sums of those patterns
	m.argument(dst, fieldDst)
	m.argument(rows, fieldA)
	m.argument(weights, fieldB)
	m.set(count, groups)
	m.loop(count, func() {
		for r := range 4 {
			m.set(index, r*groupBytes)
			m.broadcast(firstWeight+vec(r), weights, index)
		}
		for at := 0; at < entryBytes; at += 4 * m.lanes() {
			for r := range 4 {
				top := vec(1 << r)
				m.load(spare, rows, r*groups*entryBytes+at)
				m.apply(opMul, top, spare, firstWeight+vec(r))
				m.store(top, dst, int(top)*entryBytes+at)
				for rest := vec(1); rest < top; rest++ {
					sum := top + rest
					if sum > 8 {
						sum = spare
					}
					m.apply(opAdd, sum, rest, top)
					m.store(sum, dst, int(top+rest)*entryBytes+at)
				}
			}
		}
		m.advance(dst, tableBytes)
		m.advance(rows, entryBytes)
		m.advance(weights, 4)
	})
}

// lookup adds to the 32 sums of each unit, in N pairs of units, the subsets of A that B names.
func lookup(m machine) {
	const dst, tables, offsets, count, entry gpr = 0, 1, 2, 3, 4
	size := 4 * m.lanes()
	width := entryBytes / size
	value := vec(2 * width)
	m.argument(dst, fieldDst)
	m.argument(tables, fieldA)
	m.argument(offsets, fieldB)
	m.argument(count, fieldN)
	m.loop(count, func() {
		for v := range 2 * width {
			m.load(vec(v), dst, v*size)
		}
		for g := range groups {
			for unit := range 2 {
				m.fetch(entry, offsets, unit*groupBytes+4*g)
				m.advanceBy(entry, tables)
				for c := range width {
					m.accumulate(vec(unit*width+c), entry, g*tableBytes+c*size, value)
				}
			}
		}
		for v := range 2 * width {
			m.store(vec(v), dst, v*size)
		}
		m.advance(dst, 2*entryBytes)
		m.advance(offsets, 2*groupBytes)
	})
}
