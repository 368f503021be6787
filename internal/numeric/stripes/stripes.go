// Package stripes is the arithmetic of a categorical variable that an argmax makes out of noise.
//
// The categories stand in a random order. The one with the rank r has the logit r·u + offset, for a noise
// u in (-½, ½). So each wins one stripe of the noise, and a border is the difference of two offsets.
package stripes

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Order holds the category that has each rank.
type Order []int

// NewOrder returns a random one, so that nothing can depend on the order of the categories themselves.
func NewOrder(categories int, random *rng.Source) Order {
	order := make(Order, categories)
	for rank := range order {
		order[rank] = rank
	}
	random.Shuffle(order)
	return order
}

// Slopes returns the weight of the noise in each category's logit. They are centred, to keep the logits small.
func (o Order) Slopes() []float64 {
	slopes := make([]float64, len(o))
	for rank, k := range o {
		slopes[k] = float64(rank - len(o)/2)
	}
	return slopes
}

// Even returns the offsets at which all stripes are equally wide.
func (o Order) Even() []float64 {
	offsets := make([]float64, len(o))
	o.setOffsets(offsets, -0.5, slices.Repeat([]float64{1 / float64(len(o))}, len(o)))
	return offsets
}

// setOffsets finds those that give each category a width, where the first stripe begins at some border.
func (o Order) setOffsets(offsets []float64, border float64, widths []float64) {
	offset := 0.0
	for _, k := range o {
		offsets[k] = offset
		border += widths[k]
		offset -= border
	}
	middle := offsets[o[len(o)/2]]
	for k := range offsets {
		offsets[k] -= middle
	}
}

// mostDeviations caps a score, so that a category which is hardly ever made does not set the scale of a direction.
const mostDeviations = 1.5

// Tilt sets a direction in the offsets. A step of σ along it widens each stripe by a part of its own width:
// by σ at most, and by more where the score is higher. So no stripe vanishes while σ < 1. It changes the scores.
func (o Order) Tilt(direction, offsets, scores []float64) {
	widths, border := direction, -0.5 // the direction is free until the last step
	for rank, k := range o {
		next := 0.5
		if rank+1 < len(o) {
			next = offsets[k] - offsets[o[rank+1]]
		}
		widths[k], border = max(next-border, 0), max(next, border)
	}
	variance := 0.0
	centre(scores, widths)
	for k, score := range scores {
		variance += float64(widths[k] * portable.Square(score))
	}
	limit := mostDeviations * math.Sqrt(variance)
	for k, score := range scores {
		scores[k] = min(max(score, -limit), limit)
	}
	centre(scores, widths)
	largest := max(slices.Max(scores), -slices.Min(scores), math.SmallestNonzeroFloat32)
	for k := range scores {
		scores[k] *= widths[k] / largest
	}
	o.setOffsets(direction, 0, scores)
}

// centre subtracts the weighted mean.
func centre(values, weights []float64) {
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	mean := portable.Dot(values, weights) / total
	for k := range values {
		values[k] -= mean
	}
}
