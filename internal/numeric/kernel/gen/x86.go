package main

import "fmt"

// x86 emits AVX-512 when wide is set and AVX2 otherwise. AX points to the call.
type x86 struct {
	*listing
	wide bool
}

var x86Registers = [...]string{"BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"}

func (x *x86) name() string {
	if x.wide {
		return "AVX512"
	}
	return "AVX2"
}

func (x *x86) lanes() int {
	if x.wide {
		return 16
	}
	return 8
}

func (x *x86) registers() int { return 2 * x.lanes() }

func (x *x86) v(v vec) string {
	if x.wide {
		return fmt.Sprint("Z", v)
	}
	return fmt.Sprint("Y", v)
}

func (x *x86) function(name string, body func()) {
	x.begin(name)
	x.emit("MOVQ", "c+0(FP)", "AX")
	body()
	x.emit("VZEROUPPER")
	x.emit("RET")
}

func (x *x86) argument(r gpr, f field)  { x.emit("MOVQ", address("AX", int(f)), x86Registers[r]) }
func (x *x86) copy(dst, src gpr)        { x.emit("MOVQ", x86Registers[src], x86Registers[dst]) }
func (x *x86) set(r gpr, value int)     { x.emit("MOVQ", immediate(value), x86Registers[r]) }
func (x *x86) advance(r gpr, bytes int) { x.emit("ADDQ", immediate(bytes), x86Registers[r]) }
func (x *x86) advanceBy(r, bytes gpr)   { x.emit("ADDQ", x86Registers[bytes], x86Registers[r]) }

func (x *x86) loop(counter gpr, body func()) {
	top := x.label()
	body()
	x.emit("DECQ", x86Registers[counter])
	x.emit("JG", top)
}

func (x *x86) load(v vec, base gpr, offset int) {
	x.emit("VMOVUPS", address(x86Registers[base], offset), x.v(v))
}

func (x *x86) store(v vec, base gpr, offset int) {
	x.emit("VMOVUPS", x.v(v), address(x86Registers[base], offset))
}

func (x *x86) broadcast(v vec, base, index gpr) {
	x.emit("VBROADCASTSS", fmt.Sprintf("(%s)(%s*1)", x86Registers[base], x86Registers[index]), x.v(v))
}

func (x *x86) parameter(v vec)             { x.emit("VBROADCASTSS", address("AX", int(fieldK)), x.v(v)) }
func (x *x86) constant(v vec, bits uint32) { x.emit("VBROADCASTSS", x.symbol(bits), x.v(v)) }
func (x *x86) move(dst, src vec)           { x.emit("VMOVAPS", x.v(src), x.v(dst)) }
func (x *x86) fma(sum, a, b vec)           { x.emit("VFMADD231PS", x.v(b), x.v(a), x.v(sum)) }

func (x *x86) apply(op opcode, dst, a, b vec) {
	mnemonic := [...]string{
		"VADDPS", "VSUBPS", "VMULPS", "VDIVPS", "VMAXPS", "VMINPS", "VANDPS", "VORPS", "VPSLLD", "VPSRLD",
	}[op]
	second := x.v(b)
	if op >= opShiftLeft {
		second = immediate(23)
	}
	x.emit(mnemonic, second, x.v(a), x.v(dst))
}

func (x *x86) choose(dst, a, b, yes, no vec) {
	const greater = 0x1e // ordered, quiet
	if x.wide {
		x.emit("VCMPPS", immediate(greater), x.v(b), x.v(a), "K1")
		x.emit("VBLENDMPS", x.v(yes), x.v(no), "K1", x.v(dst))
		return
	}
	x.emit("VCMPPS", immediate(greater), x.v(b), x.v(a), x.v(dst))
	x.emit("VBLENDVPS", x.v(dst), x.v(yes), x.v(no), x.v(dst))
}

func (x *x86) broadcast64(v vec, base gpr) {
	x.emit("VBROADCASTSD", address(x86Registers[base], 0), x.v(v))
}

func (x *x86) add64(dst, a, b vec) { x.emit("VADDPD", x.v(b), x.v(a), x.v(dst)) }
func (x *x86) mul64(dst, a, b vec) { x.emit("VMULPD", x.v(b), x.v(a), x.v(dst)) }

func (x *x86) fold16(dst, src gpr) {
	x.emit("VMOVUPS", address(x86Registers[src], 0), "Y0")
	x.emit("VADDPS", address(x86Registers[src], 32), "Y0", "Y0")
	x.emit("VEXTRACTF128", "$1", "Y0", "X1")
	x.emit("VADDPS", "X1", "X0", "X0")
	x.emit("VMOVSHDUP", "X0", "X1")
	x.emit("VADDPS", "X1", "X0", "X0")
	x.emit("VMOVHLPS", "X0", "X0", "X1")
	x.emit("VADDSS", "X1", "X0", "X0")
	x.emit("VMOVSS", "X0", address(x86Registers[dst], 0))
}

func (x *x86) narrow4(dst, src gpr) {
	x.emit("VCVTPD2PSY", address(x86Registers[src], 0), "X0")
	x.emit("VMOVUPS", "X0", address(x86Registers[dst], 0))
}

func (x *x86) result(r gpr, f field) { x.emit("MOVQ", x86Registers[r], address("AX", int(f))) }

func (x *x86) whileSame(a, b, counter gpr) {
	x.loop(counter, func() {
		for v := range vec(32 / x.lanes()) {
			x.load(v, a, 4*x.lanes()*int(v))
			x.emit("VXORPS", address(x86Registers[b], 4*x.lanes()*int(v)), x.v(v), x.v(v))
			if v > 0 {
				x.apply(opOr, 0, 0, v)
			}
		}
		if x.wide {
			x.emit("VPTESTMD", "Z0", "Z0", "K1")
			x.emit("KORTESTW", "K1", "K1")
		} else {
			x.emit("VPTEST", "Y0", "Y0")
		}
		x.emit("JNZ", "differ")
		x.advance(a, 128)
		x.advance(b, 128)
	})
	x.code.WriteString("differ:\n")
}

func (x *x86) multiplyAdd(a, b, c vec) { x.emit("VFMADD213PS", x.v(c), x.v(b), x.v(a)) }

func (x *x86) fetch(r, base gpr, offset int) {
	x.emit("MOVL", address(x86Registers[base], offset), x86Registers[r])
}

func (x *x86) accumulate(sum vec, base gpr, offset int, _ vec) {
	x.emit("VADDPS", address(x86Registers[base], offset), x.v(sum), x.v(sum))
}
