package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dsminmax/dsminmax/internal/palette"
)

// Mark is something drawn in a panel.
type Mark interface {
	extent() (x, y []float64)
	draw(area)
	key() key
}

// area is the part of a canvas that shows data.
type area struct {
	draw.Canvas
	x, y scale
}

func (a area) at(x, y float64) vg.Point { return vg.Point{X: a.X(a.x.share(x)), Y: a.Y(a.y.share(y))} }

// points returns the points that have no NaN.
func (a area) points(x, y []float64) []vg.Point {
	var points []vg.Point
	for i := range y {
		if !math.IsNaN(x[i]) && !math.IsNaN(y[i]) {
			points = append(points, a.at(x[i], y[i]))
		}
	}
	return points
}

// Line joins points. Low and High, if set, are the edges of a band around it,
// or with Whiskers the ends of a bar at each point.
type Line struct {
	Style
	X, Y, Low, High []float64
	Whiskers        bool
}

func (l Line) extent() (x, y []float64) { return l.X, slices.Concat(l.Y, l.Low, l.High) }

func (l Line) key() key { return key{Style: l.Style} }

func (l Line) draw(a area) {
	if l.Whiskers {
		for i, x := range l.X {
			a.StrokeLines(hairline(l.Color),
				a.ClipLinesXY(a.points([]float64{x, x}, []float64{l.Low[i], l.High[i]}))...)
		}
	} else if upper := a.points(l.X, l.High); len(upper) > 1 {
		slices.Reverse(upper)
		tint := l.Color
		tint.A = 50
		a.FillPolygon(tint, a.ClipPolygonXY(append(a.points(l.X, l.Low), upper...)))
	}
	points := a.points(l.X, l.Y)
	if l.Dash != NoLine && len(points) > 1 {
		a.StrokeLines(l.line(), a.ClipLinesXY(points)...)
	}
	for _, p := range points {
		a.DrawGlyph(l.glyph(), p)
	}
}

// Level is a horizontal line across the panel.
type Level struct {
	Style
	Y float64
}

func (l Level) extent() (x, y []float64) { return nil, []float64{l.Y} }

func (l Level) key() key { return key{Style: l.Style} }

func (l Level) draw(a area) {
	if share := a.y.share(l.Y); share >= 0 && share <= 1 {
		a.StrokeLine2(l.line(), a.Min.X, a.Y(share), a.Max.X, a.Y(share))
	}
}

// Bars has one bar at each of the positions 0, 1, 2 and so on, in slot Slot of
// Slots. Low and High are the ends of each error bar.
type Bars struct {
	Style
	Slot, Slots  int
	Y, Low, High []float64
}

func (b Bars) extent() (x, y []float64) { return nil, slices.Concat(b.Y, b.High) }

func (b Bars) key() key { return key{Style: b.Style, filled: true} }

func (b Bars) draw(a area) {
	width := 0.86 / float64(b.Slots)
	for i, height := range b.Y {
		left := float64(i) - 0.43 + width*float64(b.Slot)
		right, middle := left+0.9*width, left+0.45*width
		a.FillPolygon(b.Color, a.ClipPolygonXY(a.points([]float64{left, left, right, right},
			[]float64{0, height, height, 0})))
		if height == 0 { // so that it cannot be taken for a bar that is missing
			a.FillText(lettering(5, text.XCenter, text.YBottom), a.at(middle, 0), "0")
		}
		reach := a.points([]float64{middle, middle}, []float64{b.Low[i], b.High[i]})
		a.StrokeLines(hairline(palette.Black), a.ClipLinesXY(reach)...)
	}
}
