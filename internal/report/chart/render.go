package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Formats lists the file formats of Render.
var Formats = []string{"png", "svg", "pdf"}

// dotsPerInch keeps the smallest lettering sharp on a screen.
const dotsPerInch = 220

// Render returns the figure as a file. The same figure gives the same bytes.
func (f Figure) Render(format string) ([]byte, error) {
	height := f.layout(nil)
	var target vg.CanvasWriterTo
	switch format {
	case "png":
		target = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pageWidth, height), vgimg.UseDPI(dotsPerInch))}
	case "svg":
		target = vgsvg.New(pageWidth, height)
	case "pdf":
		fixPDFDates()
		target = outlined{vgpdf.New(pageWidth, height)}
	default:
		return nil, fmt.Errorf("chart: unknown format %q", format)
	}
	page := draw.New(target)
	page.SetColor(color.White)
	page.Fill(page.Path())
	f.layout(&page)
	var file bytes.Buffer
	_, err := target.WriteTo(&file)
	if format == "svg" { // vgsvg calls its PNG pictures JPEG, and strict viewers then leave them out
		return bytes.ReplaceAll(file.Bytes(), []byte(`href="data:image/jpg`), []byte(`href="data:image/png`)), err
	}
	return file.Bytes(), err
}

var fixPDFDates = sync.OnceFunc(func() {
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultCatalogSort(true)
})

// outlined mends vgpdf. It draws text as shapes, because vgpdf can only encode Windows-1252.
type outlined struct{ *vgpdf.Canvas }

// straight is a colour that is not multiplied by its opacity, as vgpdf expects.
type straight color.NRGBA

func (s straight) RGBA() (r, g, b, a uint32) {
	return 257 * uint32(s.R), 257 * uint32(s.G), 257 * uint32(s.B), 257 * uint32(s.A)
}

// SetColor implements vg.Canvas.
func (c outlined) SetColor(ink color.Color) {
	if plain, ok := ink.(color.NRGBA); ok {
		ink = straight(plain)
	}
	c.Canvas.SetColor(ink)
}

// DrawImage implements vg.Canvas. vgpdf alone draws a picture upside down.
func (c outlined) DrawImage(place vg.Rectangle, picture image.Image) {
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{Y: place.Min.Y + place.Max.Y})
	c.Scale(1, -1)
	c.Canvas.DrawImage(place, picture)
}

// FillString implements vg.Canvas.
func (c outlined) FillString(face font.Face, at vg.Point, text string) {
	const em = 2048
	var path vg.Path
	place := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(face.Font.Size / em))
	}
	start, pen := at.X, at
	for i, r := range text {
		at.X = start + face.Width(text[:i]+string(r)) - face.Width(string(r))
		index, _ := face.Face.GlyphIndex(nil, r) // a missing glyph is index 0, a box
		segments, _ := face.Face.LoadGlyph(nil, index, em, nil)
		for _, s := range segments {
			switch first := place(s.Args[0]); s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(first)
				pen = first
			case sfnt.SegmentOpLineTo:
				path.Line(first)
				pen = first
			default: // TrueType curves are quadratic, and PDF's are cubic
				end := place(s.Args[1])
				path.CubeTo(pen.Add(first.Sub(pen).Scale(2.0/3)), end.Add(first.Sub(end).Scale(2.0/3)), end)
				pen = end
			}
		}
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
