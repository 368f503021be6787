package localsearch

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// slopes is what a poll along the axes says of the landscape.
type slopes struct{ gradient, curvature []float64 }

// differences polls x ± radius·eᵢ. A bound or a failed point makes a difference
// one-sided, and a slope that leads into a failed point counts as none.
func (s *Search) differences() slopes {
	n, b := s.Box.Dim(), s.Box
	var points [][]float64
	offsets := make([][2]float64, n)
	for i, v := range s.At {
		h := max(max(s.radius, b.Grain(i))*b.scale[i], 1e-14*math.Abs(v))
		for side, to := range [2]float64{b.clip(i, v-h), b.clip(i, v+h)} {
			if math.Abs(to-v) > h/100 {
				points = append(points, With(s.At, i, to))
				offsets[i][side] = (to - v) / b.scale[i]
			}
		}
	}
	values := s.Landscape.Around(s.Iterate, points)
	out := slopes{make([]float64, n), make([]float64, n)}
	var notches []notch
	for i, offset := range offsets {
		var slope [2]float64
		var known, failed [2]bool
		for side, h := range offset {
			if h != 0 {
				slope[side], values = (values[0]-s.Value)/h, values[1:]
				known[side] = portable.Finite(slope[side])
				failed[side] = !portable.Finite(slope[side])
			}
		}
		switch width := offset[1] - offset[0]; {
		case known[0] && known[1]:
			out.gradient[i] = (float64(slope[0]*offset[1]) - float64(slope[1]*offset[0])) / width
			out.curvature[i] = 2 * (slope[1] - slope[0]) / width
			if slope[0] < 0 && slope[1] > 0 {
				notches = append(notches, notch{i, offset, slope})
			}
		case known[0] && (!failed[1] || slope[0] > 0):
			out.gradient[i] = slope[0]
		case known[1] && (!failed[0] || slope[1] < 0):
			out.gradient[i] = slope[1]
		}
	}
	if s.swept && s.radius <= usual && s.separate(notches) {
		for _, k := range notches {
			out.gradient[k.axis] = 0
		}
	}
	return out
}

// notch is an axis along which the value rises on both sides.
type notch struct {
	axis          int
	offset, slope [2]float64
}

// separate reports whether the rises of some notches add up. If they do not,
// the point is in a slanting valley, along which the value may still fall.
func (s *Search) separate(notches []notch) bool {
	for trial := 0; trial < 3 && len(notches) > 1; trial++ {
		d, sum := make([]float64, len(s.At)), 0.0
		for j, k := range notches {
			side := [3]int{0, j % 2, s.Random.IntN(2)}[trial]
			d[k.axis] = k.offset[side]
			sum += float64(k.offset[side] * k.slope[side])
		}
		if s.Landscape.Visit(s.Box.Along(s.At, 1, d), math.Inf(1)).Value-s.Value < 0.99*sum {
			return false
		}
	}
	return true
}

// stiffness is the curvature along axis i, raised so that Newton's step stays within a quarter of the scale.
func (p slopes) stiffness(i int) float64 { return max(p.curvature[i], 4*math.Abs(p.gradient[i])) }

func (p slopes) guessInverse() matrix {
	most := 0.0
	for i := range p.gradient {
		most = max(most, p.stiffness(i))
	}
	m := newMatrix(len(p.gradient))
	for i := range m {
		if k := p.stiffness(i); k > 1e-30*most {
			m[i][i] = 1 / k
		} else if most > 0 {
			m[i][i] = 1 / most
		}
	}
	return m
}

// promise is the first-order decrease of Newton's steps along the axes.
func (p slopes) promise(b *Box, x []float64) float64 {
	sum := 0.0
	for i, g := range p.gradient {
		if g != 0 && !b.blocked(i, x[i], -g) {
			sum += float64(g / p.stiffness(i) * g)
		}
	}
	return sum
}

// smooth reports whether the slope changes little across the poll.
func (p slopes) smooth(radius float64) bool {
	return radius*portable.Norm(p.curvature) < portable.Norm(p.gradient)/10
}

// crossedKink reports whether the slope rose over a step by far more than the curvature at its ends explains.
func crossedKink(step []float64, before, after slopes) bool {
	var rise, explained float64
	for i, s := range step {
		rise += float64(s * (after.gradient[i] - before.gradient[i]))
		explained += float64(s * s * max(math.Abs(before.curvature[i]), math.Abs(after.curvature[i])))
	}
	return rise > 4*explained
}
