package main

import "fmt"

// neon emits Advanced SIMD for arm64. R0 points to the call.
type neon struct{ *listing }

func (*neon) name() string   { return "NEON" }
func (*neon) lanes() int     { return 4 }
func (*neon) registers() int { return 32 }

func (*neon) r(r gpr) string { return fmt.Sprint("R", r+1) }

// encode emits a vector instruction that Go's assembler does not know.
func (n *neon) encode(mnemonic string, base uint32, d, a, b vec) {
	word := base | uint32(b)<<16 | uint32(a)<<5 | uint32(d)
	n.emit("WORD", fmt.Sprintf("$%#08x // %s v%d, v%d, v%d", word, mnemonic, d, a, b))
}

func arranged(v vec, arrangement string) string { return fmt.Sprintf("V%d.%s", v, arrangement) }

func (n *neon) function(name string, body func()) {
	n.begin(name)
	n.emit("MOVD", "c+0(FP)", "R0")
	body()
	n.emit("RET")
}

func (n *neon) argument(r gpr, f field)  { n.emit("MOVD", address("R0", int(f)), n.r(r)) }
func (n *neon) copy(dst, src gpr)        { n.emit("MOVD", n.r(src), n.r(dst)) }
func (n *neon) set(r gpr, value int)     { n.emit("MOVD", immediate(value), n.r(r)) }
func (n *neon) advance(r gpr, bytes int) { n.emit("ADD", immediate(bytes), n.r(r)) }
func (n *neon) advanceBy(r, bytes gpr)   { n.emit("ADD", n.r(bytes), n.r(r)) }

func (n *neon) loop(counter gpr, body func()) {
	top := n.label()
	body()
	n.emit("SUBS", "$1", n.r(counter))
	n.emit("BGT", top)
}

func (n *neon) load(v vec, base gpr, offset int) {
	n.emit("FMOVQ", address(n.r(base), offset), fmt.Sprint("F", v))
}

func (n *neon) store(v vec, base gpr, offset int) {
	n.emit("FMOVQ", fmt.Sprint("F", v), address(n.r(base), offset))
}

// replicate fills v with the value that R14 points to.
func (n *neon) replicate(v vec) { n.emit("VLD1R", "(R14)", "["+arranged(v, "S4")+"]") }

func (n *neon) broadcast(v vec, base, index gpr) {
	n.emit("ADD", n.r(index), n.r(base), "R14")
	n.replicate(v)
}

func (n *neon) parameter(v vec) {
	n.emit("ADD", immediate(int(fieldK)), "R0", "R14")
	n.replicate(v)
}

func (n *neon) constant(v vec, bits uint32) {
	n.emit("MOVD", "$"+n.symbol(bits), "R14")
	n.replicate(v)
}

func (n *neon) move(dst, src vec) { n.emit("VMOV", arranged(src, "B16"), arranged(dst, "B16")) }

func (n *neon) fma(sum, a, b vec) {
	n.emit("VFMLA", arranged(b, "S4"), arranged(a, "S4"), arranged(sum, "S4"))
}

func (n *neon) apply(op opcode, dst, a, b vec) {
	switch op {
	case opAdd:
		n.encode("fadd", 0x4e20d400, dst, a, b)
	case opSub:
		n.encode("fsub", 0x4ea0d400, dst, a, b)
	case opMul:
		n.encode("fmul", 0x6e20dc00, dst, a, b)
	case opDiv:
		n.encode("fdiv", 0x6e20fc00, dst, a, b)
	case opMax: // FMAX and FMIN treat NaN and signed zeros unlike x86
		n.choose(dst, a, b, a, b)
	case opMin:
		n.choose(dst, b, a, a, b)
	case opAnd:
		n.emit("VAND", arranged(b, "B16"), arranged(a, "B16"), arranged(dst, "B16"))
	case opOr:
		n.emit("VORR", arranged(b, "B16"), arranged(a, "B16"), arranged(dst, "B16"))
	case opShiftLeft:
		n.emit("VSHL", "$23", arranged(a, "S4"), arranged(dst, "S4"))
	case opShiftRight:
		n.emit("VUSHR", "$23", arranged(a, "S4"), arranged(dst, "S4"))
	}
}

func (n *neon) choose(dst, a, b, yes, no vec) {
	n.encode("fcmgt", 0x6ea0e400, dst, a, b)
	n.emit("VBSL", arranged(no, "B16"), arranged(yes, "B16"), arranged(dst, "B16"))
}

func (n *neon) broadcast64(v vec, base gpr) {
	n.emit("VLD1R", "("+n.r(base)+")", "["+arranged(v, "D2")+"]")
}

func (n *neon) add64(dst, a, b vec) { n.encode("fadd.2d", 0x4e60d400, dst, a, b) }
func (n *neon) mul64(dst, a, b vec) { n.encode("fmul.2d", 0x6e60dc00, dst, a, b) }

func (n *neon) fold16(dst, src gpr) {
	for v := range vec(4) {
		n.load(v, src, 16*int(v))
	}
	n.apply(opAdd, 0, 0, 2)
	n.apply(opAdd, 1, 1, 3)
	n.apply(opAdd, 0, 0, 1)
	n.encode("faddp", 0x6e20d400, 0, 0, 0)
	n.encode("faddp", 0x6e20d400, 0, 0, 0)
	n.emit("FMOVS", "F0", address(n.r(dst), 0))
}

func (n *neon) narrow4(dst, src gpr) {
	n.load(1, src, 0)
	n.load(2, src, 16)
	n.encode("fcvtn", 0x0e616800, 0, 1, 0)
	n.encode("fcvtn2", 0x4e616800, 0, 2, 0)
	n.store(0, dst, 0)
}

func (n *neon) result(r gpr, f field) { n.emit("MOVD", n.r(r), address("R0", int(f))) }

func (n *neon) whileSame(a, b, counter gpr) {
	n.loop(counter, func() {
		for v := range vec(8) {
			n.load(v, a, 16*int(v))
			n.load(8, b, 16*int(v))
			n.emit("VEOR", arranged(8, "B16"), arranged(v, "B16"), arranged(v, "B16"))
			if v > 0 {
				n.apply(opOr, 0, 0, v)
			}
		}
		n.emit("VMOV", "V0.D[0]", "R14")
		n.emit("VMOV", "V0.D[1]", "R15")
		n.emit("ORR", "R15", "R14")
		n.emit("CBNZ", "R14", "differ")
		n.advance(a, 128)
		n.advance(b, 128)
	})
	n.code.WriteString("differ:\n")
}

func (n *neon) fetch(r, base gpr, offset int) { n.emit("MOVWU", address(n.r(base), offset), n.r(r)) }

func (n *neon) accumulate(sum vec, base gpr, offset int, spare vec) {
	n.load(spare, base, offset)
	n.apply(opAdd, sum, sum, spare)
}
