package main

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/custom"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// This file is the runs on the user's games.

// surface is the name of a planar game's values on a grid: of their table, and in place of a method.
const surface = "surface"

func (s *settings) designGames() (study.Design, error) {
	var games []custom.Game
	for _, name := range slices.Sorted(maps.Keys(s.Games)) {
		g, err := custom.Open(context.Background(), name, s.Games[name], s.Patience)
		if err == nil && s.Methods != nil {
			err = s.checkNeeds(g)
		}
		if err != nil {
			return study.Design{}, fmt.Errorf("-game %s: %w", name, err)
		}
		g.Budget = s.largestBudget()
		games = append(games, g)
	}
	return study.Design{
		Tables: []plan.Table{
			{Name: results.Own, Keys: keys, Columns: custom.Columns},
			{Name: "curves", Keys: keys, Columns: custom.CurveColumns},
			{Name: "paths", Keys: keys, Columns: custom.PathColumns},
			{Name: surface, Keys: keys[:2], Columns: custom.SurfaceColumns},
		},
		Tuning: s.OwnTuning(), Always: []string{surface},
		Series: func(choices tuning.Choices) (all []study.Series) {
			for _, g := range games {
				all = append(all, s.onGame(g, choices)...)
			}
			return all
		},
	}, nil
}

// onGame returns the series of each method whose needs a game meets.
func (s *settings) onGame(g custom.Game, choices tuning.Choices) (all []study.Series) {
	// Two methods differ from others only on a network.
	usual := slices.DeleteFunc(methods.Offering(methods.Values, methods.Gradients), func(name string) bool {
		return name == methods.DSDense || name == methods.EqualGDA
	})
	for _, m := range s.AllOr(usual) {
		if lacks(g, m) != "" {
			continue
		}
		series := study.Series{
			Table: results.Own, Key: plan.Key{"problem", g.Name, "method", m.Name}, Over: s.axes(s.Seeds), Game: g,
		}
		all = append(all, s.tuned(series, tuning.NewProblem(g.Name, m, g, study.TuningSeeds), choices))
	}
	if g.Planar {
		key := plan.Key{"problem", g.Name, "method", surface}
		all = append(all, study.Series{Table: surface, Key: key, Game: custom.Surface{Game: g}})
	}
	return all
}

// lacks returns what a method needs and a game does not have, if there is anything.
func lacks(g custom.Game, m methods.Method) string {
	switch {
	case m.Needs == methods.Gradients && m.Role != methods.User && !g.Gradients:
		return "gradients"
	case m.Boxed && !g.Boxed:
		return "both bounds on every variable"
	}
	return ""
}

// checkNeeds refuses a method that -methods has named, and that cannot play.
func (s *settings) checkNeeds(g custom.Game) error {
	for _, m := range s.All() {
		if need := lacks(g, m); need != "" {
			return fmt.Errorf("%s needs %s; add them, or leave it out of -methods", m.Name, need)
		}
	}
	return nil
}
