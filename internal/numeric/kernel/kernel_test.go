package kernel

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func normals(r *rand.Rand, n int, scale float64) []float32 {
	s := make([]float32, n)
	for i := range s {
		s[i] = float32(scale * r.NormFloat64())
	}
	return s
}

// onEveryPath runs f on each path with guard values around its output, checks
// that all paths give the same bits, and returns them.
func onEveryPath(t *testing.T, n int, f func(dst []float32)) []float32 {
	t.Helper()
	defer func(p path) { active = p }(active)
	const margin, guard = 67, -12345
	var first []float32
	for _, active = range available() {
		buffer := slices.Repeat([]float32{guard}, n+2*margin)
		dst := buffer[margin : margin+n : margin+n]
		f(dst)
		for i := range margin {
			if buffer[i] != guard || buffer[margin+n+i] != guard {
				t.Fatalf("%s wrote outside its output", Path())
			}
		}
		if first == nil {
			first = dst
		}
		for i, got := range dst {
			bothNaN := math.IsNaN(float64(got)) && math.IsNaN(float64(first[i]))
			if math.Float32bits(got) != math.Float32bits(first[i]) && !bothNaN {
				t.Fatalf("%s gives %v at %d; the widest path gives %v", Path(), got, i, first[i])
			}
		}
	}
	return first
}

func near(t *testing.T, got float32, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance*max(1, math.Abs(want))) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestDense(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, in := range []int{1, 2, 30} {
		for out := 1; out <= 13; out++ {
			src := normals(r, in*Lanes, 1)
			w := normals(r, out*(in+1), 1)
			for i, got := range onEveryPath(t, out*Lanes, func(dst []float32) { Dense(dst, src, w) }) {
				unit := w[i/Lanes*(in+1):]
				want := float64(unit[0])
				for k := range in {
					want += float64(unit[k+1]) * float64(src[k*Lanes+i%Lanes])
				}
				near(t, got, want, 1e-5)
			}
		}
	}
}

func TestOuter(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	const tiles = 3
	for _, rows := range []int{1, 2, 4, 5, 11} {
		for _, columns := range []int{1, 3, 5, 7} {
			a := normals(r, tiles*rows*Lanes, 1)
			b := normals(r, tiles*columns*Lanes, 1)
			scratch := make([]float32, OuterScratch(rows, columns))
			for i, got := range onEveryPath(t, rows*columns, func(dst []float32) {
				Outer(dst, a, b, rows, columns, scratch)
			}) {
				want := 0.0
				for s := range tiles * Lanes {
					tile, lane := s/Lanes, s%Lanes
					want += float64(a[(tile*rows+i/columns)*Lanes+lane]) * float64(
						b[(tile*columns+i%columns)*Lanes+lane])
				}
				near(t, got, want, 1e-5)
			}
		}
	}
}

func TestArgmaxTakesTheFirstOfEqualUnits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 3))
	labels := normals(r, 51, 1)
	src := make([]float32, 51*Lanes)
	for i := range src {
		src[i] = float32(r.IntN(30))
	}
	for s, got := range onEveryPath(t, Lanes, func(dst []float32) { Argmax(dst, src, labels) }) {
		var column []float32
		for k := range labels {
			column = append(column, src[k*Lanes+s])
		}
		near(t, got, float64(labels[slices.Index(column, slices.Max(column))]), 0)
	}
}

func TestNarrow(t *testing.T) {
	src := []float64{0.1, -1e300, 1e-42, math.Pi, 1 + 0x1p-24, 7, 1 + 0x3p-24}
	want := []float32{0.1, float32(math.Inf(-1)), 1e-42, math.Pi, 1, 7, 1 + 0x1p-22}
	if got := onEveryPath(t, len(src), func(dst []float32) { Narrow(dst, src) }); !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestElementwise(t *testing.T) {
	const k = 0.25
	for o, want := range map[op]func(a, b float64) float64{
		opAdd:           func(a, b float64) float64 { return a + b },
		opSub:           func(a, b float64) float64 { return a - b },
		opDiv:           func(a, b float64) float64 { return a / b },
		opMax:           math.Max,
		opMul:           func(a, b float64) float64 { return a * b * k },
		opScale:         func(a, _ float64) float64 { return a * k },
		opAddScaled:     func(a, b float64) float64 { return a + k*b },
		opLeaky:         func(a, _ float64) float64 { return max(a, 0) + k*min(a, 0) },
		opLeakyBack:     func(a, b float64) float64 { return a * (k + (1-k)*max(0, math.Copysign(1, b))) },
		opTanh:          func(a, _ float64) float64 { return math.Tanh(a * k / tanhScale) },
		opTanhBack:      func(a, b float64) float64 { return a * k * (1 - b*b) },
		opExp:           func(a, b float64) float64 { return math.Exp(k * (a - b)) },
		opSoftplus:      func(a, b float64) float64 { return math.Log1p(math.Exp(a * b)) },
		opSoftplusSlope: func(a, b float64) float64 { return b / (1 + math.Exp(-a*b)) },
		opGumbel:        func(a, b float64) float64 { return b - math.Log(-math.Log(a)) },
	} {
		r := rand.New(rand.NewPCG(2, uint64(o)))
		const n = 100*Lanes + 5
		a, b := normals(r, n, 12), normals(r, n, 1)
		if o == opTanh {
			Scale(a, a, tanhScale)
		}
		if o == opGumbel {
			for i := range a {
				a[i] = max(r.Float32(), 0x1p-24)
			}
			a[0], a[1] = 0x1p-24, 1-0x1p-24
		}
		for i, got := range onEveryPath(t, n, func(dst []float32) { elementwise(o, dst, a, b, k) }) {
			near(t, got, want(float64(a[i]), float64(b[i])), 1.5e-6)
		}
		if o == opGumbel || o == opExp {
			continue // defined on part of the line only
		}
		inf := float32(math.Inf(1))
		odd := []float32{0, float32(math.Copysign(0, -1)), inf, -inf, inf - inf, 1e-42, -1e38, 1}
		for i := range Lanes {
			a[i], b[i] = odd[i/8], odd[i%8]
		}
		onEveryPath(t, Lanes, func(dst []float32) { elementwise(o, dst, a[:Lanes], b[:Lanes], k) })
	}
}

func TestNaNReachesTheLoss(t *testing.T) {
	x := slices.Repeat([]float32{float32(math.NaN())}, Lanes)
	got := onEveryPath(t, Lanes, func(dst []float32) {
		Leaky(dst, x, 0.1)
		Tanh(dst, dst, 1)
		Softplus(dst, dst, slices.Repeat([]float32{1}, Lanes))
	})
	if !math.IsNaN(float64(got[0])) {
		t.Fatalf("got %v", got[0])
	}
}

func TestSoftmax(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 1))
	for _, width := range []int{1, 7, Lanes, 2*Lanes + 1} {
		a := normals(r, 5*width, 3)
		for i, got := range onEveryPath(t, len(a), func(dst []float32) { Softmax(dst, a, 2, make([]float32, width)) }) {
			sum := 0.0
			for k := range 5 {
				sum += math.Exp(2 * float64(a[k*width+i%width]))
			}
			near(t, got, math.Exp(2*float64(a[i]))/sum, 1e-6)
		}
	}
}

// Each case puts the float64 sum on or beside a float32 tie, where rounding
// twice gives the wrong answer.
func TestFMARoundsOnce(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 1))
	wide := func(x float32) *big.Float { return new(big.Float).SetPrec(400).SetFloat64(float64(x)) }
	twiceWrong := 0
	for range 5000 {
		c := float32(math.Ldexp(r.NormFloat64(), r.IntN(170)-150))
		ulp := float64(math.Nextafter32(c, 2*c) - c)
		u := float32(r.IntN(200)) * 0x1p-23
		a, b := (1+u)*0x1p-40, float32(float64(1-u)*ulp*0x1p39)
		want, _ := wide(0).Add(wide(0).Mul(wide(a), wide(b)), wide(c)).Float32()
		sum := []float32{c}
		accumulate(sum, []float32{a}, []float32{b})
		if got := fma(a, b, c); got != want || sum[0] != want {
			t.Fatalf("fma(%x, %x, %x) = %x and %x, want %x", a, b, c, got, sum[0], want)
		}
		if float32(float64(a)*float64(b)+float64(c)) != want {
			twiceWrong++
		}
	}
	if twiceWrong == 0 {
		t.Fatal("no case exercised double rounding")
	}
}

func TestSelectionIsAMaskedProduct(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for _, units := range []int{1, 2, 7, 50} {
		values := normals(r, units*Lanes, 1)
		rows := normals(r, Lanes*Width, 1)
		weights := normals(r, Lanes, 1)
		values[3] = 0
		sums := onEveryPath(t, NewSelection(units).Sums()*Width, func(sums []float32) {
			s := NewSelection(units)
			fill(sums, 1)
			s.Select(values)
			s.Add(sums, rows, weights)
		})
		for i, got := range sums[:(units+1)*Width] {
			want := 1.0
			for s, weight := range weights {
				if i/Width == units || values[i/Width*Lanes+s] > 0 {
					want += float64(weight) * float64(rows[s*Width+i%Width])
				}
			}
			near(t, got, want, 1e-5)
		}
	}
}

func TestDifferenceFindsTheFirst(t *testing.T) {
	for _, n := range []int{0, 5, 16, 70} {
		for want := range n + 1 {
			a, b := make([]float64, n), make([]float64, n)
			for i := want; i < n; i += 3 {
				b[i] = math.Copysign(0, -1)
			}
			got := onEveryPath(t, 1, func(dst []float32) { dst[0] = float32(Difference(a, b)) })[0]
			if int(got) != want {
				t.Errorf("among %d values the first difference is at %v, want %d", n, got, want)
			}
		}
	}
}

func TestStepRoundsTwiceAndSeesAnyValuePastTheLimit(t *testing.T) {
	defer func(p path) { active = p }(active)
	r := rand.New(rand.NewPCG(3, 4))
	const n, k = 37, -0.3
	for _, active = range available() {
		for _, limit := range []float64{2, 1e3, 1e200} {
			for _, odd := range []float64{0, -limit, math.Nextafter(limit, math.Inf(1)), math.Inf(-1), math.NaN()} {
				for at := range n {
					a := make([]float64, n)
					b := make([]float64, n)
					want := make([]float64, n+1)
					got := make([]float64, n+1)
					for i := range a {
						a[i], b[i] = r.Float64(), r.Float64()
						want[i] = a[i] + float64(k*b[i])
					}
					a[at], b[at], want[at] = odd, 0, odd
					within := Step(got[:n], a, k, b, limit)
					if slices.Compare(got, want) != 0 || within != (odd == 0 || odd == -limit) {
						t.Fatalf("%s, with %v at %d and the limit %v: got %v and %v, want %v",
							Path(), odd, at, limit, got, within, want)
					}
				}
			}
		}
	}
}

func TestShiftedArgmaxAddsAMatrixOfRankOne(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 4))
	units := normals(r, 2*51, 1)
	src := normals(r, 51*Lanes, 1)
	shifts := normals(r, Lanes, 1)
	for s, got := range onEveryPath(t, Lanes, func(dst []float32) {
		copy(dst, shifts)
		ShiftedArgmax(dst, src, units)
	}) {
		var column []float64
		for k := range 51 {
			column = append(column, float64(src[k*Lanes+s])+float64(units[2*k+1])*float64(shifts[s]))
		}
		near(t, got, float64(units[2*slices.Index(column, slices.Max(column))]), 0)
	}
}
