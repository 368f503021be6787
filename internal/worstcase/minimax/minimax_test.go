package minimax

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

func inPlane(planes ...Plane) Problem {
	return Problem{
		Planes: planes, Hessian: [][]float64{{1, 0}, {0, 1}}, Lower: []float64{-1, -1}, Upper: []float64{1, 1},
		Price: 10,
	}
}

func TestStepsMatchClosedForms(t *testing.T) {
	down := Plane{Slope: []float64{-0.5, -3}}
	for name, c := range map[string]struct {
		problem Problem
		want    []float64
	}{
		"Newton's step within a box": {inPlane(down), []float64{0.5, 1}},
		"a kink": {
			inPlane(Plane{0, []float64{2, 0}, false}, Plane{1, []float64{-2, 0}, false}), []float64{0.25, 0},
		},
		"a constraint": {inPlane(down, Plane{-0.2, []float64{0, 1}, true}), []float64{0.5, 0.2}},
	} {
		if got := c.problem.Solve().Step; !floats.EqualApprox(got, c.want, 1e-9) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestNoOtherStepIsBetter(t *testing.T) {
	random := rng.New(1)
	for trial := range 200 {
		p := inPlane()
		for i := range 1 + trial%9 {
			slope := []float64{2 * random.Normal(), 2 * random.Normal()}
			p.Planes = append(p.Planes, Plane{random.Normal(), slope, i%3 == 2})
		}
		cost := func(step []float64) float64 {
			value, violation := math.Inf(-1), 0.0
			for _, plane := range p.Planes {
				height := plane.Height + floats.Dot(plane.Slope, step)
				if plane.Constraint {
					violation = max(violation, height)
				} else {
					value = max(value, height)
				}
			}
			return value + p.Price*violation + floats.Dot(step, step)/2
		}
		step := p.Solve().Step
		for range 300 { // the cost is convex, so only nearby steps need trying
			other := make([]float64, 2)
			for i, v := range step {
				other[i] = min(max(v+1e-3*random.Normal(), -1), 1)
			}
			if cost(other) < cost(step)-1e-8 {
				t.Fatalf("trial %d: %v costs %v, and %v only %v", trial, step, cost(step), other, cost(other))
			}
		}
	}
}
