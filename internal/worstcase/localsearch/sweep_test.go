package localsearch

import (
	"math"
	"testing"
)

// counted is a landscape that counts its visits.
type counted struct {
	f      func(x []float64) float64
	visits int
}

func (c *counted) Visit(x []float64, _ float64) Iterate {
	c.visits++
	return Iterate{At: x, Value: c.f(x)}
}

func (c *counted) Around(_ Iterate, points [][]float64) (values []float64) {
	for _, x := range points {
		values = append(values, c.Visit(x, 0).Value)
	}
	return values
}

func (*counted) Done(Iterate) bool { return false }

// The least point has a kink on each side of the start, and a wall in the third variable.
func TestOneSweepFindsKinksAndWallsInAFewVisits(t *testing.T) {
	for _, width := range []float64{1e-3, 1, 1e3} {
		land := &counted{f: func(x []float64) float64 {
			u, v, w := x[0]/width, x[1]/width, x[2]/width
			return max(3*(u-0.8), 0.8-u) + math.Abs(v-0.1) - w
		}}
		start := []float64{width / 2, width / 2, width / 2}
		s := Search{Landscape: land, Box: NewBox(start, func(int) (float64, float64) {
			return 0, width
		}), Tolerance: 1e-6, Iterate: land.Visit(start, 0)}
		s.sweep()
		for i, want := range []float64{0.8, 0.1, 1} {
			if math.Abs(s.At[i]/width-want) > 1e-6 || land.visits > 40 {
				t.Errorf("width %v: variable %d is at %v of it after %d visits, want %v",
					width, i, s.At[i]/width, land.visits, want)
			}
		}
	}
}

// The start's value is below all others, as a worst case is that has been underrated.
func TestADescentCorrectsAValueThatWasTooLow(t *testing.T) {
	land := &counted{f: func(x []float64) float64 { return (x[0] - 0.8) * (x[0] - 0.8) }}
	start := []float64{0.5}
	box := NewBox(start, func(int) (float64, float64) { return 0, 1 })
	s := Search{Landscape: land, Box: box, Tolerance: 1e-12, Iterate: Iterate{At: start, Value: -1}}
	s.Descend()
	if math.Abs(s.At[0]-0.8) > 1e-4 || s.Value < 0 {
		t.Errorf("got %v at %v, want 0 at 0.8", s.Value, s.At)
	}
}
