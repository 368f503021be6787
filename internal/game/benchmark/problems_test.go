package benchmark

import (
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

func TestKnownAnswersHaveNoRegret(t *testing.T) {
	answers := map[string][]float64{
		"L2": {0, 0, 0}, "L3": {10}, "L4": {7.0441463338}, "L5": {0.5, 0.25}, "bertsimas": {-0.18129, 0.29157},
		"adolphs": {-50.0 / 27},
	}
	for _, p := range gameProblems() {
		x, tolerance := answers[p.Name], 1e-9
		if x == nil {
			x = slices.Repeat([]float64{1}, len(p.x.Lower))
		}
		if p.Name == "bertsimas" {
			tolerance = 5e-4 // its answer has five decimals
		}
		if regret := p.regret(x); !(math.Abs(regret) <= tolerance) {
			t.Errorf("%s has the regret %v at its answer", p.Name, regret)
		}
	}
}

// Sampling one variable of y at a time finds the maximum, since each problem is separable in y or small.
func TestWorstIsTheMaximum(t *testing.T) {
	random := rng.New(1)
	for _, p := range Problems() {
		if p.Name == "rotated10" { // no axis leads along its ridges; TestRotatedHasItsWorstCaseHalfway covers it
			continue
		}
		for range 3 {
			x := uniform(p.x, random)
			y := uniform(p.y, random)
			for i := range 4000 * len(y) {
				k, other := i%len(y), slices.Clone(y)
				other[k] = uniform(p.y, random)[k]
				if len(y) == 2 && i%3 == 0 {
					other = uniform(p.y, random)
				}
				if p.f(x, other) > p.f(x, y) {
					y = other
				}
			}
			found, worst := p.f(x, y), p.worst(x)
			if found > worst+1e-9 || found < worst-0.005*(1+math.Abs(worst)) || p.regret(x) < 0 {
				t.Errorf("%s at %v: sampling finds %v, but worst says %v", p.Name, x, found, worst)
			}
		}
	}
}

func TestRotatedHasItsWorstCaseHalfway(t *testing.T) {
	p := rotated(10)
	random := rng.New(1)
	x := uniform(p.x, random)
	var halfway []float64
	for _, v := range x {
		halfway = append(halfway, (v-1)/2)
	}
	if p.f(x, halfway) != p.worst(x) || p.f(x, uniform(p.y, random)) >= p.worst(x) {
		t.Errorf("the value halfway is %v, and the worst case %v", p.f(x, halfway), p.worst(x))
	}
}
