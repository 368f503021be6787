package classifier

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/sjwhitworth/golearn/base"
	"github.com/sjwhitworth/golearn/trees"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/features"
	"github.com/dsminmax/dsminmax/internal/numeric/lbfgs"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Logistic is logistic regression on the folds of a game. It plays no game, and shows what an error is worth.
type Logistic struct{ Game }

// Play implements game.Game.
func (l Logistic) Play(ctx context.Context, _ methods.Solver, run game.Run) (results.Rows, error) {
	return l.refer(ctx, run, logistic)
}

// CART is a decision tree, for the same purpose. Its time grows as the square of the rows, so it takes only some.
type CART struct {
	Game
	Depth, Rows int
}

// Play implements game.Game.
func (c CART) Play(ctx context.Context, _ methods.Solver, run game.Run) (results.Rows, error) {
	return c.refer(ctx, run, c.grow)
}

type learner func(context.Context, Task) (Outcome, error)

func (g Game) refer(ctx context.Context, run game.Run, learn learner) (results.Rows, error) {
	k, err := g.taskOf(run)
	if err != nil {
		return nil, err
	}
	o, err := learn(ctx, k)
	return k.rows(o), err
}

// logistic minimises Σ lossᵢ + ‖w‖²/2, scikit-learn's default. It searches in
// standardised coordinates, which leaves the minimum where it is.
func logistic(ctx context.Context, k Task) (Outcome, error) {
	m := features.MomentsOf(k.Train.Rows)
	for c, d := range m.Deviation { // the penalty curves the objective too
		m.Deviation[c] = math.Sqrt(portable.Square(d) + 1/float64(len(k.Train.Rows)))
	}
	train, test := m.Impute(k.Train.Rows), m.Impute(k.Test.Rows)
	m.Standard().Apply(train)
	m.Standard().Apply(test)
	logit := func(w, row []float64) float64 { return w[0] + portable.Dot(w[1:], row) }
	objective := func(grad, w []float64) (value float64) {
		clear(grad)
		for c, d := range m.Deviation {
			value += float64(portable.Square(w[c+1]/d) / 2)
			grad[c+1] = w[c+1] / (d * d)
		}
		for i, row := range train {
			z, sign := logit(w, row), 1.0
			if k.Train.Positive[i] {
				z, sign = -z, -1
			}
			loss := max(z, 0) + portable.Log(1+portable.Exp(-math.Abs(z)))
			slope := float64(sign * portable.Exp(z-loss))
			value, grad[0] = value+loss, grad[0]+slope
			portable.AddScaled(grad[1:], slope, row)
		}
		return value
	}
	w := lbfgs.Minimize(ctx, objective, len(m.Mean)+1, 1e-7*float64(len(train)))
	score := func(rows [][]float64) (logits []float64) {
		for _, row := range rows {
			logits = append(logits, logit(w, row))
		}
		return logits
	}
	return referenceOutcome(k, score(train), score(test)), ctx.Err()
}

// grow fits golearn's tree.
func (c CART) grow(_ context.Context, k Task) (Outcome, error) {
	order := make([]int, len(k.Train.Rows))
	for i := range order {
		order[i] = i
	}
	rng.New(k.Seed).Shuffle(order)
	var used Sample
	for _, i := range order[:min(len(order), c.Rows)] {
		used.Rows = append(used.Rows, k.Train.Rows[i])
		used.Positive = append(used.Positive, k.Train.Positive[i])
	}
	grid, err := instances(used)
	if err != nil {
		return Outcome{}, err
	}
	tree := trees.NewDecisionTreeClassifier("gini", int64(c.Depth), []int64{0, 1})
	if err := tree.Fit(grid); err != nil {
		return Outcome{}, fmt.Errorf("CART: %w", err)
	}
	var scores [2][]float64 // ±1, since the tree gives only a class
	for i, part := range []Sample{k.Train, k.Test} {
		grid, err = instances(part)
		if err != nil {
			return Outcome{}, err
		}
		for _, class := range tree.Predict(grid) {
			scores[i] = append(scores[i], float64(2*class-1))
		}
	}
	return referenceOutcome(k, scores[0], scores[1]), nil
}

// instances returns a sample in golearn's form, with the class last.
func instances(s Sample) (*base.DenseInstances, error) {
	grid := base.NewDenseInstances()
	width := len(s.Rows[0])
	var specs []base.AttributeSpec
	for c := range width + 1 {
		specs = append(specs, grid.AddAttribute(base.NewFloatAttribute(strconv.Itoa(c))))
	}
	if err := errors.Join(grid.AddClassAttribute(specs[width].GetAttribute()), grid.Extend(len(s.Rows))); err != nil {
		return nil, err
	}
	for i, row := range s.Rows {
		for c, v := range row {
			grid.Set(specs[c], i, base.PackFloatToBytes(v))
		}
		if s.Positive[i] {
			grid.Set(specs[width], i, base.PackFloatToBytes(1))
		}
	}
	return grid, nil
}
