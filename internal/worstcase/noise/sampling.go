// Package noise does what a noisy function needs beside the search: it measures the noise that is left between
// neighbouring points, steps back from noisy constraints, and estimates the answer's worst case afresh.
package noise

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Model is the user's function, with a choice of how it is sampled.
type Model interface {
	archive.Model
	// Sample makes each value the mean of size observations, whose seeds all points share or not.
	Sample(seed uint64, size int, shared bool)
}

// Estimator observes a model with fresh seeds.
type Estimator struct {
	Model   Model
	Outputs int
	Xs, Ys  *localsearch.Box
	Scale   *archive.Scale
	Random  *rng.Source
	// UpTo is the number to which the model's evaluations may rise.
	UpTo int
}

func (e Estimator) left() int { return e.UpTo - e.Model.Used() }

func (e Estimator) observe(points []archive.Point) []*archive.Entry {
	return archive.NewBudget(e.Model, e.UpTo).Observe(e.Outputs, points)
}

// sample spends some evaluations on some cases of a design, with fresh seeds that they share or not.
func (e Estimator) sample(d *archive.Design, ys [][]float64, evaluations int, shared bool) []*archive.Entry {
	e.Model.Sample(e.Random.Uint64(), max(1, evaluations/max(len(ys), 1)), shared)
	points := make([]archive.Point, len(ys))
	for i, y := range ys {
		points[i] = archive.Point{Design: d, Y: y}
	}
	return e.observe(points)
}

// resample returns an empty archive for the means of one fresh sample of some size, and an adversary
// on it that knows one case.
func (e Estimator) resample(size int, y []float64) (*archive.Archive, *adversary.Adversary) {
	e.Model.Sample(e.Random.Uint64(), size, true)
	a := archive.New(archive.NewBudget(e.Model, e.UpTo), e.Outputs)
	exact := &archive.Scale{Spreads: e.Scale.Spreads}
	return a, adversary.New(a, exact, e.Xs.Dim(), e.Ys, y, rng.New(e.Random.Uint64()))
}

// heights returns the finite values of an output in some entries.
func heights(entries []*archive.Entry, output int) (values []float64) {
	for _, e := range entries {
		if height := e.Height(output); !math.IsInf(height, 0) {
			values = append(values, height)
		}
	}
	return values
}

func moments(values []float64) (mean, deviation float64) {
	for _, v := range values {
		mean += v / float64(len(values))
	}
	for _, v := range values {
		deviation += portable.Square(v - mean)
	}
	return mean, math.Sqrt(deviation / float64(len(values)-1))
}

// Errors is the standard errors by which a mean must clear a limit.
const Errors = 2

// SurelyAtMost reports whether the mean of some samples lies [Errors] standard errors below a limit.
func SurelyAtMost(samples []float64, limit float64) bool {
	mean, deviation := moments(samples)
	return mean+Errors*deviation/math.Sqrt(float64(len(samples))) <= limit
}
