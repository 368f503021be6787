package localsearch

import "math"

// tangent is the line that touches the landscape at a distance t along an axis.
type tangent struct{ t, value, slope float64 }

// sweep minimises along each axis in turn, by crossing the tangents on both
// sides of the minimum. That finds a kink in a few evaluations, where BFGS
// would need many steps for each variable.
func (s *Search) sweep() {
	for i := range s.At {
		if s.Box.scale[i] > 0 && !s.Box.whole[i] && !s.Done() {
			s.sweepAxis(i, 1)
			s.sweepAxis(i, -1)
		}
	}
}

func (s *Search) sweepAxis(i int, sign float64) {
	const h = 1e-8
	from := s.At
	axis := With(make([]float64, len(s.At)), i, sign)
	wall := max(sign*(s.Box.upper[i]-from[i]), sign*(s.Box.lower[i]-from[i])) / s.Box.scale[i]
	value := func(t float64) float64 {
		trial := s.Landscape.Visit(s.Box.Along(from, t, axis), math.Inf(1))
		if trial.Value < s.Value {
			s.Iterate = trial
		}
		return trial.Value
	}
	if wall < h {
		return
	}
	left := tangent{value: s.Value}
	left.slope = (value(h) - left.value) / h
	if !(left.slope*min(wall, 1) < -s.enough()) {
		return
	}
	touch := func(t float64) tangent {
		v := value(t)
		return tangent{t, v, (v - value(t-h)) / h}
	}
	right := touch(min(0.02, wall))
	for right.slope < 0 && right.value < left.value {
		if right.t == wall || s.Done() {
			return
		}
		left, right = right, touch(min(5*right.t, wall))
	}
	for range 8 {
		t := left.t + (right.value-left.value-float64(right.slope*(right.t-left.t)))/(left.slope-right.slope)
		floor := left.value + float64(left.slope*(t-left.t))
		if !(t > left.t && t < right.t) || s.Done() {
			return
		}
		v := value(t)
		if math.Abs(v-floor) <= s.enough()/float64(len(from)) {
			return
		}
		if middle := (tangent{t, v, (v - value(t-h)) / h}); middle.slope < 0 {
			left = middle
		} else {
			right = middle
		}
	}
}
