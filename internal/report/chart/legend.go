package chart

import (
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dsminmax/dsminmax/internal/palette"
)

// key is an entry of the legend.
type key struct {
	Style
	filled bool
}

const (
	lineHeight vg.Length = 10.5
	swatch     vg.Length = 16
)

// keys returns one for each label. A key follows the one that is drawn before it, so a series
// that only a later panel has still stands among its neighbours.
func (f Figure) keys() (keys []key) {
	for _, row := range f.Rows {
		for _, panel := range row.Panels {
			next := len(keys)
			for _, mark := range panel.Marks {
				k := mark.key()
				if k.Label == "" {
					continue
				}
				place := slices.IndexFunc(keys, func(seen key) bool { return seen.Label == k.Label })
				if place < 0 {
					keys, place = slices.Insert(keys, next, k), next
				}
				next = place + 1
			}
		}
	}
	return keys
}

// legend returns the figure's keys, in lines that fit the page.
func (f Figure) legend() [][]key {
	var lines [][]key
	left := vg.Length(0)
	for _, k := range f.keys() {
		if k.width() > left {
			lines = append(lines, nil)
			left = pageWidth - 2*margin
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], k)
		left -= k.width()
	}
	return lines
}

func smallPrint() text.Style { return lettering(7, text.XLeft, text.YCenter) }

func (k key) width() vg.Length { return swatch + 3 + smallPrint().Width(k.Label) + 11 }

func (k key) draw(c draw.Canvas, at vg.Point) {
	switch {
	case k.filled:
		c.SetColor(k.Color)
		c.Fill(vg.Rectangle{Min: at.Add(vg.Point{X: 4, Y: -3}), Max: at.Add(vg.Point{X: swatch, Y: 3})}.Path())
	case k.Dash != NoLine:
		c.StrokeLine2(k.line(), at.X, at.Y, at.X+swatch, at.Y)
	}
	c.DrawGlyph(k.glyph(), at.Add(vg.Point{X: swatch / 2}))
	c.FillText(smallPrint(), at.Add(vg.Point{X: swatch + 3}), k.Label)
}

// drawColorBar explains the colours of Heat marks, in one line that starts at a point.
func drawColorBar(c draw.Canvas, at vg.Point, label string) {
	const steps, step = 40, 1.5
	for i := range steps {
		corner := at.Add(vg.Point{X: step * vg.Length(i), Y: -3})
		c.SetColor(heatColor(float64(i) / (steps - 1)))
		c.Fill(vg.Rectangle{Min: corner, Max: at.Add(vg.Point{X: step * steps, Y: 3})}.Path())
	}
	c.SetLineStyle(hairline(palette.Grey))
	c.Stroke(vg.Rectangle{Min: at.Add(vg.Point{Y: -3}), Max: at.Add(vg.Point{X: step * steps, Y: 3})}.Path())
	c.FillText(smallPrint(), at.Add(vg.Point{X: step*steps + 5}), label)
}

// wrap breaks a text into lines that fit the page.
func wrap(style text.Style, words string) []string {
	var lines []string
	for word := range strings.FieldsSeq(words) {
		if last := len(lines) - 1; last >= 0 && style.Width(lines[last]+" "+word) <= pageWidth-2*margin {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
