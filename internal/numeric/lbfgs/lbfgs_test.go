package lbfgs

import (
	"math"
	"testing"
)

// Each term is least where exp(w·x) = i + 1.
func TestMinimizeFindsAClosedFormAtManyScales(t *testing.T) {
	weight := func(i int) float64 { return math.Pow(1.5, float64(i)) }
	calls := 0
	x := Minimize(t.Context(), func(grad, x []float64) (value float64) {
		calls++
		for i, v := range x {
			value += math.Exp(weight(i)*v) - float64(i+1)*weight(i)*v
			grad[i] = weight(i) * (math.Exp(weight(i)*v) - float64(i+1))
		}
		return value
	}, 8, 1e-6)
	for i, v := range x {
		if want := math.Log(float64(i+1)) / weight(i); math.Abs(v-want) > 1e-5 || calls > 300 {
			t.Errorf("variable %d is %v after %d calls, want %v", i, v, calls, want)
		}
	}
}
