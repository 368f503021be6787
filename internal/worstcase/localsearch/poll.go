package localsearch

import (
	"cmp"
	"math"
	"slices"
)

// Settle makes polls of shrinking size, along the axes and then in a random frame, and descends after
// each that succeeds. It gets past the noise that stops a descent.
func (s *Search) Settle() {
	const largest, smallest, belowStencil, grow, shrink = 0.5, 1e-10, 8, 2, 4
	axes := newMatrix(s.Box.Dim())
	for i := range axes {
		axes[i][i] = 1
	}
	for sigma := largest; sigma > max(smallest, s.Stencil/belowStencil) && !s.Done() && !math.IsInf(s.Value, 0); {
		moved, flat := s.poll(sigma, axes)
		if !moved && len(axes) > 1 {
			moved, _ = s.poll(sigma, s.Random.Rotate(newMatrix(len(axes))))
		}
		switch {
		case moved:
			s.Memory, sigma = Memory{}, min(grow*sigma, largest)
			s.Descend()
		case flat:
			return
		default:
			sigma /= shrink
		}
	}
}

// poll tries x ± σd for each direction d of a frame.
func (s *Search) poll(sigma float64, frame [][]float64) (moved, flat bool) {
	var points [][]float64
	for _, d := range frame {
		for _, step := range [2]float64{sigma, -sigma} {
			if x := s.Box.Along(s.At, step, d); !slices.Equal(x, s.At) {
				points = append(points, x)
			}
		}
	}
	return s.try(points)
}

// try screens some points, and then makes each promising move in turn, from
// wherever the earlier ones led. It reports whether any has gained, and whether all values were the same.
func (s *Search) try(points [][]float64) (moved, flat bool) {
	from, bounds := s.Iterate, s.Landscape.Around(s.Iterate, points)
	var promising []int
	flat = true
	for i, bound := range bounds {
		flat = flat && math.Abs(bound-from.Value) <= s.enough()
		if bound < from.Value-s.enough() {
			promising = append(promising, i)
		}
	}
	slices.SortStableFunc(promising, func(a, b int) int { return cmp.Compare(bounds[a], bounds[b]) })
	for _, i := range promising {
		x := slices.Clone(s.At)
		for j, v := range points[i] {
			if v != from.At[j] {
				x[j] = v
			}
		}
		if slices.Equal(x, s.At) || s.Done() {
			continue
		}
		cutoff := s.Value - s.enough()
		if trial := s.Landscape.Visit(x, cutoff); trial.Value < cutoff {
			s.Iterate, moved = trial, true
		}
	}
	return moved, flat
}

// Flip sends each variable that is on a bound to its other bound, and reports whether that gained.
func (s *Search) Flip() bool {
	var points [][]float64
	for i, v := range s.At {
		switch b := s.Box; {
		case b.open[i] || b.scale[i] == 0:
		case v == b.lower[i]:
			points = append(points, With(s.At, i, b.upper[i]))
		case v == b.upper[i]:
			points = append(points, With(s.At, i, b.lower[i]))
		}
	}
	moved, _ := s.try(points)
	return moved
}

// Scan tries each variable alone at both bounds and at count values across its
// range, and reports whether that gained.
func (s *Search) Scan(count int) bool {
	var points [][]float64
	b := s.Box
	for i, v := range s.At {
		if b.scale[i] == 0 {
			continue
		}
		var values []float64
		for k := range count {
			if b.open[i] {
				values = append(values, b.draw(i, drawReach(s.Random), s.Random))
			} else {
				values = append(values, b.lower[i]+float64(b.scale[i]*((float64(k)+s.Random.Float64())/float64(count))))
			}
		}
		if !b.open[i] {
			values = append(values, b.lower[i], b.upper[i])
		}
		for _, to := range values {
			to = b.clip(i, to)
			if to != v {
				points = append(points, With(s.At, i, to))
			}
		}
	}
	moved, _ := s.try(points)
	return moved
}
