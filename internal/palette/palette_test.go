package palette

import (
	"image/color"
	"testing"
)

func TestAnyTwoColoursDifferClearlyInSomeChannel(t *testing.T) {
	all := append([]color.NRGBA{Blue, Vermilion, Green, Purple, Orange, Sky, Black, Grey, Brown}, Users...)
	apart := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
	for i, a := range all {
		for _, b := range all[:i] {
			if max(apart(a.R, b.R), apart(a.G, b.G), apart(a.B, b.B)) < 60 {
				t.Errorf("%v is too like %v", a, b)
			}
		}
	}
}
