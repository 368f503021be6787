package solver

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// matrixOf returns the transpose of a metric's map.
func matrixOf(m metric, size int) *mat.Dense {
	matrix := mat.NewDense(size, size, nil)
	for i, axis := range identity(size) {
		m.apply(matrix.RawRowView(i), direction{v: axis})
	}
	return matrix
}

func TestAStretchActsAlongItsDirectionAlone(t *testing.T) {
	m := newMetric(2)
	m.stretch(direction{v: []float64{0.6, 0.8}}, 3)
	along := make([]float64, 2)
	across := make([]float64, 2)
	m.apply(along, direction{v: []float64{0.6, 0.8}})
	m.apply(across, direction{v: []float64{0.8, -0.6}})
	if !floats.EqualApprox(along, []float64{1.8, 2.4}, 1e-14) ||
		!floats.EqualApprox(across, []float64{0.8, -0.6}, 1e-14) {
		t.Errorf("the steps are %v along it and %v across", along, across)
	}
}

func TestTheConditionOfAMetricStaysBounded(t *testing.T) {
	for _, size := range []int{3, mostFull, mostFull + 1} {
		m := newMetric(size)
		random := rng.New(1)
		for i := range 2000 {
			z := make([]float64, size)
			random.Direction(z)
			z[i%2] += 10
			floats.Scale(1/floats.Norm(z, 2), z)
			m.stretch(direction{v: z}, math.Pow(1.3, float64(1-2*(i%2))))
		}
		condition := mat.Cond(matrixOf(m, size), 2)
		if !(condition > mostCondition/100 && condition <= mostCondition*(1+1e-9)) {
			t.Errorf("%d variables: the condition is %g, want near and within %g", size, condition, mostCondition)
		}
	}
}

func TestADiagonalMetricStretchesTheAxisThatWasPolled(t *testing.T) {
	m := newDiagonalMetric(3)
	last := direction{start: 2, v: []float64{1}}
	m.stretch(last, 4)
	step := make([]float64, 1)
	m.apply(step, last)
	if !floats.Equal(m, []float64{1, 1, 4}) || step[0] != 4 {
		t.Errorf("the lengths are %v, and the step along the last axis is %v", m, step)
	}
}

func TestOnlyAnExactUntunedPlayerGetsTheMetric(t *testing.T) {
	exact := Game{Func: func(_, _ []float64) float64 { return 0 }}
	noisy := Game{Sample: func(_, _ []float64, _ uint64) float64 { return 0 }}
	var forExact, forNoisy GameSettings
	forExact.help(exact, 5, 5)
	forNoisy.help(noisy, 5, 5)
	if !forExact.Min.Metric || !forExact.Max.Metric || forNoisy.Min.Metric || forNoisy.Max.SearchStep {
		t.Errorf("an exact game gets %+v, and a noisy one %+v", forExact, forNoisy)
	}
}
