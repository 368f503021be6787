// Package kernel holds the float32 vector arithmetic of the networks.
//
// Samples lie in the vector lanes. A tile is Lanes samples, stored unit by
// unit, so each sample sees the same operations in the same order at any
// vector width. Sums across samples have one fixed order too. AVX-512, AVX2,
// NEON and pure Go therefore give the same bits.
//
// The widest path that the processor has is chosen at start-up.
// GODEBUG=cpu.avx512f=off selects AVX2, and the build tag purego selects Go.
package kernel

import "unsafe"

//go:generate go run ./gen

// Lanes is the number of samples in a tile.
const Lanes = 64

// path is one implementation of the kernels.
type path int

const (
	pureGo path = iota
	avx2
	avx512
	neon
)

// active is the path in use. Only tests change it.
var active = available()[0]

// PureGo is the path without vector instructions.
const PureGo = "pure Go"

// Path names the implementation in use.
func Path() string { return [...]string{PureGo, "AVX2", "AVX-512", "NEON"}[active] }

// shape describes the register blocks of a vector path.
type shape struct {
	columns int // samples that the dense and argmax kernels handle in one call
	side    int // side of the block of the outer kernel
}

// op names an assembly kernel. The elementwise ones follow in formulas_gen.go.
type op int

const (
	opDense1 op = iota
	opDense2
	opDense3
	opDense4
	opDense5
	opOuterBlock
	opOuterRow
	opOuterColumn
	opOuterCell
	opFold
	opArgmax
	opShiftedArgmax
	opPeak
	opPatterns
	opSubsets
	opLookup
	opDifference
	opStep
	opNarrow
)

// call is the argument of every assembly kernel; gen/machine.go has its
// offsets. Strides are in bytes.
type call struct {
	dst, a, b                   *float32
	n, m                        int
	strideDst, strideA, strideB int
	k                           float32
	wide                        *float64
}

// Make returns n zeros that start on a cache line.
func Make(n int) []float32 {
	const line = 64
	s := make([]float32, n+line/4)
	skip := int(-uintptr(unsafe.Pointer(&s[0]))%line) / 4
	return s[skip : skip+n : skip+n]
}
