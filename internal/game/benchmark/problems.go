package benchmark

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// Problem is min over x of max over y of f, in boxes.
type Problem struct {
	Name string
	x, y solver.Bounds
	f    func(x, y []float64) float64
	// worst is the maximum over y, in closed form or by a dense search, and optimum is its least value.
	worst   func(x []float64) float64
	optimum float64
}

func (p Problem) regret(x []float64) float64 { return p.worst(x) - p.optimum }

// Problems lists them all, and begins with the eight that are published.
func Problems() []Problem { return append(gameProblems(), designProblems()...) }

func gameProblems() []Problem {
	return []Problem{
		l1(), l2(), l3(), l4(), l5(), l6(), bertsimas(), adolphs(),
		chain(20), bilinear(10), corners(20), scaled(5), rotated(10), chain(100),
	}
}

var square = portable.Square

// sum adds up some terms. Its conversion keeps a term's product from being fused into the sum.
func sum(n int, term func(i int) float64) float64 {
	total := 0.0
	for i := range n {
		total += float64(term(i))
	}
	return total
}

func l1() Problem {
	bowl := func(x []float64) float64 { return sum(3, func(i int) float64 { return square(x[i] - 1) }) }
	return Problem{"L1", box(3, 0, 10), box(3, 0, 10), func(x, y []float64) float64 {
		return bowl(x) - bowl(y)
	}, bowl, 0}
}

func l2() Problem {
	f := func(x, y []float64) float64 {
		return sum(3, func(i int) float64 {
			return min(3-float64(0.2*x[i])+float64(0.3*y[i]), 3+float64(0.2*x[i])-float64(0.1*y[i]))
		})
	}
	return Problem{"L2", box(3, 0, 10), box(3, 0, 10), f, func(x []float64) float64 { return f(x, x) }, 9}
}

// planar is a problem with one variable for each player.
func planar(name string, lower, upper float64, f func(x, y float64) float64, optimum float64) Problem {
	return Problem{
		name, box(1, lower, upper), box(1, lower, upper), func(x, y []float64) float64 { return f(x[0], y[0]) },
		func(x []float64) float64 {
			return denseMax(func(y float64) float64 { return f(x[0], y) }, lower, upper, 500)
		}, optimum,
	}
}

func l3() Problem {
	return planar("L3", 0, 10, func(x, y float64) float64 {
		sin, _ := portable.SinCos(x - y)
		return sin / math.Sqrt(square(x)+square(y))
	}, 0.0977943028)
}

func l4() Problem {
	return planar("L4", 0, 10, func(x, y float64) float64 {
		r := math.Sqrt(square(x) + square(y))
		_, cos := portable.SinCos(r)
		return cos / (r + 10)
	}, 0.0424881123)
}

// lagrangian is objective + y₁·g₁ + y₂·g₂, with y in [0, 10]².
func lagrangian(
	name string, x solver.Bounds, terms func(a, b float64) (objective, g1, g2 float64), optimum float64,
) Problem {
	return Problem{name, x, box(2, 0, 10), func(x, y []float64) float64 {
		objective, g1, g2 := terms(x[0], x[1])
		return objective + float64(y[0]*g1) + float64(y[1]*g2)
	}, func(x []float64) float64 {
		objective, g1, g2 := terms(x[0], x[1])
		return objective + float64(10*(max(g1, 0)+max(g2, 0)))
	}, optimum}
}

func l5() Problem {
	return lagrangian("L5", solver.Bounds{Lower: []float64{-0.5, 0}, Upper: []float64{0.5, 1}},
		func(a, b float64) (_, _, _ float64) {
			return float64(100*square(b-square(a))) + square(1-a), -(a + square(b)), -(square(a) + b)
		}, 0.25)
}

func l6() Problem {
	return lagrangian("L6", box(2, -1, 3), func(a, b float64) (_, _, _ float64) {
		return square(a-2) + square(b-1), square(a) - b, a + b - 2
	}, 1)
}

func bertsimasPolynomial(a, b float64) float64 {
	mixed := float64(a * b * (-4.1 - float64(0.1*a*b) + float64(0.4*(a+b))))
	return portable.Poly(a, 2, -12.2, 21.2, -6.4, -4.7, 6.2, 0) + portable.Poly(b, 1, -11, 43.3, -74.8, 56.9, -10, 0) +
		mixed
}

// bertsimas is a polynomial whose argument may be off by 0.5. y is that error's length and angle.
func bertsimas() Problem {
	at := func(x []float64, radius, sin, cos float64) float64 {
		return bertsimasPolynomial(x[0]+float64(radius*cos), x[1]+float64(radius*sin))
	}
	return Problem{
		"bertsimas", solver.Bounds{Lower: []float64{-0.95, -0.45}, Upper: []float64{3.2, 4.4}},
		solver.Bounds{Lower: []float64{0, 0}, Upper: []float64{0.5, 2 * math.Pi}},
		func(x, y []float64) float64 {
			sin, cos := portable.SinCos(y[1])
			return at(x, y[0], sin, cos)
		},
		func(x []float64) float64 {
			return denseMax(func(angle float64) float64 {
				sin, cos := portable.SinCos(angle)
				return denseMax(func(radius float64) float64 { return at(x, radius, sin, cos) }, 0, 0.5, 10)
			}, 0, 2*math.Pi, 90)
		}, 4.28279,
	}
}

// adolphs has a false attractor and a local saddle. The box [-5, 5]², which holds both and the answer, is ours.
func adolphs() Problem {
	return planar("adolphs", -5, 5, func(x, y float64) float64 {
		return float64(2*x*(x+float64(2*y))) + portable.Poly(y, -0.25, 4.0/3, 1, 0, 0)
	}, 10625.0/729)
}
