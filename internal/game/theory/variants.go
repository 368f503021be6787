package theory

import (
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// This file is not in the paper. It measures our variants on games on which Algorithm 2 circles.

// A case is a game and a method. The first two games record a path, and the others a number for each size.
const (
	plane, dirac, exactSizes, noisySizes   = "plane", "dirac", "exact", "noisy"
	algorithm2, momentum, optimistic, ogda = "ds", "momentum", "optimistic", "ogda"
)

var (
	circlingMethods = []string{algorithm2, momentum, optimistic, ogda}
	variantOf       = map[string]solver.Variant{momentum: solver.Momentum, optimistic: solver.Optimistic}
)

func variantCases() (cases []string) {
	for _, game := range []string{plane, dirac, exactSizes, noisySizes} {
		for _, method := range circlingMethods {
			cases = append(cases, game+"-"+method)
		}
	}
	return cases
}

const (
	// Near is the distance at which an exact run ends. Each starts at 1.
	Near = 1e-3
	// Far is the distance at which any run is lost.
	Far          = 30
	circlingDose = 1e-3 // the deviation of the noise
)

// circling is a game whose equilibrium is at 0.
type circling struct {
	name      string
	n, budget int
}

// objective draws the game. The bilinear ones have singular values from 0.2 to 1.
func (c circling) objective(random *rng.Source) func(x, y []float64) float64 {
	if c.name == dirac {
		return func(x, y []float64) float64 { return -portable.Log(1 + portable.Exp(-x[0]*y[0])) }
	}
	rows := make([][]float64, c.n)
	for i := range rows {
		rows[i] = make([]float64, c.n)
	}
	for i, row := range random.Rotate(rows) {
		portable.Scale(row, portable.Pow(0.2, float64(i)/float64(max(c.n-1, 1))))
	}
	return func(x, y []float64) (sum float64) {
		for i, row := range rows {
			sum += float64(y[i] * portable.Dot(row, x))
		}
		if c.name == noisySizes {
			sum += float64(circlingDose * random.Normal())
		}
		return sum
	}
}

// play returns the last distance, and the values spent. rate is that of optimistic GDA.
func (t *trial) play(c circling, method string, rate float64, seed uint64, visit func(x, y []float64)) (float64, int) {
	random, spent, distance := rng.New(seed), 0, 1.0
	objective := c.objective(random)
	f := func(x, y []float64) float64 {
		spent++
		return objective(x, y)
	}
	start := make([]float64, 2*c.n)
	random.Direction(start)
	x, y := start[:c.n], start[c.n:]
	over := func(x, y []float64) bool {
		visit(x, y)
		distance = math.Sqrt(portable.Dot(x, x) + portable.Dot(y, y))
		return distance < Near && c.name != noisySizes || !(distance < Far) || t.ctx.Err() != nil
	}
	over(x, y)
	if method == ogda {
		c.optimisticGDA(f, start, rate, func() bool { return over(x, y) })
		return distance, spent
	}
	game := solver.Game{Func: f}
	if c.name == noisySizes {
		game = solver.Game{Sample: func(x, y []float64, _ uint64) float64 { return f(x, y) }}
	}
	_, _ = solver.MinMax(t.ctx, game, x, y, solver.GameSettings{ // only the context can fail it
		Variant: variantOf[method], Budget: c.budget, Seed: seed, Callback: func(s solver.State) bool {
			return over(s.X, s.Y)
		},
	})
	return distance, spent
}

// optimisticGDA steps along twice the gradient minus the last one. Under noise its rate falls to zero.
// It takes a forward difference along every axis. With one random direction in an epoch, the two
// estimates have little in common, and it hardly converges.
func (c circling) optimisticGDA(f func(x, y []float64) float64, z []float64, rate float64, over func() bool) {
	radius := 1e-6
	if c.name == noisySizes { // a wide difference is exact on a bilinear game
		radius = 1
	}
	x, y := z[:c.n], z[c.n:]
	now, last, epochs := make([]float64, len(z)), make([]float64, len(z)), c.budget/(len(z)+1)
	for epoch := 0; epoch < epochs && (epoch == 0 || !over()); epoch++ {
		centre := f(x, y)
		for i, kept := range z {
			z[i] += radius
			now[i] = (f(x, y) - centre) / radius
			z[i] = kept
		}
		portable.AddScaled(last, -2, now)
		step := rate
		if c.name == noisySizes {
			step *= 1 - float64(epoch)/float64(epochs)
		}
		portable.AddScaled(x, step, last[:c.n])
		portable.AddScaled(y, -step, last[c.n:])
		now, last = last, now
	}
}

// tunedRate returns the best rate of optimistic GDA on another draw of the game.
func (t *trial) tunedRate(c circling) (best float64) {
	seed, least := t.random.Uint64(), []float64{math.Inf(1), 0}
	for _, rate := range []float64{1.6, 1, 0.55, 0.4, 0.25, 0.1} {
		distance, spent := t.play(c, ogda, rate, seed, func(_, _ []float64) {})
		if c.name != noisySizes {
			distance = max(distance, Near)
		}
		if score := []float64{distance, float64(spent)}; distance < math.Inf(1) && slices.Compare(score, least) < 0 {
			best, least = rate, score
		}
	}
	return best
}

// measureVariant records a path, or for each size the values until the distance is 10⁻³, or under noise
// the last distance.
func measureVariant(t *trial) error {
	const valuesPerReplicate = 100 // so that the budget is 10⁵, and shrinks with the rest of a quick run
	const mostPoints = 150
	name, method, _ := strings.Cut(t.variant, "-")
	sizes := []int{2, 8, 32}
	if name == plane || name == dirac {
		sizes = []int{1}
	}
	for _, n := range slices.DeleteFunc(sizes, func(n int) bool { return n > t.Dimension }) {
		c, rate := circling{name, n, valuesPerReplicate * t.Replicates}, 0.0
		if method == ogda {
			rate = t.tunedRate(c)
		}
		distance, spent := t.play(c, method, rate, rng.At(t.shared, n), func(x, y []float64) {
			if n == 1 && len(t.curve) < mostPoints {
				t.record(x[0], y[0], math.NaN(), 0)
			}
		})
		t.value, t.evaluations = distance, t.evaluations+spent
		switch {
		case name == noisySizes:
			t.record(float64(n), min(distance, Far), math.NaN(), spent)
		case name == exactSizes && distance < Near:
			t.record(float64(n), float64(spent), math.NaN(), spent)
		}
	}
	return t.ctx.Err()
}
