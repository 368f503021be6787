package theory

import (
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
)

func when(condition bool, yes, no float64) float64 {
	if condition {
		return yes
	}
	return no
}

func TestFunctionsHaveTheirConstants(t *testing.T) {
	r := trial{random: rng.New(1)}
	central := &fd.Settings{Formula: fd.Central}
	for range 3000 {
		x := r.start(2, r.random.Between(0, 6))
		y := r.start(2, r.random.Between(0, 6))
		for _, f := range []function{tail, wavy} {
			near := floats.AddTo(make([]float64, 2), x, r.start(2, 0.01))
			if floats.Distance(f.gradient(x), fd.Gradient(nil, f.value, x, central), 2) > 1e-6 ||
				floats.Distance(f.gradient(x), f.gradient(near), 2) > f.L*0.01 {
				t.Fatalf("at %v the gradient is wrong, or changes faster than L = %v", x, f.L)
			}
		}
		if wavy.slope(x)*wavy.slope(x)/2 < mu*wavy.value(x) {
			t.Fatalf("wavy is not PL at %v", x)
		}
		both := fd.Gradient(nil, func(z []float64) float64 { return gameValue(z[:2], z[2:]) }, append(x, y...), central)
		if want := max(floats.Norm(both[:2], 2), floats.Norm(both[2:], 2)); math.Abs(gameSlope(x, y)-want) > 1e-6 {
			t.Fatalf("the game's slope at %v, %v is %v, want %v", x, y, gameSlope(x, y), want)
		}
	}
}

func TestConstantsMeetTheTheorems(t *testing.T) {
	for _, pl := range []bool{false, true} {
		k := newConstants(noisy, pl)
		v := k.odds / (1 + k.odds)
		ok := k.c > 2*k.epsF && k.pF/math.Sqrt(1-k.pF) >= 4*v*k.lF/((1-v)*0.75)-1e-9 &&
			k.odds >= 3.75/(k.c-2*k.epsF)-1e-9
		if !ok || (pl && (k.c <= max(4*k.epsF, 2*math.Sqrt2*k.lF) || k.odds < 288/k.c)) {
			t.Errorf("PL %t: %+v", pl, k)
		}
	}
}

// A walk of three steps leaves [0, 1] only by two failures in a row.
func TestWalkIsTheMarkovChain(t *testing.T) {
	r := trial{Game: Game{Walks: 20_000, Steps: 3}, ctx: t.Context(), variant: "0.6", random: rng.New(2)}
	if err := measureWalk(&r); err != nil || math.Abs(results.Parse(r.curve[1][1])-(1-0.4*0.4*1.6)) > 0.012 {
		t.Errorf("got the row %v, %v", r.curve[1], err)
	}
}

func TestTheOracleMeetsBothConditionsAndItsControlOnlyOne(t *testing.T) {
	const p, odds, sigma, polls = 0.6, 7.5, 0.5, 20_000
	for _, bounded := range []bool{true, false} {
		u, exact, squares := newUnreliable(rng.New(1), p, odds, bounded), 0.0, 0.0
		for range polls {
			u.Draw(nil, sigma, 0)
			exact, squares = exact+when(u.miss == 0, 1.0/polls, 0), squares+u.miss*u.miss/polls
		}
		allowed := math.Pow(largestDeviation(p, odds)*sigma*sigma, 2)
		if math.Abs(exact-p) > 0.01 || squares < 1.03*allowed != bounded {
			t.Errorf("bounded %t: %v are exact, and the variance is %v of %v", bounded, exact, squares, allowed)
		}
	}
}

func TestTheRisesAreThoseOfTheFunctions(t *testing.T) {
	for _, d := range []float64{0.3, -1e-6} {
		at := func(f function, v float64) float64 { return f.value([]float64{v}) }
		got := []float64{wavyRise(0.7, d), tailRise(0.7, d), sineRise(0.7, d)}
		want := []float64{at(wavy, 0.7+d) - at(wavy, 0.7), at(tail, 0.7+d) - at(tail, 0.7),
			math.Sin(0.7+d) - math.Sin(0.7)}
		if !floats.EqualApprox(got, want, 1e-14) {
			t.Errorf("over %v they are %v, want %v", d, got, want)
		}
	}
}
