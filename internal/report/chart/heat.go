package chart

import (
	"image"
	"image/color"
	"math"
)

// Heat fills a panel with a square table. Cells[i][j] is the cell i across and
// j up. Colours follow the square root of value/Max, so that thin mass shows.
type Heat struct {
	Cells [][]float64
	Max   float64
}

func (Heat) extent() (x, y []float64) { return nil, nil }

func (Heat) key() key { return key{} }

func (h Heat) draw(a area) {
	const zoom = 8 // keeps the edges of cells sharp in viewers that smooth images
	side := zoom * len(h.Cells)
	picture := image.NewNRGBA(image.Rect(0, 0, side, side))
	for x := range side {
		for y := range side {
			picture.SetNRGBA(x, side-1-y, heatColor(math.Sqrt(h.Cells[x/zoom][y/zoom]/h.Max)))
		}
	}
	a.DrawImage(a.Rectangle, picture)
	a.SetLineStyle(hairline(Grey))
	a.Stroke(a.Path())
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
