package benchmark

import (
	"context"
	"math"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Saddle is the game Σ aᵢ·(bowl(uᵢ) + uᵢyᵢ - yᵢ²/2) under normal noise. Here u is x minus a random centre,
// under a random rotation. The worst y is u, and the min-max value is 0.
type Saddle struct {
	Name string
	// least is the smallest aᵢ. The others rise to 1 by equal factors.
	least float64
	bowl  func(u float64) float64
}

func parabola(u float64) float64 { return u * u / 2 }

// lopsided has a sharp bend at its minimum, and one side nearly twenty times as steep as the other.
func lopsided(u float64) float64 {
	const bend, tilt = 0.1, 0.9
	least := bend * math.Sqrt(1-tilt*tilt)
	u -= float64(bend * tilt / math.Sqrt(1-tilt*tilt))
	return math.Sqrt(portable.Square(u)+bend*bend) + float64(tilt*u) - float64(least)
}

// Saddles returns the games on which the solver's defaults under noise are measured.
func Saddles() []Saddle {
	return []Saddle{{"quadratic", 0.5, parabola}, {"ill-conditioned", 0.001, parabola}, {"lopsided", 0.5, lopsided}}
}

// Left returns the fraction of the start's regret that a method leaves, with n variables on each side.
func (s Saddle) Left(
	ctx context.Context, m methods.Solver, n, budget int, noise float64, seed uint64,
) (float64, error) {
	random := rng.New(seed)
	centre, weights, frame := make([]float64, n), make([]float64, n), make([][]float64, n)
	for i := range n {
		centre[i], weights[i] = random.Normal(), portable.Pow(s.least, float64(i)/float64(n-1))
		frame[i] = make([]float64, n)
	}
	random.Rotate(frame)
	shifted := make([]float64, n)
	value := func(x, y []float64) (sum float64) { // without y, the worst case
		copy(shifted, x)
		portable.AddScaled(shifted, -1, centre)
		for i, row := range frame {
			u := portable.Dot(row, shifted)
			v := u
			if y != nil {
				v = y[i]
			}
			sum += float64(weights[i] * (s.bowl(u) + float64(u*v) - float64(parabola(v))))
		}
		return sum
	}
	outcome, err := methods.Play(ctx, m, methods.Problem{
		X: methods.Player{Start: make([]float64, n)}, Y: methods.Player{Start: make([]float64, n)},
		Value: func(x, y []float64) float64 { return value(x, y) + float64(noise*random.Normal()) },
		Noise: methods.PerCall, Limit: methods.Limit{Budget: budget}, Seed: seed,
	}, methods.Curve{})
	if err != nil {
		return 0, err
	}
	return value(outcome.X, nil) / value(make([]float64, n), nil), nil
}
