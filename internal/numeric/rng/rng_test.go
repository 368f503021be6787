package rng

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Every committed table depends on these streams.
func TestStreamsAreFrozen(t *testing.T) {
	// The first outputs of the reference SplitMix64 for the seed 0.
	r := New(0)
	for i, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f} {
		if got := r.Uint64(); got != want || At(0, i) != want {
			t.Errorf("number %d is %#x, and by At %#x; want %#x", i, got, At(0, i), want)
		}
	}
	// From Python's hashlib.
	if got := Derive(1, "ring", "0"); got != 0x40497c71c3589f6 {
		t.Errorf("Derive gives %#x", got)
	}
	// Recorded from this package.
	sum := 0.0
	for range 10_000 {
		sum += r.Normal()
	}
	if sum != 2.2859397332204328 {
		t.Errorf("the normal stream sums to %v", sum)
	}
}

func TestDeriveKeepsNamesApart(t *testing.T) {
	if Derive(0, "ab", "c") == Derive(0, "a", "bc") || Derive(0, "a") == Derive(1, "a") {
		t.Error("different names or bases gave one seed")
	}
}

func TestDistributions(t *testing.T) {
	r := New(1)
	open := make([]float32, 3)
	direction := make([]float64, 3)
	for name, c := range map[string]struct {
		draw func() float64
		cdf  func(float64) float64
	}{
		"Normal": {r.Normal, distuv.UnitNormal.CDF},
		"tail": {r.tail, func(x float64) float64 {
			return 1 - distuv.UnitNormal.Survival(x)/distuv.UnitNormal.Survival(tailStart)
		}},
		"Between": {func() float64 { return r.Between(-2, 5) }, distuv.Uniform{Min: -2, Max: 5}.CDF},
		"Open":    {func() float64 { r.Open(open); return float64(open[r.IntN(3)]) }, distuv.UnitUniform.CDF},
		// By Archimedes, a coordinate of a point on the sphere is uniform.
		"Direction": {func() float64 {
			r.Direction(direction)
			return direction[1]
		}, distuv.Uniform{Min: -1, Max: 1}.CDF},
	} {
		values := make([]float64, 100_000)
		r.Seed(1)
		for i := range values {
			values[i] = c.draw()
		}
		slices.Sort(values)
		distance := 0.0
		for i, v := range values {
			distance = max(distance, math.Abs(c.cdf(v)-float64(i)/float64(len(values))))
		}
		if distance*math.Sqrt(float64(len(values))) > 1.95 { // Kolmogorov's test at 0.1%
			t.Errorf("%s is %v away from its distribution", name, distance)
		}
	}
}

func TestRotateIsOrthonormal(t *testing.T) {
	frame := New(2).Rotate(slices.Collect(slices.Chunk(make([]float64, 49), 7)))
	for i, u := range frame {
		for j, v := range frame[:i] {
			if math.Abs(portable.Dot(u, v)) > 1e-12 || math.Abs(portable.Norm(u)-1) > 1e-12 {
				t.Errorf("rows %d and %d are not orthonormal", i, j)
			}
		}
	}
}
