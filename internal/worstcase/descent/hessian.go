package descent

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// hessian is a positive definite estimate of a curvature. Nil knows none.
type hessian [][]float64

// updated applies BFGS in place, with Powell's guard against a curvature that is too low.
func (h hessian) updated(step, change []float64) hessian {
	const guard = 0.2
	curvature := portable.Dot(step, change)
	if h == nil {
		if !(curvature > 0) {
			return h
		}
		// Other directions are taken to curve half as much.
		h = scaledIdentity(len(step), curvature/portable.Dot(step, step)/2)
	}
	image := make([]float64, len(step))
	for i, row := range h {
		image[i] = portable.Dot(row, step)
	}
	believed := portable.Dot(step, image)
	if curvature < guard*believed {
		share := (1 - guard) * believed / (believed - curvature)
		portable.Scale(change, share)
		portable.AddScaled(change, 1-share, image)
		curvature = guard * believed
	}
	if !(believed > 0) || !portable.Finite(portable.Dot(change, change)/curvature) {
		return h
	}
	for i, row := range h {
		portable.AddScaled(row, change[i]/curvature, change)
		portable.AddScaled(row, -image[i]/believed, image)
	}
	return h
}

func scaledIdentity(n int, k float64) [][]float64 {
	rows := slices.Collect(slices.Chunk(make([]float64, n*n), n))
	for i, row := range rows {
		row[i] = k
	}
	return rows
}
