package localsearch

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Box is a search space. Steps and distances are shares of each variable's scale.
type Box struct {
	lower, upper, scale, centre []float64
	open                        []bool // whether a variable lacks a bound
	whole                       []bool // whether it takes only whole numbers
	listed                      bool   // whether the last variable is a place in a list
}

// NewBox returns the space with the given bounds, which may be infinite. The
// scale of a variable is its range, or if it has none, the size of its start.
func NewBox(start []float64, bounds func(i int) (lower, upper float64)) *Box {
	b := &Box{centre: slices.Clone(start), whole: make([]bool, len(start))}
	for i, v := range start {
		lower, upper := bounds(i)
		scale := upper - lower
		open := !(scale < 1e15*max(1, math.Abs(v))) // so wide a range only stands for "none"
		if open {
			scale = max(1, math.Abs(v))
			lower = max(lower, v-float64(1e12*scale), -math.MaxFloat64)
			upper = min(upper, v+float64(1e12*scale), math.MaxFloat64)
		}
		b.lower = append(b.lower, lower)
		b.upper = append(b.upper, upper)
		b.scale = append(b.scale, scale)
		b.open = append(b.open, open)
	}
	return b
}

// Dim is the number of variables.
func (b *Box) Dim() int { return len(b.scale) }

// MakeWhole confines variable i, whose bounds are whole numbers, to such numbers.
func (b *Box) MakeWhole(i int) { b.whole[i] = true }

// AddList adds a variable for the place in a list of some length. No step moves it,
// and points that differ in it are infinitely far apart.
func (b *Box) AddList(length int) {
	b.lower = append(b.lower, 0)
	b.upper = append(b.upper, float64(length-1))
	b.scale = append(b.scale, 0)
	b.centre = append(b.centre, 0)
	b.open = append(b.open, false)
	b.whole = append(b.whole, true)
	b.listed = true
}

// Listed is the length of the list, or 0 if there is none.
func (b *Box) Listed() int {
	if !b.listed {
		return 0
	}
	return int(b.upper[len(b.upper)-1]) + 1
}

// Movable returns the variables that a step can move.
func (b *Box) Movable() (axes []int) {
	for i, s := range b.scale {
		if s > 0 {
			axes = append(axes, i)
		}
	}
	return axes
}

// Bounded reports whether every variable has both bounds.
func (b *Box) Bounded() bool { return !slices.Contains(b.open, true) }

// Grain is the least step in variable i: 0, unless it takes only whole numbers.
func (b *Box) Grain(i int) float64 {
	if !b.whole[i] || b.scale[i] == 0 {
		return 0
	}
	return 1 / b.scale[i]
}

// Room returns the steps in variable i from x to its two bounds.
func (b *Box) Room(x []float64, i int) (down, up float64) {
	if b.scale[i] == 0 {
		return 0, 0
	}
	return (b.lower[i] - x[i]) / b.scale[i], (b.upper[i] - x[i]) / b.scale[i]
}

// Moved returns x with variable i moved by a step, within the bounds.
func (b *Box) Moved(x []float64, i int, step float64) []float64 {
	return With(x, i, b.clip(i, x[i]+float64(step*b.scale[i])))
}

// Offset is to - from in variable i, as a share of its scale.
func (b *Box) Offset(from, to []float64, i int) float64 { return (to[i] - from[i]) / b.scale[i] }

// Place returns the point at some shares of each variable's range. A share beyond 0 or 1
// gives the bound. A variable without bounds has a range of four scales around its start.
func (b *Box) Place(shares []float64) []float64 {
	point := make([]float64, len(shares))
	for i, share := range shares {
		switch {
		case b.open[i]:
			point[i] = b.clip(i, b.centre[i]+float64((float64(4*share)-2)*b.scale[i]))
		case share >= 1:
			point[i] = b.upper[i]
		default:
			point[i] = b.clip(i, b.lower[i]+float64(share*(b.upper[i]-b.lower[i])))
		}
	}
	return point
}

// Shares is the reverse of Place, in a box with bounds.
func (b *Box) Shares(x []float64) []float64 { return b.Between(b.lower, x) }

func (b *Box) clip(i int, v float64) float64 {
	if b.whole[i] {
		v = math.Round(v) + 0 // adding 0 turns -0 into 0
	}
	if v < b.lower[i] {
		return b.lower[i]
	}
	if v > b.upper[i] {
		return b.upper[i]
	}
	return v
}

// Along returns x + t·d within the bounds, for d in shares of the scale.
func (b *Box) Along(x []float64, t float64, d []float64) []float64 {
	point := make([]float64, len(x))
	for i, v := range x {
		point[i] = b.clip(i, v+float64(t*d[i]*b.scale[i]))
	}
	return point
}

// Between returns to - from, in shares of the scale.
func (b *Box) Between(from, to []float64) []float64 {
	d := make([]float64, len(from))
	for i, s := range b.scale {
		if s > 0 {
			d[i] = (to[i] - from[i]) / s
		}
	}
	return d
}

// Distance is the largest difference in any variable.
func (b *Box) Distance(from, to []float64) float64 {
	most := 0.0
	for i, s := range b.scale {
		if d := math.Abs(to[i] - from[i]); d > most*s {
			most = d / s
		}
	}
	return most
}

// blocked reports whether variable i cannot move from v in the direction of sign.
func (b *Box) blocked(i int, v, sign float64) bool {
	return (sign <= 0 && v <= b.lower[i]) || (sign >= 0 && v >= b.upper[i])
}

// draw returns a random value of variable i. Without bounds it lies within
// reach scales of the start.
func (b *Box) draw(i int, reach float64, random *rng.Source) float64 {
	if !b.open[i] {
		return b.clip(i, random.Between(b.lower[i], b.upper[i]))
	}
	far := float64(reach * b.scale[i])
	return b.clip(i, random.Between(b.clip(i, b.centre[i]-far), b.clip(i, b.centre[i]+far)))
}

// drawReach is 2 or so as a rule, and sometimes far more.
func drawReach(random *rng.Source) float64 { return 1 / portable.Square(random.Between(0.05, 1)) }

// Random returns a copy of x in which each variable is drawn afresh with the
// given chance, and at least one is. With toBounds, those go to a bound if they have both.
func (b *Box) Random(x []float64, chance float64, toBounds bool, random *rng.Source) []float64 {
	point := slices.Clone(x)
	reach := drawReach(random)
	sure := random.IntN(len(x))
	for i := range point {
		switch {
		case i != sure && random.Float64() >= chance:
		case toBounds && !b.open[i]:
			point[i] = []float64{b.lower[i], b.upper[i]}[random.IntN(2)]
		default:
			point[i] = b.draw(i, reach, random)
		}
	}
	return point
}

// With returns a copy of x in which variable i has the value v.
func With(x []float64, i int, v float64) []float64 {
	point := slices.Clone(x)
	point[i] = v
	return point
}

// Nudge returns a point at the given distance from x, or nearer at a bound.
func (b *Box) Nudge(x []float64, distance float64, random *rng.Source) []float64 {
	d := make([]float64, len(x))
	random.Direction(d)
	return b.Along(x, distance, d)
}

// Shift returns x with variable i moved by a small distance, in a direction that has room.
func (b *Box) Shift(x []float64, i int, distance float64) []float64 {
	step := float64(max(distance, b.Grain(i)) * b.scale[i])
	if x[i]+step > b.upper[i] {
		step = -step
	}
	return With(x, i, b.clip(i, x[i]+step))
}

// Clip moves x into the box, and returns it.
func (b *Box) Clip(x []float64) []float64 {
	for i, v := range x {
		x[i] = b.clip(i, v)
	}
	return x
}
