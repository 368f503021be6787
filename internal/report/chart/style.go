package chart

import (
	"image/color"
	"math"
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dsminmax/dsminmax/internal/palette"
)

// Style is the look of a mark. Marks with a label appear in the legend.
type Style struct {
	Label  string
	Color  color.NRGBA
	Dash   Dash
	Marker Marker
}

// Dash is a line pattern.
type Dash int

// The line patterns.
const (
	Solid Dash = iota
	Dashed
	Dotted
	DashDot
	NoLine
)

// Marker is the symbol at each point of a line.
type Marker int

// The markers.
const (
	NoMarker Marker = iota
	Dot
	Triangle
	Cross
	Ring
	Speck
)

// Shade returns the style in shade i of n of its colour, from dark to light.
func (s Style) Shade(i, n int) Style {
	const darkest, lightest = -0.7, 0.75
	toward, by := color.NRGBA{255, 255, 255, 255}, darkest+(lightest-darkest)*(float64(i)+0.5)/float64(n)
	if by < 0 {
		toward = palette.Black
	}
	s.Color = blend(s.Color, toward, math.Abs(by))
	return s
}

func blend(a, b color.NRGBA, share float64) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + share*(float64(b)-float64(a)))) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

func (s Style) line() draw.LineStyle {
	dashes := [][]vg.Length{Dashed: {4, 2}, Dotted: {1, 1.6}, DashDot: {5, 1.5, 1, 1.5}, NoLine: nil}
	return draw.LineStyle{Color: s.Color, Width: 1.1, Dashes: dashes[s.Dash]}
}

func (s Style) glyph() draw.GlyphStyle {
	shapes := []draw.GlyphDrawer{
		Dot: draw.CircleGlyph{}, Triangle: draw.PyramidGlyph{}, Cross: draw.CrossGlyph{}, Ring: draw.RingGlyph{},
		Speck: draw.CircleGlyph{},
	}
	radii := []vg.Length{Dot: 1.8, Triangle: 2.8, Cross: 2.8, Ring: 2.6, Speck: 0.8}
	return draw.GlyphStyle{Color: s.Color, Radius: radii[s.Marker], Shape: shapes[s.Marker]}
}

func hairline(c color.Color) draw.LineStyle { return draw.LineStyle{Color: c, Width: 0.5} }

// DejaVu Sans has the superscripts and operators that the default font drops.
var typeface = font.Font{Typeface: "DejaVu", Variant: "Sans"}

var fonts = sync.OnceValue(func() *font.Cache {
	face, err := opentype.Parse(dejavusans.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return font.NewCache(font.Collection{{Font: typeface, Face: face}})
})

func lettering(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: palette.Black, Font: font.From(typeface, size),
		XAlign: x, YAlign: y, Handler: text.Plain{Fonts: fonts()},
	}
}
