package solver_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// saddle is Σ aᵢ·bowl(uᵢ) + b·uᵢyᵢ - yᵢ²/2, for a rotated u = x - centre. Its worst y is b·u.
type saddle struct {
	a, centre []float64
	b         float64
	frame     [][]float64
	bowl      func(float64) float64
}

func newSaddle(n int, b float64, bowl func(float64) float64, random *rng.Source) saddle {
	s := saddle{b: b, bowl: bowl}
	for i := range n {
		s.a, s.centre = append(s.a, random.Between(0.5, 2)),
			append(s.centre, float64(1-2*random.IntN(2))*random.Between(0.5, 1.5))
		s.frame = append(s.frame, make([]float64, n))
		s.frame[i][i] = 1
	}
	random.Rotate(s.frame)
	return s
}

// value takes the worst y if y is nil.
func (s saddle) value(x, y []float64) (sum float64) {
	for i, row := range s.frame {
		u := 0.0
		for j, v := range row {
			u += v * (x[j] - s.centre[j])
		}
		v := s.b * u
		if y != nil {
			v = y[i]
		}
		sum += s.a[i]*s.bowl(u) + s.b*u*v - v*v/2
	}
	return sum
}

func parabola(u float64) float64 { return u * u / 2 }

// lopsided has a third derivative at its minimum, which biases wide differences.
func lopsided(u float64) float64 { return u*u/2 + 0.3*(u-math.Sin(u)) }

func TestDefaultsWorkUnderNoise(t *testing.T) {
	for _, n := range []int{2, 10, 50} {
		for noise, allowed := range map[float64]float64{0.01: 1e-4, 1: 1e-2} {
			for i, c := range []struct {
				coupling, scale float64
				bowl            func(float64) float64
				sharing         solver.Sharing
			}{
				{1, 1, parabola, solver.Independent}, {0.3, 1e6, lopsided, solver.Independent},
				{3, 1e-6, parabola, solver.PerPoll},
			} {
				t.Run(fmt.Sprint(n, noise, i), func(t *testing.T) {
					t.Parallel()
					var left []float64
					for seed := range uint64(3) {
						random := rng.New(seed)
						s := newSaddle(n, c.coupling, c.bowl, random)
						game := solver.Game{Mean: func(x, y []float64, _ uint64, size int) float64 {
							return c.scale * (s.value(x, y) + noise*random.Normal()/math.Sqrt(float64(size)))
						}}
						search, start := solver.Search{Sampling: solver.Sampling{Sharing: c.sharing}},
							make([]float64, n)
						r, err := solver.MinMax(t.Context(), game, start, start,
							solver.GameSettings{Budget: 100_000, Seed: seed, Min: search, Max: search})
						if err != nil || r.Stalled || r.Circling || r.Diverging || r.Evaluations > 100_000 {
							t.Errorf("%v, stalled %t, circling %t, diverging %t", err, r.Stalled, r.Circling,
								r.Diverging)
						}
						left = append(left, s.value(r.X, nil)/s.value(start, nil))
					}
					if !(slices.Max(left) <= allowed) {
						t.Errorf("%.1e of the regret is left", left)
					}
				})
			}
		}
	}
}

func TestMinimizeAdaptsToNoiseWithinItsBounds(t *testing.T) {
	var ends []string
	for _, workers := range []int{1, 3} {
		problem := solver.Problem{Bounds: box(4, [2]float64{-1, 2}), Sample: func(x []float64, seed uint64) float64 {
			if slices.Min(x) < -1 || slices.Max(x) > 2 {
				t.Errorf("%v is outside", x)
			}
			return sq(x[0]-1) + 100*sq(x[1]) + sq(x[2]+3) + sq(x[3]-1.9) + 0.1*rng.New(seed).Normal()
		}}
		r, err := solver.Minimize(t.Context(), problem, []float64{-1, 1, 2, 0},
			solver.Settings{Budget: 50_000, Workers: workers})
		for i, want := range []float64{1, 0, -1, 1.9} {
			if err != nil || math.Abs(r.X[i]-want) > 0.05 {
				t.Errorf("got %v, %v", r.X, err)
			}
		}
		ends = append(ends, fmt.Sprint(r.X))
	}
	if ends[0] != ends[1] {
		t.Errorf("the workers change the answer: %q", ends)
	}
}

func TestARunThatNoiseStallsSaysSo(t *testing.T) {
	s, start := newSaddle(10, 1, parabola, rng.New(1)), make([]float64, 10)
	for noise, search := range map[float64]solver.Search{1e5: {},
		0.01: {Forcing: 1, Sampling: solver.Sampling{Batch: 1000}}} {
		game := solver.Game{Sample: func(x, y []float64, seed uint64) float64 {
			return s.value(x, y) +
				noise*rng.New(seed).Normal()
		}}
		r, err := solver.MinMax(t.Context(), game, start, start,
			solver.GameSettings{Budget: 30_000, Min: search, Max: search})
		if err != nil || !r.Stalled {
			t.Errorf("under noise of %v: %+v, %v", noise, r, err)
		}
	}
}

// bilinear has singular values from 0.2 to 1, times a scale, and its equilibrium at a point.
func bilinear(n int, scale, at float64, random *rng.Source) (_ solver.Game, distance func(x, y []float64) float64) {
	s := newSaddle(n, 0, nil, random)
	return solver.Game{Func: func(x, y []float64) (sum float64) {
			for i, row := range s.frame {
				u := total(n, func(j int) float64 { return row[j] * (x[j] - at) })
				sum += scale * math.Pow(0.2, float64(i)/float64(n-1)) * u * (y[i] + at)
			}
			return sum
		}}, func(x, y []float64) float64 {
			return math.Sqrt(total(n, func(i int) float64 { return sq(x[i]-at) + sq(y[i]+at) }))
		}
}

func TestTheVariantsReachABilinearEquilibriumAndAlgorithm2DoesNot(t *testing.T) {
	for _, variant := range []solver.Variant{0, solver.Momentum, solver.Optimistic} {
		for _, c := range [][2]float64{{1, 1}, {1e-6, 1000}, {1e6, 0.01}} {
			game, distance := bilinear(10, c[0], c[1], rng.New(1))
			start := make([]float64, 10)
			r, err := solver.MinMax(t.Context(), game, start, start, solver.GameSettings{
				Variant: variant, Budget: 100_000, Callback: func(s solver.State) bool {
					return distance(s.X, s.Y) < 1e-3
				},
			})
			t.Log(variant, c, r.Evaluations, distance(r.X, r.Y), r.Status, r.Circling, r.Diverging)
			if err != nil || distance(r.X, r.Y) < 1e-3 != (variant != 0) {
				t.Errorf("variant %d, %v: the distance is %v; %v", variant, c, distance(r.X, r.Y), err)
			}
		}
	}
}

func TestTheVariantsKeepThePromises(t *testing.T) {
	for _, variant := range []solver.Variant{solver.Momentum, solver.Optimistic} {
		free, distance := bilinear(3, 1, 0.9, rng.New(2))
		game := solver.Game{XBounds: box(3, [2]float64{-1, 1}), YBounds: box(3, [2]float64{-1, 1})}
		game.Func = func(x, y []float64) float64 {
			if all := slices.Concat(x, y); slices.Min(all) < -1 || slices.Max(all) > 1 {
				t.Errorf("%v, %v is outside", x, y)
			}
			return free.Func(x, y)
		}
		var ends []string
		for _, workers := range []int{1, 4} {
			r, err := solver.MinMax(t.Context(), game, []float64{-1, 0, 1}, []float64{1, 1, 0},
				solver.GameSettings{Variant: variant, Budget: 10_001, Workers: workers})
			if err != nil || r.Evaluations > 10_001 || !(distance(r.X, r.Y) < 1e-3) {
				t.Errorf("variant %d: %+v, %v", variant, r, err)
			}
			ends = append(ends, fmt.Sprint(r))
		}
		if ends[0] != ends[1] {
			t.Errorf("the workers change the answer: %q", ends)
		}
	}
	game, _ := bilinear(2, 1, 1, rng.New(1))
	_, err := solver.MinMax(t.Context(), game, []float64{0, 0}, []float64{0, 0}, solver.GameSettings{Variant: 7})
	if err == nil || !strings.Contains(err.Error(), "Variant is 7") {
		t.Errorf("an unknown variant gives %v", err)
	}
}

func TestAGameThatDrownsInItsNoiseIsCalledStalled(t *testing.T) {
	for _, n := range []int{1, 2, 10} {
		for seed := range uint64(20) {
			random := rng.New(seed)
			game := solver.Game{XBounds: box(n, [2]float64{-3, 3}), YBounds: box(n, [2]float64{-3, 3})}
			game.Sample = func(x, y []float64, _ uint64) float64 { return sq(x[0]-2) - sq(y[0]) + 1e6*random.Normal() }
			r, err := solver.MinMax(t.Context(), game, make([]float64, n), make([]float64, n),
				solver.GameSettings{Budget: 5000, Seed: seed})
			if err != nil || !r.Stalled {
				t.Errorf("%d variables, seed %d: %+v, %v", n, seed, r, err)
			}
		}
	}
}
