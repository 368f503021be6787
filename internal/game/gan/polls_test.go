package gan

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/solver"
)

func dense(d solver.Direction, size int) []float64 {
	v := make([]float64, size)
	for _, part := range d.Parts {
		floats.AddScaled(v[part.Start:][:len(part.Values)], d.Scale, part.Values)
	}
	return v
}

func TestEachPairOfDirectionsIsOpposite(t *testing.T) {
	for _, game := range []func() (*networks, []float64, []float64){discrete, inClasses} {
		g, x, y := game()
		o := newOracle(g, x)
		mix := methods.Mix{Pairs: 3, Weight: []float64{1, 1, 1, 1, 1}, Scale: []float64{1, 1, 1, 1, 1}}
		sets := []solver.PollSet{o.Min(mix), o.Max(mix)}
		if g.Classes {
			sets[0] = o.guide(3)
		}
		o.MinLoss(x, y)
		for seed := range uint64(40) {
			at := [][]float64{x, y}[seed%2]
			for pair := range slices.Chunk(sets[seed%2].Draw(at, 1e-6, seed), 2) {
				first, second := dense(pair[0], len(at)), dense(pair[1], len(at))
				length := floats.Norm(first, 2)
				floats.Add(first, second)
				if !(floats.Norm(first, 2) < 1e-4*length) {
					t.Fatalf("seed %d: two directions of length %v add up to %v", seed, length, floats.Norm(first, 2))
				}
			}
		}
	}
}

// Without whitening, most directions would hardly change the outputs, and a few would change them much.
func TestWhitenedDirectionsChangeTheOutputAlike(t *testing.T) {
	g, x, y := gentle(func(s *Setup) { s.Width, s.Batch, s.WhitePolls = 12, 512, [2]float64{0, 1e-9} })
	o := newOracle(g, x)
	polls := o.Min(methods.Mix{Pairs: 1, Weight: []float64{0, 0, 1}, Scale: []float64{1, 1, 1}})
	o.MinLoss(x, y)
	for seed := range uint64(20) {
		v, squares := polls.Draw(x, 1, seed)[0].Parts[0].Values, 0.0
		for row := range g.rows {
			change := v[0]
			for unit, weight := range v[1:] {
				change += weight * float64(g.generated.Hidden(1).At(row, unit))
			}
			squares += change * change / float64(g.rows)
		}
		if math.Abs(squares-1) > 0.01 {
			t.Fatalf("seed %d: the output changes by %v in the mean square", seed, squares)
		}
	}
}
