package main

import "slices"

const regDst, regA, regB gpr = 0, 1, 2

// elementwise applies f to N rows of 64 values. Dst, A and B each have their
// own stride, so a stride of zero repeats a row.
func elementwise(m machine, f formula) {
	const strideDst, strideA, strideB, rows gpr = 3, 4, 5, 6
	// Several vectors go through the formula in step, to hide its latency.
	nodes, together := f.nodes(), 4
	if together*mostLive(nodes)+3 > m.registers() {
		together = 2
	}
	// Three more registers hold the result and the constants of the node in hand.
	reserved := together*mostLive(nodes) + 3
	a := allocator{m: m, pinned: map[uniform]vec{}}
	for v := range vec(m.registers()) {
		a.free = append(a.free, v)
	}
	for _, e := range nodes {
		if _, ok := a.pinned[uniformOf(e)]; e.uniform() && !ok && len(a.free) > reserved {
			a.pinned[uniformOf(e)] = a.materialise(e)
		}
	}
	for r, f := range []field{fieldDst, fieldA, fieldB, fieldStrideDst, fieldStrideA, fieldStrideB, fieldN} {
		m.argument(gpr(r), f)
	}
	m.loop(rows, func() {
		for at := 0; at < tileBytes; at += together * 4 * m.lanes() {
			a.evaluate(nodes, together, at)
		}
		m.advanceBy(regDst, strideDst)
		m.advanceBy(regA, strideA)
		m.advanceBy(regB, strideB)
	})
}

func uses(nodes []*expr, e *expr) bool {
	return slices.ContainsFunc(nodes, func(n *expr) bool { return slices.Contains(n.args, e) })
}

// mostLive is the largest number of values that a formula holds at once.
func mostLive(nodes []*expr) int {
	most := 0
	for i := range nodes {
		live := 0
		for _, e := range nodes[:i] {
			if !e.uniform() && uses(nodes[i:], e) {
				live++
			}
		}
		most = max(most, live)
	}
	return most
}

// uniform identifies a constant or the parameter k.
type uniform struct {
	kind exprKind
	bits uint32
}

func uniformOf(e *expr) uniform { return uniform{e.kind, e.bits} }

// allocator assigns vector registers to the nodes of a formula.
type allocator struct {
	m      machine
	free   []vec
	pinned map[uniform]vec
}

func (a *allocator) take() vec {
	v := a.free[0]
	a.free = a.free[1:]
	return v
}

// materialise loads a uniform node into a new register.
func (a *allocator) materialise(e *expr) vec {
	v := a.take()
	if e.kind == kindK {
		a.m.parameter(v)
	} else {
		a.m.constant(v, e.bits)
	}
	return v
}

// evaluate emits the formula for together vectors that start at byte offset at.
func (a *allocator) evaluate(nodes []*expr, together, at int) {
	size := 4 * a.m.lanes()
	held := map[*expr][]vec{}
	for i, e := range nodes {
		if e.uniform() {
			continue
		}
		var dying []*expr
		for _, arg := range e.args {
			if !arg.uniform() && !uses(nodes[i+1:], arg) && !slices.Contains(dying, arg) {
				dying = append(dying, arg)
			}
		}
		var loaded []vec
		for _, arg := range e.args {
			if !arg.uniform() {
				continue
			}
			v, ok := a.pinned[uniformOf(arg)]
			if !ok {
				v = a.materialise(arg)
				loaded = append(loaded, v)
			}
			held[arg] = slices.Repeat([]vec{v}, together)
		}
		for u := range together {
			var args []vec
			for _, arg := range e.args {
				args = append(args, held[arg][u])
			}
			v := a.compute(e, args, at+u*size, len(args) > 0 && slices.Contains(dying, e.args[0]))
			held[e] = append(held[e], v)
			for _, arg := range dying {
				if held[arg][u] != v {
					a.free = append(a.free, held[arg][u])
				}
			}
		}
		a.free = append(a.free, loaded...)
	}
	for u, v := range held[nodes[len(nodes)-1]] {
		a.m.store(v, regDst, at+u*size)
		a.free = append(a.free, v)
	}
}

// compute emits one node into a register. If its first argument is spent, that one may serve.
func (a *allocator) compute(e *expr, args []vec, offset int, spent bool) vec {
	if m, ok := a.m.(inPlace); ok && spent && e.kind == kindFMA {
		m.multiplyAdd(args[0], args[1], args[2])
		return args[0]
	}
	v := a.take()
	switch e.kind {
	case kindA:
		a.m.load(v, regA, offset)
	case kindB:
		a.m.load(v, regB, offset)
	case kindFMA:
		a.m.move(v, args[2])
		a.m.fma(v, args[0], args[1])
	case kindChoose:
		a.m.choose(v, args[0], args[1], args[2], args[3])
	default:
		a.m.apply(e.op, v, args[0], args[1])
	}
	return v
}
