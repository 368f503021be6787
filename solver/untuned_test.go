package solver_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// coupled is ‖u‖²/2 + yᵀAu - ‖y‖²/2 for u = x - 0.3, with a random A of about the given norm.
// Its worst y is Au, within any bounds, and its min-max value is 0.
func coupled(
	n, m int, coupling float64, bounded bool, random *rng.Source,
) (g solver.Game, regret func(x []float64) float64) {
	a := make([]float64, n*m)
	for i := range a {
		a[i] = coupling * random.Normal() / math.Sqrt(float64(max(n, m)))
		if n*m == 1 {
			a[i] = coupling
		}
	}
	pull := func(x []float64, j int) float64 {
		return total(n, func(i int) float64 { return a[j*n+i] * (x[i] - 0.3) })
	}
	g.Func = func(x, y []float64) float64 {
		return total(n, func(i int) float64 { return sq(x[i]-0.3) / 2 }) + total(m, func(j int) float64 {
			return (pull(x, j) - y[j]/2) * y[j]
		})
	}
	if bounded {
		g.XBounds = box(n, [2]float64{-2, 3})
		g.YBounds = box(m, [2]float64{-2, 3})
	}
	f := g.Func
	return g, func(x []float64) float64 {
		y := make([]float64, m)
		for j := range y {
			y[j] = pull(x, j)
			if bounded {
				y[j] = min(max(y[j], -2), 3)
			}
		}
		return f(x, y)
	}
}

func TestMinMaxNeedsNoSettings(t *testing.T) {
	random := rng.New(1)
	for _, size := range [][2]int{{1, 1}, {2, 2}, {3, 3}, {5, 5}, {5, 1}, {2, 5}} {
		for _, coupling := range []float64{1, 3, 10, 30} {
			for _, bounded := range []bool{false, true} {
				game, regret := coupled(size[0], size[1], coupling, bounded, random)
				f := game.Func
				x0 := randomStart(size[0], [2]float64{-2, 3}, random)
				for _, scale := range []float64{1, 1e-9, 1e9} {
					game.Func = func(x, y []float64) float64 { return scale * f(x, y) }
					result, err := solver.MinMax(t.Context(), game, x0, make([]float64, size[1]),
						solver.GameSettings{Budget: 1e6})
					if err != nil || !(regret(result.X) <= 1e-6) || result.Circling || result.Diverging {
						t.Errorf("%v variables, coupling %v, bounded %t, times %v: regret %v; %+v, %v",
							size, coupling, bounded, scale, regret(result.X), result, err)
					}
				}
			}
		}
	}
}

// A power of two changes no comparison, so the path must be the same to the bit.
func TestTheScaleOfFChangesNothing(t *testing.T) {
	game, _ := coupled(2, 2, 3, false, rng.New(2))
	var paths []string
	for _, scale := range []float64{1, 0x1p-30, 0x1p30} {
		f := func(x, y []float64) float64 { return scale * game.Func(x, y) }
		both, _ := solver.MinMax(t.Context(), solver.Game{Func: f}, []float64{2, 1}, []float64{0, 0},
			solver.GameSettings{Budget: 1000})
		alone, _ := solver.Minimize(t.Context(), solver.Problem{Func: func(x []float64) float64 {
			return f(x, []float64{1, 1})
		}}, []float64{2, 1}, solver.Settings{})
		paths = append(paths, fmt.Sprint(both.X, both.Y, both.Evaluations, alone.X, alone.Evaluations))
	}
	if len(slices.Compact(slices.Clone(paths))) != 1 {
		t.Errorf("the runs end at %q", paths)
	}
}

func TestARunSaysIfItCirclesOrDiverges(t *testing.T) {
	for _, c := range []struct {
		bounded             bool
		forcing             float64
		epochs              int
		circling, diverging bool
	}{
		{true, 1e-3, 200, true, false}, {false, 1e-3, 20, false, true}, {false, 1e-3, 0, false, true},
		{false, 20, 30, false, false}, {true, 200, 100, false, false},
	} {
		game, _ := coupled(1, 1, 3, c.bounded, rng.New(1)) // x²/2 + 3xy - y²/2, moved
		result, err := solver.MinMax(t.Context(), game, []float64{2}, []float64{0}, solver.GameSettings{
			Min: solver.Search{Forcing: c.forcing}, Max: solver.Search{Forcing: 1e-3}, Epochs: c.epochs,
		})
		if err != nil || result.Circling != c.circling || result.Diverging != c.diverging ||
			c.diverging && result.Status == solver.Converged {
			t.Errorf("%+v: %+v, %v", c, result, err)
		}
	}
	if result, _ := solver.MinMax(t.Context(), solver.Game{Func: func(x, y []float64) float64 {
		return sq(x[0]) + y[0]*y[0]*y[0]
	}}, []float64{1}, []float64{1}, solver.GameSettings{}); result.Status != solver.Diverged {
		t.Errorf("a game without a maximum gives %+v", result)
	}
}
