package rng

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// The ziggurat of Marsaglia and Tsang covers exp(-x²/2) with strips of equal area.
const (
	strips    = 256
	tailStart = 3.6541528853610088
	stripArea = 0.00492867323399
)

// Strip i reaches out to edge[i], and spans the heights level[i] to level[i+1].
var edge, level = ziggurat()

func bell(x float64) float64 { return portable.Exp(-x * x / 2) }

func ziggurat() (edge, level [strips + 1]float64) {
	edge[0] = stripArea / bell(tailStart)
	edge[1] = tailStart
	level[1] = bell(tailStart)
	for i := 2; i < strips; i++ {
		level[i] = level[i-1] + stripArea/edge[i-1]
		edge[i] = math.Sqrt(-2 * portable.Log(level[i]))
	}
	level[strips] = 1
	return edge, level
}

// Normal is standard normal.
func (r *Source) Normal() float64 {
	for {
		u := r.Uint64()
		i := u % strips
		x := float64(float64(int64(u)>>11) * 0x1p-52 * edge[i])
		switch {
		case math.Abs(x) < edge[i+1]:
			return x
		case i == 0:
			return math.Copysign(r.tail(), x)
		case r.Between(level[i], level[i+1]) < bell(x):
			return x
		}
	}
}

func (r *Source) tail() float64 {
	for {
		x := -portable.Log(1-r.Float64()) / tailStart
		if -2*portable.Log(1-r.Float64()) > x*x {
			return tailStart + x
		}
	}
}

// Direction fills v with a uniformly random unit vector.
func (r *Source) Direction(v []float64) {
	for i := range v {
		v[i] = r.Normal()
	}
	portable.Scale(v, 1/portable.Norm(v))
}

// Signs fills v with ±size.
func (r *Source) Signs(v []float64, size float64) {
	magnitude := math.Float64bits(size)
	for len(v) > 0 {
		u, n := r.Uint64(), min(64, len(v))
		for i := range v[:n] {
			v[i] = math.Float64frombits(magnitude | u<<63)
			u >>= 1
		}
		v = v[n:]
	}
}

// Rotate fills the rows of a square frame with a uniformly random orthonormal
// basis, by Gram-Schmidt, and returns it.
func (r *Source) Rotate(frame [][]float64) [][]float64 {
	for i, v := range frame {
		r.Direction(v)
		for _, earlier := range frame[:i] {
			portable.AddScaled(v, -portable.Dot(v, earlier), earlier)
		}
		portable.Scale(v, 1/portable.Norm(v))
	}
	return frame
}
