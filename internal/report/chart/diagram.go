package chart

import (
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/dsminmax/dsminmax/internal/palette"
)

// Label is text at a point, in a circle if Radius, in points, is not zero.
type Label struct {
	X, Y, Radius float64
	Text         string
}

func (Label) extent() (x, y []float64) { return nil, nil }

func (Label) key() key { return key{} }

func (l Label) draw(a area) {
	centre := a.at(l.X, l.Y)
	if l.Radius > 0 {
		var circle vg.Path
		circle.Move(centre.Add(vg.Point{X: vg.Length(l.Radius)}))
		circle.Arc(centre, vg.Length(l.Radius), 0, 2*math.Pi)
		a.SetLineStyle(Style{Color: palette.Black}.line())
		a.Stroke(circle)
	}
	a.FillText(lettering(8, text.XCenter, text.YCenter), centre, l.Text)
}

// Arrow is a parabola from one point to another whose middle is moved by Bend.
type Arrow struct {
	Style
	From, To, Bend [2]float64
}

func (Arrow) extent() (x, y []float64) { return nil, nil }

func (Arrow) key() key { return key{} }

func (r Arrow) draw(a area) {
	const steps = 32
	var points []vg.Point
	for i := range steps + 1 {
		t := float64(i) / steps
		along := func(c int) float64 { return r.From[c] + t*(r.To[c]-r.From[c]) + 4*t*(1-t)*r.Bend[c] }
		points = append(points, a.at(along(0), along(1)))
	}
	a.StrokeLines(r.line(), points[:steps])
	tip := points[steps]
	back := points[steps-2].Sub(tip)
	back = back.Scale(vg.Length(5.5 / math.Hypot(float64(back.X), float64(back.Y))))
	side := vg.Point{X: -back.Y, Y: back.X}.Scale(0.4)
	a.FillPolygon(r.Color, []vg.Point{tip, tip.Add(back).Add(side), tip.Add(back).Sub(side)})
}
