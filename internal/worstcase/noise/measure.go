package noise

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Measure sets the noise and the stencils of the estimator's scale. The noise is what is left between
// neighbouring points that share their seeds: none if the objective takes its randomness from the seed alone.
// The archive is that of the present seeds, and onPeak says that y is a worst case of x.
func (e Estimator) Measure(a *archive.Archive, x, y []float64, onPeak bool) {
	const (
		fewest, most, share = 3, 8, 50 // values, and their share of all evaluations
		hair                = 1e-11    // a distance over which no smooth function changes
		negligible          = 1e-8     // of the spread
	)
	var points []archive.Point
	for range min(most, max(fewest, e.Model.Reach()/share)) {
		points = append(points, archive.Point{Design: &archive.Design{X: e.Xs.Nudge(x, hair, e.Random)}, Y: y})
	}
	_, deviation := moments(heights(e.observe(points), 0))
	if !(deviation > negligible*e.Scale.Spreads[0]) {
		return
	}
	e.Scale.Noise = deviation

	// The spread gives a guess at a stencil. A worst case is often a far narrower peak, so there it is measured.
	const widest, widestUnmeasured = 0.2, 0.03
	guess := min(widest, math.Sqrt(deviation/e.Scale.Spreads[0]))
	if !onPeak {
		e.Scale.XStencil = min(guess, widestUnmeasured)
		e.Scale.YStencil = e.Scale.XStencil
		return
	}
	value := func(x, y []float64) float64 { return a.At(a.Design(x), y)[0].Height(0) }
	e.Scale.XStencil = e.stencil(e.Xs, x, guess, func(x []float64) float64 { return value(x, y) })
	e.Scale.YStencil = e.stencil(e.Ys, y, guess, func(y []float64) float64 { return value(x, y) })
}

// stencil shrinks a radius until f curves by no more than some times the noise along any axis.
func (e Estimator) stencil(box *localsearch.Box, at []float64, radius float64, f func([]float64) float64) float64 {
	const (
		narrowest  = 1e-4
		shrink     = 1.5
		curvatures = 12 // times the noise
	)
	for _, i := range box.Movable() {
		for radius > narrowest {
			down, up := box.Room(at, i)
			if min(-down, up) < radius {
				break
			}
			curvature := math.Abs(f(box.Moved(at, i, -radius)) + f(box.Moved(at, i, radius)) - float64(2*f(at)))
			if !portable.Finite(curvature) || curvature < curvatures*e.Scale.Noise {
				break
			}
			radius /= shrink
		}
	}
	return radius
}
