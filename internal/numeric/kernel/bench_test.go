package kernel

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkKernel times each kernel on data in the first-level cache, and reports
// the multiplications of one call. make bench sets their rates beside that of Peak.
func BenchmarkKernel(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 1))
	values := func(n int) []float32 { return append(Make(n)[:0], normals(r, n, 1)...) }
	in := values(32 * Lanes)
	hidden := values(50 * Lanes)
	out := Make(50 * Lanes)
	w := values(50 * 31)
	selection := NewSelection(50)
	sums := Make(52 * Width)
	scratch := Make(OuterScratch(20, 20))
	wide := values(4 * 20 * Lanes)
	for _, k := range []struct {
		name     string
		products int
		call     func()
	}{
		{"Peak", 100 * 1536, func() { run(opPeak, &call{n: 100}) }},
		{"Dense30x50", 30 * 50 * Lanes, func() { Dense(out, in[:30*Lanes], w) }},
		{"Dense20x20", 20 * 20 * Lanes, func() { Dense(out[:20*Lanes], in[:20*Lanes], w) }},
		{"Dense50x1", 50 * Lanes, func() { Dense(out[:Lanes], hidden, w) }},
		{"Outer20x20", 20 * 20 * 4 * Lanes, func() { Outer(out, wide, wide, 20, 20, scratch) }},
		// Selection is credited with the products of the matrix product that it replaces.
		{"Selection31x50", 31 * 50 * Lanes, func() { selection.Select(hidden); selection.Add(sums, in, w) }},
		{"Tanh", 8 * 20 * Lanes, func() { Tanh(out[:20*Lanes], in[:20*Lanes], 1) }},
		{"Softplus", 18 * 8 * Lanes, func() { Softplus(out[:8*Lanes], in[:8*Lanes], hidden[:8*Lanes]) }},
	} {
		if k.name == "Peak" && active == pureGo {
			continue
		}
		b.Run(k.name, func(b *testing.B) {
			for b.Loop() {
				k.call()
			}
			b.ReportMetric(float64(k.products), "products")
		})
	}
}
