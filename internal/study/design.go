// Package study turns an experiment's settings into series of runs. This package has what all
// experiments share, and those below it what the classifier's and the GANs' do.
package study

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/runner"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// Design is an experiment before tuning.
type Design struct {
	Data   plan.Data
	Tables []plan.Table
	// Series lists the runs, given the choices that tuning has made so far. It must change nothing.
	Series func(tuning.Choices) []Series
	// Tuning is the user's own table, if there is one.
	Tuning tuning.Table
	// TunedColumn, if set, is a key column whose values depend on those choices.
	TunedColumn string
	// Always names the controls that a page needs. They run whatever -only says of the method.
	Always []string
	// Export, if set, returns further files that need the data as well as the tables.
	Export func(seed uint64, runs results.Table) (files.Set, error)
}

// Series is the runs of one method in one game.
type Series struct {
	// Table has a row for each run.
	Table string
	// Key tells the series from the others, and Over its runs from each other.
	Key  plan.Key
	Over []plan.Axis
	// Paper and Tuned are as in plan.Series.
	Paper, Tuned bool
	Game         game.Game
	Solver       methods.Solver
	// Problem, if set, is the choice that the series depends on.
	Problem *tuning.Problem
	// Size, if set, is about proportional to the time of a run, among those of one method.
	Size float64
}

// MostSeeds limits the flags that count seeds or replications, whose results are all held in memory.
const MostSeeds = 10_000

// Seeds returns the axes of a series that has so many seeds.
func Seeds(n int) []plan.Axis { return []plan.Axis{plan.Numbered("seed", n)} }

// Plain returns the series as the manifest stores it.
func (s Series) Plain() plan.Series {
	plain := plan.Series{Table: s.Table, Key: s.Key, Over: s.Over, Paper: s.Paper, Tuned: s.Tuned}
	plain.Game, _ = json.Marshal(s.Game) // a game is plain data
	if s.Solver != nil {
		plain.Hyperparameters = json.RawMessage(methods.Encode(s.Solver))
	}
	return plain
}

// Tasks returns a function that makes the task of each of the series's runs.
func (s Series) Tasks(seed uint64) func(plan.Key) runner.Task {
	identify := runner.Identify(s.Game, s.Solver)
	return func(key plan.Key) runner.Task {
		run := game.Run{Seed: seed, Key: key}
		return runner.Task{
			Name: key.String(), Kind: s.Kind(), Size: cmp.Or(s.Size, key.Number("budget"), 1),
			Identity: identify(s.Table, run),
			Do:       func(ctx context.Context) (results.Rows, error) { return s.Game.Play(ctx, s.Solver, run) },
		}
	}
}

// Kind is the same for the series of one method in one table. An experiment without methods has its first key column.
func (s Series) Kind() string { return s.Table + " " + cmp.Or(s.Key.Get("method"), s.Key[1]) }

// Problems returns those that some series depend on, each once.
func Problems(series []Series) (problems []tuning.Problem) {
	seen := map[tuning.Key]bool{}
	for _, s := range series {
		if s.Problem != nil && !seen[s.Problem.Key] {
			seen[s.Problem.Key] = true
			problems = append(problems, *s.Problem)
		}
	}
	return problems
}
