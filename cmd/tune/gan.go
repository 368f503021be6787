package main

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// ganTuning improves a recipe by the evolution strategy. Every method gets the same score.
type ganTuning struct {
	ganstudy.Settings
	checks int
	share  float64

	problem string
	method  methods.Method
}

// tuningSamples are behind a trial's score.
const tuningSamples = 50_000

func newGAN() subcommand {
	all := study.Select("", methods.Values, methods.Gradients, methods.Logits, methods.Guidance)
	g := &ganTuning{Settings: ganstudy.Defaults(all), checks: ganstudy.Checks, share: 1}
	g.Samples = tuningSamples
	return g
}

func (g *ganTuning) flags(f *cli.Flags) {
	g.ExternalFlags(f)
	f.Count(&g.checks, "checks", 1, "whole runs that score the first recipe and the last")
	f.Under(cli.Method)
	f.Number(&g.share, "share", "fraction of the recipe's epochs that a trial of the evolution strategy takes")
	f.Func("from", "`file` with a recipe to start from, in place of the committed one", func(path string) error {
		r, err := ganstudy.ReadRecipe(path)
		g.Own = &r
		return err
	})
}

func (g *ganTuning) check(args []string) error {
	if g.Own != nil && len(args) == 0 {
		args = []string{g.Own.Problem, g.Own.Method}
	}
	if len(args) != 2 || ganstudy.Oracles(args[0]) == nil {
		return errors.New("end with a problem (ring, spiral, grid, wide, coordinates, narrow or table) and a method, " +
			"such as ring ds")
	}
	g.problem, g.Methods = args[0], args[1:]
	g.Offer(ganstudy.Oracles(g.problem)...)
	if err := g.CheckOn(g.problem); err != nil {
		return err
	}
	g.method = g.Among(args[1])[0]
	return nil
}

func (g *ganTuning) tune(ctx context.Context, o options) ([]byte, error) {
	recipe, _ := g.Recipe(g.problem, g.method)
	p, _ := g.Problem(g.problem, g.method) // it has been checked
	p.Trials = g.checks
	o.Seed = rng.At(o.Seed, recipe.Trials) // a recipe that is tuned further meets new seeds
	choices, err := o.Tune(ctx, []tuning.Problem{p})
	if err != nil {
		return nil, err
	}
	rows := choices[p.Key].Rows
	best, _ := rows.Chosen()
	trials := recipe.Trials + len(rows)*g.checks
	recipe = recipe.With(tuning.Candidate{Game: p.Game, Solver: choices[p.Key].Solver})
	if o.Generations > 0 {
		evolved, last, err := g.evolve(ctx, o, p, recipe)
		if err != nil {
			return nil, err
		}
		trials += tuning.TrialsPerGeneration*o.Generations + g.checks
		fmt.Fprintf(o.Runner.Log, "%s: the first recipe has %.4g, and the last %.4g\n", p.Key, best.Loss, last.Loss)
		if (tuning.Table{best, last}).Choose() == 1 {
			recipe, best = evolved, last
		}
	}
	if math.IsNaN(best.Loss) {
		return nil, errors.New("every candidate has failed or diverged")
	}
	recipe.Trials, recipe.Loss, recipe.Hellinger = trials, best.Loss, best.Objective
	return recipe.File()
}

// evolve returns the recipe at which the strategy ends, with its score in whole runs.
func (g *ganTuning) evolve(
	ctx context.Context, o options, p tuning.Problem, start ganstudy.Recipe,
) (evolved ganstudy.Recipe, _ tuning.Row, _ error) {
	shortened := g.Changes
	shortened.Share = g.share
	short, _ := start.Play(shortened) // it differs from the one that has been checked only in its length
	solver, _ := g.method.Decode(start.Settings)
	c, err := o.Evolve(ctx, p, tuning.Candidate{Game: short, Solver: solver}, o.Strategy)
	if err != nil {
		return evolved, tuning.Row{}, err
	}
	c.Game = ganstudy.AsLongAs(c.Game, p.Game)
	rows, err := o.Score(ctx, p, c)
	return start.With(c), append(rows, tuning.Row{})[0], err
}
