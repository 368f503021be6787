package theory

import (
	"errors"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// function has the infimum 0 and a gradient with the Lipschitz constant L.
type function struct {
	value    func(x []float64) float64
	gradient func(x []float64) []float64
	L        float64
}

func (f function) slope(x []float64) float64 { return portable.Norm(f.gradient(x)) }

// tail is nonconvex. Its gradient fades so slowly that it comes near the worst case, ε⁻².
var tail = function{
	value: tailValue,
	gradient: func(x []float64) []float64 {
		g := make([]float64, len(x))
		portable.AddScaled(g, -tailValue(x)/4/(1+portable.Dot(x, x)), x)
		return g
	},
	L: 1,
}

func tailValue(x []float64) float64 { return 4 / math.Sqrt(math.Sqrt(math.Sqrt(1+portable.Dot(x, x)))) }

// wavy is not convex, but satisfies the PL condition with the constant mu.
var wavy = function{
	value: func(x []float64) (sum float64) {
		for _, v := range x {
			sin, _ := portable.SinCos(v)
			sum += portable.Square(v) + float64(1.5*portable.Square(sin))
		}
		return sum
	},
	gradient: func(x []float64) []float64 {
		g := make([]float64, len(x))
		for i, v := range x {
			sin, cos := portable.SinCos(v)
			g[i] = float64(2*v) + float64(3*sin*cos)
		}
		return g
	},
	L: 5,
}

const mu = 0.75

// The cases of most studies.
const (
	noiseless = "exact"
	noisy     = "noisy"
)

// Every search starts at σ₀ = 1 with γ = 2, and polls ±eᵢ in the plane.
const (
	gamma  = 2.0
	shrink = 1 - 1/(gamma*gamma)
	kappa  = 1 / math.Sqrt2
)

// constants are those of the theorems. odds is v/(1-v), and noise is σ_f.
type constants struct{ c, epsF, pF, lF, odds, noise float64 }

// newConstants meets the conditions of Theorem 2, or with pl those of Theorem 6.
// It takes the least v, and then the largest l_f, that they allow.
func newConstants(variant string, pl bool) constants {
	k := constants{c: 1, pF: 1}
	if variant == noisy {
		k.epsF, k.pF, k.noise = 0.2, 0.9, 1e-3
	}
	k.odds = (gamma*gamma - 1/(gamma*gamma)) / (k.c - float64(2*k.epsF))
	if pl {
		k.odds = max(k.odds, 72*gamma*gamma/k.c)
	}
	if variant == noisy {
		k.lF = largestDeviation(k.pF, k.odds)
	}
	return k
}

// largestDeviation is the l_f that the theorems allow.
func largestDeviation(p, odds float64) float64 { return p / math.Sqrt(1-p) * shrink / (4 * odds) }

// theorem5 is the explicit bound in that theorem's proof, on the iterations on tail.
func (k constants) theorem5(x0 []float64, eps float64) float64 {
	return 2*(float64(k.odds*tail.value(x0))+1)/((float64(2*k.pF)-1)*shrink*portable.Square(k.lemma4(tail)*eps)) + 1
}

// lemma4 is C in σ ≥ C‖∇f‖.
func (k constants) lemma4(f function) float64 {
	return 2 * kappa / (f.L + float64(2*k.c) + float64(4*k.epsF))
}

func (k constants) search() solver.Search {
	s := solver.Search{Step: 1, MinStep: 1e-12, Forcing: k.c, Gamma: gamma}
	if k.noise > 0 {
		s.Sampling = solver.Sampling{
			Noise: k.noise, Accuracy: k.epsF, Confidence: k.pF, Deviation: k.lF, Cap: math.MaxInt / 8,
		}
	}
	return s
}

// meanNoise is the error of a mean of n normal observations.
func (k constants) meanNoise(seed uint64, n int) float64 {
	return k.noise * rng.New(seed).Normal() / math.Sqrt(float64(n))
}

func (k constants) problem(f function) solver.Problem {
	if k.noise == 0 {
		return solver.Problem{Func: f.value}
	}
	return solver.Problem{Mean: func(x []float64, seed uint64, n int) float64 {
		return f.value(x) + k.meanNoise(seed, n)
	}}
}

// start returns a random point of the given dimension and norm.
func (t *trial) start(n int, norm float64) []float64 {
	x := make([]float64, n)
	t.random.Direction(x)
	portable.Scale(x, norm)
	return x
}

// minimize runs Algorithm 1 until watch says stop, or the search ends.
func (t *trial) minimize(
	p solver.Problem, x0 []float64, s solver.Search, watch func(solver.State) (stop bool),
) (solver.Result, error) {
	result, err := solver.Minimize(t.ctx, p, x0,
		solver.Settings{Search: s, Budget: math.MaxInt, Seed: t.random.Uint64(), Callback: watch})
	return result, t.account(result, err)
}

func (t *trial) account(result solver.Result, err error) error {
	t.evaluations += result.Evaluations
	if err == nil && (result.Capped || result.Status == solver.BudgetSpent) {
		return errors.New("the sample sizes that the theorem needs overflow")
	}
	return err
}
