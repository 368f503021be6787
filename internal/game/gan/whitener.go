package gan

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// whitener shapes a unit's bias and weights to its inputs. The tanh units of one layer are functions
// of two latents and so strongly correlated: most plain random weights give nearly the same few functions.
//
// With M the second moments of the inputs (1, h) and LLᵀ = M + ridge·I, it maps z to L⁻ᵀz. The first entry
// of z then sets the mean of the unit's input, and each other one adds an uncorrelated part of the same size.
type whitener struct {
	ridge         float64
	moments, root [][]float64 // the lower triangles of M and L
	batches       int
	inputs        [][]float64 // scratch space: a row of values for each input
}

const (
	// leastRenewal is the fraction of the moments that the newest batch gets, once there have been several.
	leastRenewal = 0.25
	// mostWhiteningRows of a batch are enough for a shape, and keep its cost from growing with the batch.
	mostWhiteningRows = 512
)

func newWhitener(inputs int, ridge float64) *whitener {
	w := &whitener{ridge: ridge, inputs: make([][]float64, inputs+1)}
	for i := range inputs + 1 {
		w.moments = append(w.moments, make([]float64, i+1))
		w.root = append(w.root, make([]float64, i+1))
	}
	return w
}

// observe takes in a batch of inputs. Each row counts by its weight, or equally if weights is nil.
func (w *whitener) observe(hidden nn.Matrix, weights []float64) {
	rows := min(hidden.Rows, mostWhiteningRows)
	for i := range w.inputs {
		w.inputs[i] = w.inputs[i][:0]
	}
	for row := range rows {
		factor := 1.0
		if weights != nil {
			factor = math.Sqrt(weights[row])
		}
		w.inputs[0] = append(w.inputs[0], factor)
		for unit := range hidden.Units {
			w.inputs[unit+1] = append(w.inputs[unit+1], factor*float64(hidden.At(row, unit)))
		}
	}
	w.batches++
	renewal := max(leastRenewal, 1/float64(w.batches))
	for i, row := range w.moments {
		for j := range row {
			row[j] += float64(renewal * (portable.Dot(w.inputs[i], w.inputs[j])/float64(rows) - row[j]))
		}
	}
	w.factorise()
}

// factorise is Cholesky's method.
func (w *whitener) factorise() {
	for i, row := range w.root {
		for j := range i {
			row[j] = (w.moments[i][j] - portable.Dot(row[:j], w.root[j])) / w.root[j][j]
		}
		rest := w.moments[i][i] - portable.Dot(row[:i], row)
		row[i] = math.Sqrt(max(rest, 0) + w.ridge)
	}
}

// apply replaces z by L⁻ᵀz.
func (w *whitener) apply(z []float64) {
	for i := len(z) - 1; i >= 0; i-- {
		z[i] /= w.root[i][i]
		portable.AddScaled(z[:i], -z[i], w.root[i])
	}
}

// meanSquare is that of the input of a unit with the given bias and weights.
func (w *whitener) meanSquare(unit []float64) (sum float64) {
	for i, row := range w.moments {
		sum += float64(unit[i] * (float64(2*portable.Dot(row[:i], unit)) + float64(row[i]*unit[i])))
	}
	return sum
}

// squaredSlopes weighs each row by how strongly a tanh unit responds there. The weights have a mean of about 1.
func squaredSlopes(hidden nn.Matrix, unit int) []float64 {
	const leastMean = 0.02 // keeps the steps of a saturated unit from growing without bound
	weights := make([]float64, min(hidden.Rows, mostWhiteningRows))
	sum := 0.0
	for row := range weights {
		weights[row] = portable.Square(1 - portable.Square(float64(hidden.At(row, unit))))
		sum += weights[row]
	}
	portable.Scale(weights, 1/(sum/float64(len(weights))+leastMean))
	return weights
}
