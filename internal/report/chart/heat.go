package chart

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/dsminmax/dsminmax/internal/palette"
)

// Heat fills a panel with a table. Cells[i][j] is the cell i across and
// j up. Colours follow the square root of value/Max, so that thin mass shows.
type Heat struct {
	Cells [][]float64
	Max   float64
	// Plain follows value/Max itself: from white to black, and to blue below zero.
	Plain bool
	// Circles guide the eye to some places, which are given as shares of the width and the height.
	Circles [][2]float64
}

func (Heat) extent() (x, y []float64) { return nil, nil }

func (Heat) key() key { return key{} }

func (h Heat) draw(a area) {
	const pixels = 408 // on each side, which keeps the edges of cells sharp in viewers that smooth images
	across, up := len(h.Cells), len(h.Cells[0])
	picture := image.NewNRGBA(image.Rect(0, 0, pixels, pixels))
	for x := range pixels {
		for y := range pixels {
			picture.SetNRGBA(x, pixels-1-y, h.color(h.Cells[x*across/pixels][y*up/pixels]/h.Max))
		}
	}
	a.DrawImage(a.Rectangle, picture)
	a.SetLineStyle(hairline(palette.Grey))
	a.Stroke(a.Path())
	size := a.Size()
	for _, place := range h.Circles {
		const share = 0.08 // of the width
		centre := a.Min.Add(vg.Point{X: size.X * vg.Length(place[0]), Y: size.Y * vg.Length(place[1])})
		var circle vg.Path
		circle.Move(centre.Add(vg.Point{X: share * size.X}))
		circle.Arc(centre, share*size.X, 0, 2*math.Pi)
		a.Stroke(circle)
	}
}

func (h Heat) color(share float64) color.NRGBA {
	white := color.NRGBA{255, 255, 255, 255}
	switch {
	case !h.Plain:
		return heatColor(math.Sqrt(share))
	case share < 0:
		return blend(white, palette.Blue, min(-share, 1))
	}
	return blend(white, palette.Black, min(share, 1))
}

// heatColor runs from white to near black with falling lightness.
func heatColor(share float64) color.NRGBA {
	stops := []color.NRGBA{
		{255, 255, 255, 255}, {250, 220, 130, 255}, {235, 125, 70, 255}, {150, 45, 115, 255}, {25, 15, 65, 255},
	}
	if !(share > 0) {
		return stops[0]
	}
	at := min(share, 1) * float64(len(stops)-1)
	i := min(int(at), len(stops)-2)
	return blend(stops[i], stops[i+1], at-float64(i))
}
