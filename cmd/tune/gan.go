package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// ganGame has one candidate, a recipe, which the evolution strategy improves. Every method gets the same score.
type ganGame struct {
	checks      int
	share       float64
	from, setup string
}

// ganGenerations is the default, since a GAN has no list of candidates to choose from.
const ganGenerations = 10

func newGANGame() game { return &ganGame{checks: ganstudy.Checks, share: 1, setup: gan.Aided} }

func (g *ganGame) flags(f *cli.Flags) {
	f.Count(&g.checks, "checks", 0, "whole runs that score the first recipe and the last")
	f.Under(cli.Method)
	f.Number(&g.share, "share", "share of the recipe's epochs that a trial of the evolution strategy takes")
	f.StringVar(&g.setup, "setup", g.setup, "`name` of the set-up whose recipe to start from: printed or aided")
	f.StringVar(&g.from, "from", "", "`file` with a recipe to start from, in place of the committed one")
}

// Check implements game.
func (g *ganGame) Check() error {
	if g.setup != gan.Printed && g.setup != gan.Aided {
		return fmt.Errorf("-setup is %q; give printed or aided", g.setup)
	}
	return nil
}

// start returns the recipe to start from, and its key in the table.
func (g *ganGame) start(o options) (r gan.Recipe, key tuning.Key, err error) {
	offered := map[string][]methods.Oracle{
		ganstudy.Argmax: {methods.Values}, ganstudy.Sampled: {methods.Values, methods.Logits},
	}
	if g.setup == gan.Printed {
		offered[ganstudy.Narrow] = offered[ganstudy.Sampled]
		offered[ganstudy.Smooth] = offered[ganstudy.Argmax]
	}
	for _, target := range ganstudy.Targets {
		offered[target] = []methods.Oracle{methods.Values, methods.Gradients}
	}
	switch args := o.args; {
	case len(args) == 2 && slices.Contains(methods.Offering(offered[args[0]]...), args[1]):
		key = keyOf(ganstudy.RecipeName{Setup: g.setup, Problem: args[0], Method: args[1]})
		r = ganstudy.Tuned(g.setup, args[0], methods.Named(args[1]))
	case len(args) > 0 || g.from == "" || filepath.Ext(o.out) == ".csv":
		return r, key, usageError{errors.New("end with a problem (ring, spiral, grid, argmax, sampled or, " +
			"if printed, narrow or smooth) and a method that can play it, such as ring ds")}
	}
	if g.from == "" {
		return r, key, nil
	}
	r, err = ganstudy.ReadRecipe(g.from)
	if err != nil {
		return r, key, fmt.Errorf("-from: %w", err)
	}
	key.Method = r.Method
	return r, key, nil
}

func (g *ganGame) problems(o options) (tuning.Table, []tuning.Problem, error) {
	r, key, err := g.start(o)
	if err != nil {
		return tuning.Table{}, nil, err
	}
	if r.EpochCost == 0 {
		r.EpochCost = r.MeasureEpoch()
	}
	start := ganCandidate{
		Recipe: r, checks: g.checks, share: g.share, seed: rng.At(rng.Derive(o.Seed, "tuning"), r.Trials),
	}
	problem := tuning.Problem{Key: key, Candidates: []tuning.Candidate{start}, Runs: g.checks, Earlier: r.Trials}
	return committedRecipes(), []tuning.Problem{problem}, nil
}

func keyOf(name ganstudy.RecipeName) tuning.Key {
	return tuning.Key{Problem: name.Setup + " " + name.Problem, Method: name.Method}
}

// committedRecipes returns a table with a row for each recipe that is compiled in.
func committedRecipes() tuning.Table {
	var rows []tuning.Row
	for _, name := range ganstudy.RecipeNames() {
		r := ganstudy.Tuned(name.Setup, name.Problem, methods.Named(name.Method))
		rows = append(rows, tuning.Row{
			Key: keyOf(name), Score: tuning.Score{Loss: r.Loss, Objective: r.Hellinger},
			Settings: ganCandidate{Recipe: r}.Settings(), Chosen: [2]bool{tuning.BestLoss: true}, Runs: r.Trials,
		})
	}
	return tuning.NewTable(rows...)
}

// ganCandidate is a recipe. Its first runs are the checks, and the others take a share of its epochs.
type ganCandidate struct {
	gan.Recipe
	checks int
	share  float64
	seed   uint64
}

func (c ganCandidate) Settings() string {
	c.Trials, c.Loss, c.Hellinger = 0, 0, 0 // the table has them
	return c.String()
}

func (c ganCandidate) Try(ctx context.Context, run int) (tuning.Score, error) {
	if run >= c.checks {
		c.Game.Epochs = max(1, int(float64(c.Game.Epochs)*c.share))
	}
	return ganstudy.Score(ctx, c.Recipe, rng.At(c.seed, run))
}

// Scaled keeps the work of a run about the same, by its epochs. A recipe without aids gains none.
func (c ganCandidate) Scaled(next func() float64) tuning.Candidate {
	const roundTo = 100
	work := c.Seconds()
	c.Recipe = c.Clone()
	tuning.Scale(reflect.ValueOf(&c.Game.Open), next)
	if c.Game.Aids != gan.NoAids() {
		tuning.Scale(reflect.ValueOf(&c.Game.Aids), next)
	}
	tuning.Scale(reflect.ValueOf(c.Recipe.Settings), next)
	c.EpochCost = math.Ceil(10*c.MeasureEpoch()) / 10
	epochs := float64(c.Game.Epochs) * work / c.Seconds()
	c.Game.Epochs = roundTo * max(1, int(math.Round(epochs/roundTo)))
	return c
}

// recipeFile returns the chosen recipe of a table, with its scores.
func recipeFile(table tuning.Table, key tuning.Key) ([]byte, error) {
	row, _ := table.Chosen(key, tuning.BestLoss)
	var r gan.Recipe
	if err := json.Unmarshal([]byte(row.Settings), &r); err != nil {
		return nil, err
	}
	r.Trials = table.Trials(key)
	if !math.IsNaN(row.Loss) { // without checks there is no score
		r.Loss, r.Hellinger = row.Loss, row.Objective
	}
	return ganstudy.RecipeFile(r)
}
