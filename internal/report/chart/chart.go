// Package chart is the house style over gonum/plot. A figure is as wide as the
// text of a printed page, and its legend lies below the panels, never on them.
package chart

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dsminmax/dsminmax/internal/palette"
)

// Figure is rows of panels, with a title above and a legend and a note below.
type Figure struct {
	Title string
	Rows  []Row
	// Aligned gives the rows, which then have one panel each, the same left edge.
	Aligned bool
	// ColorBar, if set, is the label of a key to the colours of Heat marks.
	ColorBar string
	// Note explains bands, bars and whatever else the axes do not.
	Note string
	// Warning is printed in colour below the title.
	Warning string
}

// Row is panels of equal width, side by side.
type Row struct {
	// Heading, if set, names this row and those below it.
	Heading string
	Panels  []Panel
	// Height is in points. Zero means 135, or with Square what the width gives.
	Height float64
	// Square makes each panel's data area square.
	Square bool

	leastLeft vg.Length // the room to leave for the labels of the first panel
}

// Grid lays out the panels that have marks, so many in a row, like the given one. Only the first row has its heading.
func Grid(like Row, across int, panels ...Panel) (rows []Row) {
	panels = slices.DeleteFunc(slices.Clone(panels), func(p Panel) bool { return len(p.Marks) == 0 })
	for own := range slices.Chunk(panels, across) {
		like.Panels = own
		for len(like.Panels) < across && (like.Square || rows != nil) { // so that all have the same size
			like.Panels = append(like.Panels, Panel{Blank: true})
		}
		rows = append(rows, like)
		like.Heading = ""
	}
	return rows
}

// Bare returns the figure without its title and its note, for a page that has its own caption.
func (f Figure) Bare() Figure {
	f.Title, f.Note = "", ""
	return f
}

// Panel is one pair of axes.
type Panel struct {
	// Name tells the panel from the others in the figure's Values.
	Name  string
	Title string
	X, Y  Axis
	Marks []Mark
	// Blank leaves the panel's place empty.
	Blank bool
}

// Add appends marks, which are drawn in order.
func (p *Panel) Add(marks ...Mark) { p.Marks = append(p.Marks, marks...) }

// Top is the highest value of the panel's marks.
func (p Panel) Top() (top float64) {
	for _, mark := range p.Marks {
		_, ys := mark.extent()
		for _, y := range ys {
			if y > top { // which a NaN is not
				top = y
			}
		}
	}
	return top
}

const (
	pageWidth = 7 * vg.Inch
	margin    = vg.Length(7)
	gap       = vg.Length(7)
)

// layout walks down the page and returns its height. It draws if c is not nil.
func (f Figure) layout(c *draw.Canvas) vg.Length {
	used := margin
	next := func(height vg.Length, paint func(strip draw.Canvas, start vg.Point)) {
		used += height
		if c != nil {
			strip := draw.Crop(*c, margin, -margin, c.Size().Y-used, height-used)
			paint(strip, vg.Point{X: strip.Min.X, Y: strip.Center().Y})
		}
	}
	write := func(words string, size vg.Length, ink color.Color) {
		style := lettering(size, text.XLeft, text.YCenter)
		style.Color = ink
		for _, line := range wrap(style, words) {
			next(1.4*size, func(strip draw.Canvas, start vg.Point) { strip.FillText(style, start, line) })
		}
	}
	write(f.Title, 9.5, palette.Black)
	write(f.Warning, 8, palette.Vermilion)
	var leastLeft vg.Length
	for i := 0; i < len(f.Rows) && f.Aligned; i++ {
		_, left, _, _, _ := f.Rows[i].frames()
		leastLeft = max(leastLeft, left[0])
	}
	for _, row := range f.Rows {
		row.leastLeft = leastLeft
		used += gap
		if row.Heading != "" {
			write(row.Heading, 8.5, palette.Black)
			used += gap / 2
		}
		next(row.height(), func(strip draw.Canvas, _ vg.Point) { row.draw(strip) })
	}
	used += gap / 2
	for _, line := range f.legend() {
		next(lineHeight, func(strip draw.Canvas, at vg.Point) {
			for _, k := range line {
				k.draw(strip, at)
				at.X += k.width()
			}
		})
	}
	if f.ColorBar != "" {
		next(lineHeight, func(strip draw.Canvas, at vg.Point) { drawColorBar(strip, at, f.ColorBar) })
	}
	used += 2
	write(f.Note, 7, color.Gray{70})
	return used + margin
}

// frames returns the plots of a row, the room that each needs to the left of
// its data, the most that any needs above and below, and the data's width.
func (r Row) frames() (plots []*plot.Plot, left []vg.Length, below, above, width vg.Length) {
	// The probe is about as wide as a panel, since that decides how far the last tick label sticks out.
	probe := draw.Canvas{
		Rectangle: vg.Rectangle{Max: vg.Point{X: pageWidth / vg.Length(max(len(r.Panels), 1)), Y: pageWidth}},
	}
	width = pageWidth - 2*margin + gap
	for _, panel := range r.Panels {
		p := panel.plot(len(r.Panels))
		data := p.DataCanvas(probe)
		plots = append(plots, p)
		left = append(left, max(data.Min.X, r.leastLeft))
		below = max(below, data.Min.Y)
		above = max(above, pageWidth-data.Max.Y)
		if panel.Title != "" {
			above = max(above, 5+8*vg.Length(1+strings.Count(panel.Title, "\n")))
		}
		width -= left[len(left)-1] + probe.Max.X - data.Max.X + gap
	}
	return plots, left, below, above, width / vg.Length(max(len(plots), 1))
}

func (r Row) height() vg.Length {
	switch {
	case r.Height != 0:
		return vg.Length(r.Height)
	case r.Square:
		_, _, below, above, width := r.frames()
		return below + above + width
	}
	return 135
}

// draw gives every panel a data area of the same size.
func (r Row) draw(strip draw.Canvas) {
	plots, left, below, above, width := r.frames()
	at := strip.Min.X
	for i, p := range plots {
		want := vg.Rectangle{
			Min: vg.Point{X: at + left[i], Y: strip.Min.Y + below},
			Max: vg.Point{X: at + left[i] + width, Y: strip.Max.Y - above},
		}
		cell := draw.Canvas{Canvas: strip.Canvas, Rectangle: want}
		for range 3 { // the room for tick labels depends a little on the size
			got := p.DataCanvas(cell)
			cell.Min, cell.Max = cell.Min.Add(want.Min.Sub(got.Min)), cell.Max.Add(want.Max.Sub(got.Max))
		}
		if !r.Panels[i].Blank {
			p.Draw(cell)
		}
		strip.FillText(lettering(7.5, text.XCenter, text.YBottom), vg.Point{X: want.Min.X + width/2, Y: want.Max.Y + 3},
			r.Panels[i].Title)
		at = cell.Max.X + gap
	}
}

// contents draws a panel's grid and marks.
type contents struct {
	marks []Mark
	x, y  scale
}

func (p Panel) plot(beside int) *plot.Plot {
	var xs, ys []float64
	for _, m := range p.Marks {
		x, y := m.extent()
		xs, ys = append(xs, x...), append(ys, y...)
	}
	c := contents{p.Marks, p.X.fit(xs), p.Y.fit(ys)}
	out := plot.New()
	out.BackgroundColor = nil
	c.x.apply(&out.X, max(3, 8-beside))
	c.y.apply(&out.Y, 6)
	out.Add(c)
	return out
}

// Plot implements plot.Plotter.
func (c contents) Plot(canvas draw.Canvas, p *plot.Plot) {
	for _, tick := range c.y.ticks(6) {
		y := canvas.Y(p.Y.Norm(tick.Value))
		canvas.StrokeLine2(hairline(color.Gray{228}), canvas.Min.X, y, canvas.Max.X, y)
	}
	for _, m := range c.marks {
		m.draw(area{canvas, c.x, c.y})
	}
}

// Shorten cuts a user's text to so many letters.
func Shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}
