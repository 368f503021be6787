package chart

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/palette"
)

func TestAwkwardDataRendersTheSameTwice(t *testing.T) {
	var row Row
	for _, y := range [][]float64{{}, {3, 3}, {0, 0}, {-1, 5}, {math.NaN(), math.Inf(1)}, {1e-300, 1e300}} {
		x := []float64{1, 2}[:len(y)]
		row.Panels = append(row.Panels, Panel{Title: "∇ <b>", Y: Axis{Log: len(row.Panels) != 1}, Marks: []Mark{
			Line{Style: Style{Label: "ds", Color: palette.Blue}, X: x, Y: y, Low: y, High: y},
			Bars{Slots: 1, Y: y, Low: y, High: y},
			Level{Y: math.NaN()},
		}})
	}
	f := Figure{
		Title: "10⁻³",
		Rows:  []Row{row, {Panels: []Panel{{Marks: []Mark{Heat{Cells: [][]float64{{0}}}}}, {}}, Square: true}},
	}
	for _, format := range Formats {
		first, err := f.Render(format)
		if second, _ := f.Render(format); err != nil || len(first) < 1000 || !bytes.Equal(first, second) {
			t.Errorf("%s: %d bytes, then %d; %v", format, len(first), len(second), err)
		}
	}
}

func TestSVGNamesItsPicturesRightly(t *testing.T) {
	heat := Panel{Marks: []Mark{Heat{Cells: [][]float64{{1}}, Max: 1}}}
	svg, err := Figure{Rows: []Row{{Panels: []Panel{heat}}}}.Render("svg")
	if err != nil || !bytes.Contains(svg, []byte("data:image/png;base64,iVBOR")) {
		t.Errorf("the heat map is not embedded as a PNG; %v", err)
	}
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		axis Axis
		want []string
	}{
		{Axis{Min: 0, Max: 0.7}, []string{"0", "0.2", "0.4", "0.6"}},
		{Axis{Min: 1e-4, Max: 1, Log: true}, []string{"10⁻⁴", "10⁻³", "10⁻²", "10⁻¹", "1"}},
		{Axis{Min: 0.02, Max: 0.3, Log: true}, []string{"0.02", "0.05", "0.1", "0.2"}},
	} {
		var got []string
		for _, tick := range c.axis.fit(nil).ticks(5) {
			got = append(got, tick.Label)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestTheFontHasTheSymbols(t *testing.T) {
	face := fonts().Lookup(typeface, 10).Face
	for _, r := range "∇⁻⁴ℓσ‖ᵢᵏ₀−⋯" {
		if index, err := face.GlyphIndex(nil, r); err != nil || index == 0 {
			t.Errorf("%c is missing", r)
		}
	}
}

func TestEveryAxisHasTwoTicks(t *testing.T) {
	for _, log := range []bool{false, true} {
		for _, values := range [][]float64{
			{0.021, 0.049}, {0.3725, 0.3731}, {5}, {1.1, 1.9}, {11, 900}, {3e-7, 8e-4}, {6e5, 6.1e5}, {},
		} {
			for most := 2; most <= 6; most++ {
				ticks := Axis{Log: log}.fit(values).ticks(most)
				if len(ticks) < 2 || ticks[0].Label == ticks[1].Label {
					t.Errorf("log %t, %v, about %d: the ticks are %v", log, values, most, ticks)
				}
			}
		}
	}
}
