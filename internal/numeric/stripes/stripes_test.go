package stripes

import (
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// widths finds the winner of the argmax on a fine grid of the noise.
func widths(o Order, offsets []float64) []float64 {
	const points = 100_000
	found, slopes := make([]float64, len(o)), o.Slopes()
	for i := range points {
		u, best := (float64(i)+0.5)/points-0.5, 0
		for k := range offsets {
			if slopes[k]*u+offsets[k] > slopes[best]*u+offsets[best] {
				best = k
			}
		}
		found[best] += 1.0 / points
	}
	return found
}

func TestATiltWidensTheStripesThatScoreHigh(t *testing.T) {
	order := NewOrder(4, rng.New(1))
	offsets, direction := order.Even(), make([]float64, 4)
	order.Tilt(direction, offsets, []float64{7, 5, 6, 6})
	for _, want := range [][]float64{{0.25, 0.25, 0.25, 0.25}, {0.35, 0.15, 0.25, 0.25}} {
		for k, got := range widths(order, offsets) {
			if math.Abs(got-want[k]) > 1e-4 {
				t.Errorf("category %d has %v of the noise, want %v", k, got, want[k])
			}
		}
		portable.AddScaled(offsets, 0.4, direction)
	}
}
