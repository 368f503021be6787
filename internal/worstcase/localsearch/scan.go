package localsearch

import (
	"cmp"
	"slices"
)

// try screens some points, and then makes each promising move in turn, from
// wherever the earlier ones led. It reports whether any has gained.
func (s *Search) try(points [][]float64) (moved bool) {
	from, bounds := s.Iterate, s.Landscape.Around(s.Iterate, points)
	var promising []int
	for i, bound := range bounds {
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
	return moved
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
	return s.try(points)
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
	return s.try(points)
}
