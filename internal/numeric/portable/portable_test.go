package portable

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestAgainstTheLibraries(t *testing.T) {
	for x := -30.0; x < 30; x += 0.0137 {
		sin, cos := SinCos(x)
		for name, miss := range map[string]float64{
			"Exp":       Exp(x)/math.Exp(x) - 1,
			"Log":       Log(math.Exp(x)) - x,
			"Pow":       Pow(1.5, x)/math.Pow(1.5, x) - 1,
			"Sin":       sin - math.Sin(x),
			"Cos":       cos - math.Cos(x),
			"NormalCDF": NormalCDF(x) - distuv.UnitNormal.CDF(x),
		} {
			if !(math.Abs(miss) < 1e-14) {
				t.Fatalf("%s(%v) is off by %g", name, x, miss)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	inf := math.Inf(1)
	if Exp(-inf) != 0 || Exp(inf) != inf || Log(0) != -inf || !math.IsNaN(Log(-1)) || !math.IsNaN(Exp(math.NaN())) {
		t.Fatal("a limit differs from package math's")
	}
}

func TestDot(t *testing.T) {
	x := []float64{3, -1, 4, 1, -5, 9, 2, 6, 5, 3, 5}
	for n := range x {
		if got, want := Dot(x[:n], x[1:]), floats.Dot(x[:n], x[1:n+1]); got != want {
			t.Errorf("length %d: got %v, want %v", n, got, want)
		}
	}
}
