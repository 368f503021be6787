package categorical

import (
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/results"
)

// mixture is a mixture of products: a latent-class model.
type mixture struct {
	sizes   []int
	weights []float64
	// chances has, for each class and column, the probability of each category.
	chances [][][]float64
}

// newMixture returns classes of equal weight, in which the logarithms of the chances have some deviation.
func newMixture(classes int, sizes []int, deviation float64, random *rng.Source) mixture {
	m := mixture{sizes: sizes, weights: slices.Repeat([]float64{1 / float64(classes)}, classes)}
	for range classes {
		var columns [][]float64
		for _, size := range sizes {
			chances := make([]float64, size)
			for k := range chances {
				chances[k] = portable.Exp(deviation * random.Normal())
			}
			columns = append(columns, normalised(chances))
		}
		m.chances = append(m.chances, columns)
	}
	return m
}

// normalised scales some weights so that they sum to 1, and returns them.
func normalised(weights []float64) []float64 {
	portable.Scale(weights, 1/(stats.Mean(weights)*float64(len(weights))))
	return weights
}

func pick(chances []float64, random *rng.Source) (k int) {
	for left := random.Float64() - chances[0]; left >= 0 && k+1 < len(chances); left -= chances[k] {
		k++
	}
	return k
}

func (m mixture) sample(rows int, random *rng.Source) Table {
	t := Table{Sizes: m.sizes}
	for range rows {
		for _, chances := range m.chances[pick(m.weights, random)] {
			t.Cells = append(t.Cells, uint8(pick(chances, random)))
		}
	}
	return t
}

// MixtureCategories is the number of categories of each variable in a drawn mixture.
const MixtureCategories = 8

// mixtureRows is the number of rows that are drawn from a mixture.
const mixtureRows = 8000

// mixtureOfProducts draws seven products, as the paper's ring has.
func mixtureOfProducts(variables int, random *rng.Source) mixture {
	const products, deviation = 7, 2 // at which a product has two or three likely categories
	return newMixture(products, slices.Repeat([]int{MixtureCategories}, variables), deviation, random)
}

// skew makes the mixture more like a real table: one class has half the rows, and hardly varies.
func (m mixture) skew() {
	m.weights[0] *= float64(len(m.weights) - 1)
	normalised(m.weights)
	for _, chances := range m.chances[0] {
		for k, chance := range chances {
			chances[k] = chance * chance * chance
		}
		normalised(chances)
	}
}

// fit finds a latent-class model by the EM algorithm.
func fit(ctx context.Context, t Table, classes int, random *rng.Source) mixture {
	const iterations, mostRows, firstDeviation = 200, 20_000, 0.5
	m := newMixture(classes, t.Sizes, firstDeviation, random)
	if classes == 1 {
		return m.improved(t)
	}
	for i := 0; i < iterations && ctx.Err() == nil; i++ {
		m = m.improved(t.first(mostRows))
	}
	return m
}

// improved is one step of EM.
func (m mixture) improved(t Table) mixture {
	const prior = 1e-6 // rows in each cell, which keep a class that has lost all its rows finite
	counts := newMixture(len(m.weights), m.sizes, 0, rng.New(0))
	portable.Scale(counts.weights, prior)
	for _, columns := range counts.chances {
		for _, column := range columns {
			portable.Scale(column, prior)
		}
	}
	posterior := make([]float64, len(m.weights))
	for i := range t.Len() {
		copy(posterior, m.weights)
		for c, k := range t.Row(i) {
			for class := range posterior {
				posterior[class] *= m.chances[class][c][k]
			}
			normalised(posterior) // at every column, so that the product of many cannot underflow
		}
		for class, p := range posterior {
			counts.weights[class] += p
			for c, k := range t.Row(i) {
				counts.chances[class][c][k] += p
			}
		}
	}
	normalised(counts.weights)
	for _, columns := range counts.chances {
		for _, column := range columns {
			normalised(column)
		}
	}
	return counts
}

// Control plays no game, and shows what a distance is worth. It fits a latent-class model with the game's Classes,
// which with one class is independent columns. With none, it gives the training rows themselves.
type Control struct{ Game }

// Play implements game.Game.
func (c Control) Play(ctx context.Context, _ methods.Solver, run game.Run) (results.Rows, error) {
	train, heldOut := c.split(run.Seed, run.Key.Get("seed"))
	o := outcome{generated: train}
	if c.Classes > 0 {
		random := rng.New(rng.Derive(run.Seed, "control", run.Key.Get("seed")))
		o.generated = fit(ctx, train, c.Classes, random).sample(c.Samples, random)
		for _, size := range train.Sizes {
			o.parameters += c.Classes * size
		}
	}
	return c.rows(o, train, heldOut), ctx.Err()
}
