package main

import (
	"fmt"
	"math"
	"strings"
)

type exprKind int

const (
	kindA exprKind = iota
	kindB
	kindK
	kindConstant
	kindBinary
	kindFMA
	kindChoose
)

// expr is a node in the graph of a formula.
type expr struct {
	kind exprKind
	op   opcode
	bits uint32
	args []*expr
}

func bits(b uint32) *expr                { return &expr{kind: kindConstant, bits: b} }
func num(x float32) *expr                { return bits(math.Float32bits(x)) }
func binary(op opcode, a, b *expr) *expr { return &expr{kind: kindBinary, op: op, args: []*expr{a, b}} }
func add(a, b *expr) *expr               { return binary(opAdd, a, b) }
func sub(a, b *expr) *expr               { return binary(opSub, a, b) }
func mul(a, b *expr) *expr               { return binary(opMul, a, b) }
func div(a, b *expr) *expr               { return binary(opDiv, a, b) }
func fma(a, b, c *expr) *expr            { return &expr{kind: kindFMA, args: []*expr{a, b, c}} }

// larger and smaller pass on a NaN in b.
func larger(a, b *expr) *expr  { return binary(opMax, a, b) }
func smaller(a, b *expr) *expr { return binary(opMin, a, b) }

// choose is yes where a > b and no elsewhere.
func choose(a, b, yes, no *expr) *expr { return &expr{kind: kindChoose, args: []*expr{a, b, yes, no}} }

// uniform reports whether e is the same for every element.
func (e *expr) uniform() bool { return e.kind == kindK || e.kind == kindConstant }

// nodes lists the graph of f, each node after its arguments.
func (f formula) nodes() []*expr {
	var order []*expr
	seen := map[*expr]bool{}
	var visit func(*expr)
	visit = func(e *expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		for _, arg := range e.args {
			visit(arg)
		}
		order = append(order, e)
	}
	visit(f.build(&expr{kind: kindA}, &expr{kind: kindB}, &expr{kind: kindK}))
	return order
}

// goBinary spells each opcode in Go. The conversions stop the compiler from fusing.
var goBinary = [...]string{
	"%s + %s", "%s - %s", "float32(%s * %s)", "float32(%s / %s)",
	"choose(%[1]s, %[2]s, %[1]s, %[2]s)", "choose(%[2]s, %[1]s, %[1]s, %[2]s)",
	"math.Float32frombits(math.Float32bits(%s) & math.Float32bits(%s))",
	"math.Float32frombits(math.Float32bits(%s) | math.Float32bits(%s))",
	"math.Float32frombits(math.Float32bits(%[1]s) << 23)", "math.Float32frombits(math.Float32bits(%[1]s) >> 23)",
}

// twins returns the pure Go version of every formula.
func twins() string {
	var ops, cases strings.Builder
	for _, f := range formulas {
		fmt.Fprintf(&ops, "op%s\n", f.name)
		fmt.Fprintf(&cases, "case op%s:\nfor i := range dst {\n", f.name)
		names := map[*expr]string{}
		for i, e := range f.nodes() {
			var args []string
			for _, arg := range e.args {
				args = append(args, names[arg])
			}
			names[e] = e.spell(args)
			if len(args) > 0 {
				fmt.Fprintf(&cases, "v%d := %s\n", i, names[e])
				names[e] = fmt.Sprint("v", i)
			}
		}
		fmt.Fprintf(&cases, "dst[i] = v%d\n}\n", len(names)-1)
	}
	return header + "package kernel\n\nimport \"math\"\n\nconst tanhScale = " + fmt.Sprint(float32(tanhScale)) +
		"\n\nconst (\n_ = opNarrow + iota\n" + ops.String() + ")\n\n" +
		"func elementwiseGo(o op, dst, a, b []float32, k float32) {\na, b = a[:len(dst)], b[:len(dst)]\nswitch o {\n" +
		cases.String() + "}\n}\n"
}

// spell returns e as a Go expression.
func (e *expr) spell(args []string) string {
	switch e.kind {
	case kindConstant:
		if x := math.Float32frombits(e.bits); e.bits == 0 || math.Abs(float64(x)) > 1e-30 {
			return fmt.Sprint(x)
		}
		return fmt.Sprintf("math.Float32frombits(%#x)", e.bits)
	case kindBinary:
		return fmt.Sprintf(goBinary[e.op], args[0], args[1])
	case kindFMA:
		return "fma(" + strings.Join(args, ", ") + ")"
	case kindChoose:
		return "choose(" + strings.Join(args, ", ") + ")"
	default:
		return [...]string{"a[i]", "b[i]", "k"}[e.kind]
	}
}
