package localsearch

import (
	"cmp"
	"math"
	"slices"
)

// poll tries x ± σd for each axis d of a frame, or of the box if that is nil.
// It reports whether x moved, and whether the landscape is flat at this size.
func (s *Search) poll(sigma float64, frame [][]float64) (moved, flat bool) {
	var points [][]float64
	for i := range s.At {
		d := With(make([]float64, len(s.At)), i, 1)
		if frame != nil {
			d = frame[i]
		}
		for _, step := range [2]float64{sigma, -sigma} {
			if x := s.Box.Along(s.At, step, d); !slices.Equal(x, s.At) {
				points = append(points, x)
			}
		}
	}
	return s.try(points, true)
}

// try screens some points, and then makes each promising move in turn, from
// wherever the earlier ones led. With stretch, a move is repeated while it gains.
func (s *Search) try(points [][]float64, stretch bool) (moved, flat bool) {
	from, bounds := s.Iterate, s.Around(s.Iterate, points)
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
		for !slices.Equal(x, s.At) && !s.Done(s.Iterate) {
			cutoff := s.Value - s.enough()
			trial := s.Visit(x, cutoff)
			if !(trial.Value < cutoff) {
				break
			}
			if stretch {
				x = s.Box.Along(x, 2, s.Box.Between(s.At, x))
			}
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
	moved, _ := s.try(points, false)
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
	moved, _ := s.try(points, false)
	return moved
}
