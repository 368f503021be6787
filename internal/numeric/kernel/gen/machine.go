package main

import (
	"fmt"
	"strings"
)

type (
	gpr int // an integer register, 0 to 12
	vec int // a vector register
)

// field is the offset of a field in kernel.call, the one argument of every kernel.
type field int

const (
	fieldDst field = 8 * iota
	fieldA
	fieldB
	fieldN
	fieldM
	fieldStrideDst
	fieldStrideA
	fieldStrideB
	fieldK
	fieldWide
)

const (
	tileBytes  = 64 * 4 // one unit's values in one tile
	groupBytes = 16 * 4 // the partial sums of one dot product
)

// opcode is an operation on two vectors. The last four work on the bits.
type opcode int

const (
	opAdd opcode = iota
	opSub
	opMul
	opDiv
	opMax // a if a > b, else b
	opMin // a if a < b, else b
	opAnd
	opOr
	opShiftLeft  // a << 23
	opShiftRight // a >> 23
)

// machine is what a kernel's description may ask of an instruction set.
type machine interface {
	name() string
	lanes() int
	registers() int
	text() string
	function(name string, body func())

	argument(r gpr, f field)
	copy(dst, src gpr)
	set(r gpr, value int)
	// fetch loads a 32-bit whole number from memory.
	fetch(r, base gpr, offset int)
	advance(r gpr, bytes int)
	advanceBy(r, bytes gpr)
	// loop runs body counter times, and at least once.
	loop(counter gpr, body func())

	load(v vec, base gpr, offset int)
	store(v vec, base gpr, offset int)
	broadcast(v vec, base, index gpr)
	parameter(v vec)
	constant(v vec, bits uint32)
	move(dst, src vec)
	// apply sets dst to a op b. For opMax and opMin, dst must differ from a and b.
	apply(op opcode, dst, a, b vec)
	// accumulate adds a vector in memory to sum. It may overwrite spare.
	accumulate(sum vec, base gpr, offset int, spare vec)
	// fma adds a·b to sum with one rounding.
	fma(sum, a, b vec)
	// choose sets dst to yes where a > b and to no elsewhere. It must differ from all four.
	choose(dst, a, b, yes, no vec)

	// broadcast64, add64 and mul64 see a vector as half as many float64 values.
	broadcast64(v vec, base gpr)
	add64(dst, a, b vec)
	mul64(dst, a, b vec)

	// fold16 stores the sum of the 16 values at src, in the order of kernel.fold.
	fold16(dst, src gpr)
	// narrow4 converts four float64 values to float32.
	narrow4(dst, src gpr)
	// whileSame compares 128 bytes at a and at b, and moves both on, for as long as
	// they are the same and at most counter times. It counts counter down for each match.
	whileSame(a, b, counter gpr)
	// result writes an integer register back to the call.
	result(r gpr, f field)
}

// inPlace is a machine that can set a to a·b + c, which spares Horner's rule a move in each step.
type inPlace interface{ multiplyAdd(a, b, c vec) }

// listing is the text of one assembly file.
type listing struct {
	code, data strings.Builder
	constants  map[uint32]bool
	labels     int
}

func newListing() *listing { return &listing{constants: map[uint32]bool{}} }

func (l *listing) text() string { return "\n" + l.data.String() + l.code.String() }

func (l *listing) emit(mnemonic string, operands ...string) {
	l.code.WriteString(strings.TrimRight("\t"+mnemonic+" "+strings.Join(operands, ", "), " ") + "\n")
}

func (l *listing) begin(name string) {
	l.labels = 0
	fmt.Fprintf(&l.code, "\n// func %s(c *call)\nTEXT ·%[1]s(SB), NOSPLIT, $0-8\n", lower(name))
}

func (l *listing) label() string {
	l.labels++
	name := fmt.Sprint("loop", l.labels)
	l.code.WriteString(name + ":\n")
	return name
}

// symbol returns the address of a constant, defining it on first use.
func (l *listing) symbol(bits uint32) string {
	name := fmt.Sprintf("k%08x<>", bits)
	if !l.constants[bits] {
		l.constants[bits] = true
		fmt.Fprintf(&l.data, "DATA %s+0(SB)/4, $%#08x\nGLOBL %[1]s(SB), RODATA|NOPTR, $4\n", name, bits)
	}
	return name + "(SB)"
}

func immediate(value int) string { return fmt.Sprint("$", value) }

func address(base string, offset int) string { return fmt.Sprintf("%d(%s)", offset, base) }
