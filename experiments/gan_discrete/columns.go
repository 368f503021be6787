package main

import (
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/categorical"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// This file is the runs on tables: the user's, and the mixtures in the study of many variables.

// variablesTable has the runs of that study.
var variablesTable = plan.Table{
	Name: "variables", Keys: []string{"method", "variables", "seed"}, Columns: categorical.Columns,
}

// onTable returns the series of some methods and of the controls, after a change in their game.
func (s *settings) onTable(
	all []methods.Method, choices tuning.Choices, change func(*categorical.Game),
) (series []study.Series) {
	var g categorical.Game
	for _, m := range all {
		own := s.Series(ganstudy.Table, m, choices)
		g = own.Game.(categorical.Game)
		change(&g)
		own.Key, own.Game = plan.Key{"method", m.Name}, g
		series = append(series, own)
	}
	control := func(name string, classes int) study.Series {
		g := g
		g.Setup = categorical.Setup{Classes: classes}
		return study.Series{
			Table: results.Own, Key: plan.Key{"method", name}, Over: study.Seeds(s.Seeds),
			Game: categorical.Control{Game: g},
		}
	}
	return append(series,
		control(methods.LatentClasses, g.Classes), control(methods.Independent, 1), control(methods.TrainingRows, 0))
}

// manyVariables returns each method on mixtures of seven products, with more and more variables.
func (s *settings) manyVariables(choices tuning.Choices) (all []study.Series) {
	for _, n := range slices.Sorted(slices.Values(s.Variables)) {
		for _, series := range s.onTable(s.withoutControls(), choices,
			func(g *categorical.Game) { g.Variables = int(n) }) {
			series.Table, series.Over = variablesTable.Name, study.Seeds(s.VariableSeeds)
			series.Key, series.Size = series.Key.With("variables", results.Number(n)), n
			if series.Key.Get("method") != methods.TrainingRows {
				all = append(all, series)
			}
		}
	}
	return all
}

// withoutControls returns the methods to run on a table. The one with no poll runs only if -methods names it.
func (s *settings) withoutControls() []methods.Method {
	return s.AllOr([]string{methods.DS, methods.DSGuided, methods.GumbelSoftmax, methods.REINFORCE})
}

func (s *settings) designTable(log io.Writer) (study.Design, error) {
	rows, data, err := s.Read(log)
	keys := []string{"method", "seed"}
	tables := []plan.Table{
		{Name: results.Own, Keys: keys, Columns: categorical.Columns},
		{Name: "generated", Keys: keys, Columns: categorical.GeneratedColumns},
	}
	series := func(choices tuning.Choices) []study.Series {
		return s.onTable(s.withoutControls(), choices, func(g *categorical.Game) {
			g.Table, g.Checksum, g.Variables = rows, data.Checksum, 0
		})
	}
	return study.Design{Data: data, Tables: tables, Series: series, Always: controls}, err
}

// controls cost little, and a table's page needs them. So they run whatever -only says of the method.
var controls = []string{methods.LatentClasses, methods.Independent, methods.TrainingRows}
