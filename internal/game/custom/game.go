// Package custom is a game of the user's, written in Go or run as a program. It offers values, and perhaps gradients.
package custom

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/solver"
)

// Game is such a game. A run has the key columns budget and seed.
type Game struct {
	Name string
	// Program stands for the command and its files, unless the game is written in Go.
	Program string `json:",omitzero"`
	// Boxed says that every variable has two bounds, and Planar that each player has one variable.
	Noisy, Gradients, Scored, Boxed, Planar bool
	// Spread divides the values that a method sees.
	Spread float64
	// Budget is that of the runs that record their course, and of a trial of tuning.
	Budget int `json:",omitzero"`

	source source
}

// The columns of a run's own row, of its curve, and of its path in a planar game.
var (
	Columns      = []string{"status", "score", "evaluations", "cost"}
	CurveColumns = []string{"cost", "score"}
	PathColumns  = []string{"x", "y"}
)

// Traits implements game.Tunable.
func (g Game) Traits() methods.Traits {
	if g.Noisy {
		return methods.Traits{Unit: true, Noise: methods.PerCall}
	}
	return methods.Traits{Unit: true}
}

// pathEpochs is the number of epochs that a path shows.
const pathEpochs = 150

// Play implements game.Game.
func (g Game) Play(ctx context.Context, solver methods.Solver, run game.Run) (results.Rows, error) {
	rows := results.Rows{}
	return rows, g.use(ctx, func(ctx context.Context, d Definition) error {
		s := newScaled(d, g.Spread)
		p := s.problem(run.Key.Int("budget"), rng.Derive(run.Seed, g.Name, run.Key.Get("seed")))
		var curve methods.Curve
		if p.Budget == g.Budget {
			const perDecade, first = 3, 10
			curve.Costs = slices.DeleteFunc(methods.Thin(p.Budget, perDecade), func(n int) bool { return n < first })
			curve.Record = func(cost int, at methods.Checkpoint) {
				rows.Add("curves", results.Int(cost), results.Short(s.score(ctx, at)))
			}
		}
		if p.Budget == g.Budget && g.Planar && run.Key.Int("seed") == 0 {
			p.EndEpoch = func(x, y []float64) {
				if len(rows["paths"]) <= pathEpochs {
					rows.Add("paths", results.Short(s.x.outer(x)[0]), results.Short(s.y.outer(y)[0]))
				}
			}
			p.EndEpoch(p.X.Start, p.Y.Start)
		}
		o, err := methods.Play(ctx, solver, p, curve)
		if err != nil {
			return err
		}
		rows.Add(results.Own, results.Status(o.Diverged), results.Number(s.score(ctx, o.Checkpoint)),
			results.Int(o.Evaluations()), results.Int(o.Cost()))
		return ctx.Err()
	})
}

// Trial implements game.Tunable.
func (g Game) Trial(ctx context.Context, solver methods.Solver, run game.Run) (game.Score, error) {
	score := game.Worst()
	err := g.use(ctx, func(ctx context.Context, d Definition) error {
		s := newScaled(d, g.Spread)
		p := s.problem(g.Budget, rng.Derive(run.Seed, g.Name, run.Key.Get("trial")))
		o, err := methods.Play(ctx, solver, p, methods.Curve{})
		if err == nil && !o.Diverged {
			score = game.Score{Loss: s.score(ctx, o.Checkpoint)}
		}
		return cmp.Or(err, ctx.Err())
	})
	return score, err
}

// score returns that of a method's point. One that is not finite is NaN, which counts as the worst.
func (s scaled) score(ctx context.Context, at methods.Checkpoint) (score float64) {
	if s.Score != nil {
		score = s.Score(s.x.outer(at.X), s.y.outer(at.Y))
	} else {
		score = s.spread * s.worstCase(ctx, at.X)
	}
	if !portable.Finite(score) {
		return math.NaN()
	}
	return score
}

// worstCase searches for the largest value at x. The search knows nothing of the method that has found x.
// Under noise it takes the mean over the same few seeds at every point.
func (s scaled) worstCase(ctx context.Context, x []float64) float64 {
	const starts, valuesPerVariable, mostValues, noisySeeds = 20, 100, 5000, 16
	seeds := uint32(1)
	if s.Noisy {
		seeds = noisySeeds
	}
	loss := func(y []float64) (mean float64) {
		for seed := range seeds {
			mean -= s.value(x, y, seed) / float64(seeds)
		}
		return mean
	}
	random, best, least := rng.New(0), s.y.Start, loss(s.y.Start)
	for range starts {
		y := s.y.draw(random)
		if v := loss(y); v < least || math.IsNaN(least) {
			best, least = y, v
		}
	}
	settings := solver.Settings{Budget: min(valuesPerVariable*len(best), mostValues)}
	settings.Search.Step = 0.1
	settings.Search.SearchStep = true
	r, err := solver.Minimize(ctx, solver.Problem{Func: loss, Bounds: s.y.Bounds}, best, settings)
	if err != nil {
		return math.NaN()
	}
	return -r.Value
}

// Surface plays no game. It records a planar game's values on a grid, so that paths can be drawn over them.
type Surface struct{ Game }

// SurfaceColumns are those of its one row. The cell values runs through y for each x, with spaces in between.
var SurfaceColumns = []string{"status", "x_low", "x_high", "y_low", "y_high", "values"}

// SurfaceCells is the number of cells along each axis.
const SurfaceCells = 40

// Play implements game.Game.
func (g Surface) Play(ctx context.Context, _ methods.Solver, _ game.Run) (results.Rows, error) {
	rows := results.Rows{}
	return rows, g.use(ctx, func(_ context.Context, d Definition) error {
		s, row := newScaled(d, 1), []string{results.OK}
		at := func(side scale, cell float64) []float64 {
			low, high := side.reach(0)
			return []float64{low + float64((high-low)*cell/SurfaceCells)}
		}
		for _, side := range []scale{s.x, s.y} {
			row = append(row, results.Number(side.outer(at(side, 0))[0]),
				results.Number(side.outer(at(side, SurfaceCells))[0]))
		}
		var values []string
		for i := range SurfaceCells * SurfaceCells {
			x, y := at(s.x, float64(i/SurfaceCells)+0.5), at(s.y, float64(i%SurfaceCells)+0.5)
			values = append(values, results.Short(s.value(x, y, 0)))
		}
		rows.Add(results.Own, append(row, strings.Join(values, " "))...)
		return nil
	})
}
