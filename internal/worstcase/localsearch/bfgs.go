package localsearch

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// matrix is symmetric.
type matrix [][]float64

func newMatrix(n int) matrix { return slices.Collect(slices.Chunk(make([]float64, n*n), n)) }

func (m matrix) clone() matrix { return slices.Collect(slices.Chunk(slices.Concat(m...), len(m))) }

func (m matrix) times(v []float64) []float64 {
	product := make([]float64, len(m))
	for i, row := range m {
		product[i] = portable.Dot(row, v)
	}
	return product
}

// updated returns BFGS's inverse Hessian after a step that changed the gradient.
func (m matrix) updated(step, before, after []float64) matrix {
	change := slices.Clone(after)
	portable.AddScaled(change, -1, before)
	curvature := portable.Dot(step, change)
	if !(curvature > -1e-3*portable.Dot(step, before)) {
		return nil // no curvature to learn from: start again from the axes
	}
	image, next := m.times(change), m.clone()
	k := (1 + portable.Dot(change, image)/curvature) / curvature
	for i, row := range next {
		portable.AddScaled(row, float64(k*step[i])-image[i]/curvature, step)
		portable.AddScaled(row, -step[i]/curvature, image)
	}
	return next
}

// hold fixes variable i: the rest of m becomes the inverse of the rest of the Hessian.
func (m matrix) hold(i int) {
	pivot := slices.Clone(m[i])
	for j, row := range m {
		if pivot[j] != 0 && pivot[i] > 0 {
			portable.AddScaled(row, -pivot[j]/pivot[i], pivot)
		}
		row[i] = 0
	}
	clear(m[i])
}

// direction returns the quasi-Newton step in the variables that no bound holds.
func (s *Search) direction(gradient []float64) []float64 {
	m := s.inverse
	d := slices.Clone(gradient)
	shared := true
	portable.Scale(d, -1)
	for first := true; ; first = false {
		held := false
		for i, v := range d {
			if v != 0 && s.Box.blocked(i, s.At[i], v) {
				if shared {
					m, shared = m.clone(), false
				}
				m.hold(i)
				held = true
			}
		}
		if !held && !first {
			return d
		}
		d = m.times(gradient)
		portable.Scale(d, -1)
		if !portable.Finite(portable.Norm(d)) {
			return make([]float64, len(d))
		}
	}
}

// lineSearch looks along d for a decrease that is well short of what the slope
// predicts (Goldstein's conditions). Such a point lies past any kink on the way.
func (s *Search) lineSearch(gradient, d []float64) (best Iterate, ok bool) {
	slope := portable.Dot(gradient, d)
	wall := math.Inf(1)
	for i, v := range d {
		if v != 0 { // a little past the first bound, so as to land on it
			wall = min(wall,
				1.000001*max((s.Box.lower[i]-s.At[i])/(v*s.Box.scale[i]), (s.Box.upper[i]-s.At[i])/(v*s.Box.scale[i])))
		}
	}
	best = s.Iterate
	short := 0.0
	long := math.Inf(1)
	t := 1.0
	for bisections := 0; bisections < 8 && slope < 0 && !s.Landscape.Done(best); {
		x := s.Box.Along(s.At, t, d)
		if slices.Equal(x, best.At) {
			break
		}
		predicted := min(portable.Dot(gradient, s.Box.Between(s.At, x)), 0)
		cutoff := s.Value + float64(1e-4*predicted)
		switch trial := s.Landscape.Visit(x, cutoff); {
		case !(trial.Value < cutoff):
			long = t
		case trial.Value-s.Value > 0.9*predicted:
			if trial.Value-s.Value < (best.Value-s.Value)/10 {
				return trial, true
			}
			long = t
		case trial.Value < best.Value:
			short, best = t, trial
		default: // a steep decrease, but past a better one
			return best, true
		}
		switch {
		case math.IsInf(long, 0):
			t *= 3
		case short > 0:
			t, bisections = (short+long)/2, bisections+1
		case -slope*t < s.enough()/100 && t != wall:
			return best, false
		case wall < t && (wall > t/16 || -slope*t < 100*s.enough()):
			t = wall
		default:
			t /= 4
		}
	}
	return best, best.Value < s.Value
}
