package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/study/classification"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// classifierTuning scores candidates on validation folds.
type classifierTuning struct {
	classification.Settings
	// scored, if set, is the validation folds that score a candidate.
	scored       int
	convex, grid bool
}

func newClassifier() subcommand {
	return &classifierTuning{Settings: classification.Defaults("replication")}
}

func (c *classifierTuning) flags(f *cli.Flags) {
	f.Count(&c.scored, "scored-folds", 1,
		"validation folds that score each candidate (default 5, or 2 in side studies)")
	f.BoolVar(&c.convex, "convex", false, "tune the game whose optimum is known, and nothing else")
	f.BoolVar(&c.grid, "readings", false, "tune the sample of the grid of configurations, and nothing else")
	c.Flags(f)
}

func (c *classifierTuning) check([]string) error { return cmp.Or(c.CheckSingle(), c.Check()) }

func (c *classifierTuning) games(opened classification.Study) (games []classifier.Game) {
	switch {
	case c.convex:
		return []classifier.Game{opened.Middle(classifier.Convex)}
	case c.grid:
		for _, point := range classification.Sample() {
			games = append(games, opened.Game(point.Configuration(), point.Lambda))
		}
		return games
	}
	for _, configuration := range c.Configurations() {
		games = append(games, opened.Games(configuration)...)
	}
	return games
}

func (c *classifierTuning) tune(ctx context.Context, o options) ([]byte, error) {
	opened, err := c.Open(o.Runner.Log)
	if err != nil {
		return nil, err
	}
	var problems []tuning.Problem
	for _, m := range c.All() {
		for _, g := range c.games(opened) {
			p := opened.Problem(g, m)
			p.Trials = cmp.Or(c.scored, p.Trials)
			// A method that joins robust plays at every λ there.
			joins := len(m.Only) == 0 || slices.Contains(m.Only, "robust")
			if c.grid && slices.Contains(classification.Contenders, m.Name) || !c.grid &&
				(joins || opened.Plays(g, m)) {
				problems = append(problems, p)
			}
		}
	}
	return o.table(ctx, problems)
}
