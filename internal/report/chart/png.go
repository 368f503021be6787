package chart

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"maps"
	"slices"

	"gonum.org/v1/plot/vg/vgimg"
)

// dotsPerInch keeps the smallest lettering sharp on a screen.
const dotsPerInch = 220

// paletteSize is the most colours that a PNG can store in one byte for each pixel.
const paletteSize = 256

// palettedPNG writes its picture with a palette, which takes a third of the space.
type palettedPNG struct{ *vgimg.Canvas }

// WriteTo implements io.WriterTo.
func (c palettedPNG) WriteTo(w io.Writer) (int64, error) {
	picture := image.NewRGBA(c.Image().Bounds())
	draw.Draw(picture, picture.Rect, c.Image(), image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := png.Encode(&file, withPalette(picture)); err != nil {
		return 0, err
	}
	return file.WriteTo(w)
}

func withPalette(picture *image.RGBA) *image.Paletted {
	counts := map[color.RGBA]int{}
	for pixel := range slices.Chunk(picture.Pix, 4) {
		counts[opaque(pixel)]++
	}
	packed := func(c color.RGBA) int { return int(c.R)<<16 | int(c.G)<<8 | int(c.B) }
	colors := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], packed(a)-packed(b))
	})
	palette := choosePalette(colors)
	places := map[color.RGBA]uint8{}
	for _, c := range colors {
		places[c] = uint8(palette.Index(c))
	}
	out := image.NewPaletted(picture.Rect, palette)
	for i := range out.Pix {
		out.Pix[i] = places[opaque(picture.Pix[4*i:])]
	}
	return out
}

func opaque(pixel []uint8) color.RGBA { return color.RGBA{pixel[0], pixel[1], pixel[2], 255} }

// choosePalette takes each colour, from the commonest on, unless a chosen one is
// within a tolerance of it. The tolerance is the least with which the palette fits.
func choosePalette(colors []color.RGBA) color.Palette {
	const leastTolerance = 4 // levels of one channel, which the eye cannot tell apart
	for tolerance := uint8(leastTolerance); ; tolerance++ {
		var chosen []color.RGBA
		for _, c := range colors {
			near := func(other color.RGBA) bool {
				return max(apart(c.R, other.R), apart(c.G, other.G), apart(c.B, other.B)) <= tolerance
			}
			if len(chosen) <= paletteSize && !slices.ContainsFunc(chosen, near) {
				chosen = append(chosen, c)
			}
		}
		if len(chosen) > paletteSize {
			continue
		}
		palette := make(color.Palette, len(chosen))
		for i, c := range chosen {
			palette[i] = c
		}
		return palette
	}
}

func apart(a, b uint8) uint8 { return max(a, b) - min(a, b) }
