package kernel

// The functions of this file work element by element, and dst may be one of the
// inputs. An operand that is shorter than a is one row, repeated for every row
// of a. So Add(sum, table, sum) adds up the rows of table.

// Add sets dst to a + b.
func Add(dst, a, b []float32) { elementwise(opAdd, dst, a, b, 0) }

// Sub sets dst to a - b.
func Sub(dst, a, b []float32) { elementwise(opSub, dst, a, b, 0) }

// Div sets dst to a / b.
func Div(dst, a, b []float32) { elementwise(opDiv, dst, a, b, 0) }

// Max sets dst to the larger of a and b.
func Max(dst, a, b []float32) { elementwise(opMax, dst, a, b, 0) }

// Mul sets dst to a·b·k.
func Mul(dst, a, b []float32, k float32) { elementwise(opMul, dst, a, b, k) }

// Scale sets dst to a·k.
func Scale(dst, a []float32, k float32) { elementwise(opScale, dst, a, a, k) }

// Column is one unit's values in a run of tiles, which begin Stride values apart.
type Column struct {
	Data   []float32
	Stride int
}

// Whole returns a plain vector of whole tiles as a column.
func Whole(values []float32) Column { return Column{values, Lanes} }

// AddScaled sets dst, which holds whole tiles, to a + k·b.
func AddScaled(dst []float32, a, b Column, k float32) {
	tiles := len(dst) / Lanes
	_, _ = a.Data[(tiles-1)*a.Stride+Lanes-1], b.Data[(tiles-1)*b.Stride+Lanes-1]
	if active != pureGo {
		run(opAddScaled, &call{
			dst: &dst[0], a: &a.Data[0], b: &b.Data[0], n: tiles,
			strideDst: 4 * Lanes, strideA: 4 * a.Stride, strideB: 4 * b.Stride, k: k,
		})
		return
	}
	for t := range tiles {
		elementwiseGo(opAddScaled, dst[t*Lanes:][:Lanes], a.Data[t*a.Stride:], b.Data[t*b.Stride:], k)
	}
}

// Leaky sets dst to the leaky rectifier of a, for a slope between 0 and 1.
func Leaky(dst, a []float32, slope float32) { elementwise(opLeaky, dst, a, a, slope) }

// LeakyBack carries grad back through the Leaky call that gave out.
func LeakyBack(dst, grad, out []float32, slope float32) {
	elementwise(opLeakyBack, dst, grad, out, slope)
}

// Tanh sets dst to tanh(a·k), to within 1e-6.
func Tanh(dst, a []float32, k float32) { elementwise(opTanh, dst, a, a, k*tanhScale) }

// TanhBack carries grad back through the Tanh call that gave out.
func TanhBack(dst, grad, out []float32, k float32) { elementwise(opTanhBack, dst, grad, out, k) }

// Softplus sets dst to log(1 + exp(a·b)). With b = -1 for a positive label and
// +1 for a negative one, this is the log-loss of the logit a.
func Softplus(dst, a, b []float32) { elementwise(opSoftplus, dst, a, b, 0) }

// SoftplusSlope sets dst to the derivative of Softplus with respect to a.
func SoftplusSlope(dst, a, b []float32) { elementwise(opSoftplusSlope, dst, a, b, 0) }

// Sigmoid sets dst to 1/(1 + exp(-a)), which rounds to 1 and to 0 where PyTorch's does.
func Sigmoid(dst, a []float32) { elementwise(opSigmoid, dst, a, a, 0) }

// CrossEntropy sets dst to the log-loss of the probability a, with labels as for Softplus.
// Like PyTorch's BCELoss, it is at most 100.
func CrossEntropy(dst, a, b []float32) { elementwise(opCrossEntropy, dst, a, b, 0) }

// Gumbel sets dst to logits - log(-log(uniform)), for 0 < uniform < 1.
func Gumbel(dst, uniform, logits []float32) { elementwise(opGumbel, dst, uniform, logits, 0) }

// Softmax sets each column of dst to the softmax of k > 0 times that column of
// a. The scratch row gives the number of columns.
func Softmax(dst, a []float32, k float32, scratch []float32) {
	copy(scratch, a)
	Max(scratch, a, scratch)
	elementwise(opExp, dst, a, scratch, k)
	clear(scratch)
	Add(scratch, dst, scratch)
	Div(dst, dst, scratch)
}

func elementwise(o op, dst, a, b []float32, k float32) {
	width := min(len(dst), len(b))
	if len(dst) != len(a) || len(b) != len(a) {
		if len(a)%width != 0 || (len(dst) != width && len(dst) != len(a)) || (len(b) != width && len(b) != len(a)) {
			panic("kernel: operand lengths do not match")
		}
		if active != pureGo && width == Lanes {
			c := call{dst: &dst[0], a: &a[0], b: &b[0], n: len(a) / Lanes, strideA: 4 * Lanes, k: k}
			if len(dst) > Lanes {
				c.strideDst = 4 * Lanes
			}
			if len(b) > Lanes {
				c.strideB = 4 * Lanes
			}
			run(o, &c)
			return
		}
		for at := 0; at < len(a); at += width {
			elementwise(o, dst[at%len(dst):][:width], a[at:][:width], b[at%len(b):][:width], k)
		}
		return
	}
	done := 0
	if active != pureGo && width >= Lanes {
		const row = 4 * Lanes
		run(o, &call{
			dst: &dst[0], a: &a[0], b: &b[0], n: width / Lanes, strideDst: row, strideA: row, strideB: row, k: k,
		})
		done = width / Lanes * Lanes
	}
	if done < width {
		elementwiseGo(o, dst[done:], a[done:], b[done:], k)
	}
}
