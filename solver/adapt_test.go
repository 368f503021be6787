package solver

import (
	"math"
	"testing"
)

// A poll at σ = 1/2 that meets a change of 2 has measured a curvature of 8.
func TestForcingFollowsTheMeasuredCurvature(t *testing.T) {
	for _, c := range []struct {
		contested     bool
		before, after float64
	}{{true, 0, 1}, {true, 5, 5}, {false, 0, 0.008}, {false, 1, 0.008}, {false, 0.001, 0.001}} {
		p := player{
			Search: Search{Forcing: c.before}, sigma: 0.5, adaptive: adaptation{on: true, contested: c.contested},
		}
		p.gauge(2)
		if p.Forcing != c.after {
			t.Errorf("%+v: c is %v", c, p.Forcing)
		}
	}
}

func TestOnlySteadyThousandfoldGrowthIsDivergence(t *testing.T) {
	for _, c := range []struct {
		first, half, late, last float64
		want                    bool
	}{
		{1, 1, 50, 2000, true},
		{1, 1, 50, 500, false},
		{10, 1, 50, 2000, false}, // on its way back from near the origin
		{1, 10, 50, 2000, false},
		{1, 1, 5000, 2000, false},
		{1, 1, 0.5, 2000, false},
	} {
		followed := course{every: 1}
		for _, size := range []float64{c.first, 1, 1, c.half, 1, c.late, 1, c.last} {
			followed.marks = append(followed.marks, mark{x: []float64{size}, size: size})
		}
		if _, got := followed.judge(math.SmallestNonzeroFloat64); got != c.want {
			t.Errorf("%+v: diverging is %t", c, got)
		}
	}
}
