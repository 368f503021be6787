package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
)

// settings is everything that the experiment depends on.
type settings struct {
	study.Selection
	Seeds   int
	Budgets []float64
	// Noise is the standard deviation of each value's error in the noisy runs, as a
	// fraction of the spread of the problem's values. Those runs have at most NoisySeeds seeds.
	Noise      float64
	NoisySeeds int
	// Candidate, if set, is the place from 0 of the candidate that each method runs with, and not the tuned one.
	Candidate *int `json:",omitzero"`
	// Games holds the command of each game of the user's. That of a game in Go is empty.
	Games map[string]string `json:",omitzero"`
}

// mostSeeds keeps the results of all problems, methods and budgets within a small machine's memory.
const mostSeeds = 1000

func defaults() harness.Experiment {
	return &settings{
		Selection: study.Select("benchmark", methods.Values), Seeds: 5,
		Budgets: []float64{50, 100, 300, 1e3, 1e4, 1e5}, Noise: benchmark.UsualNoise, NoisySeeds: 3,
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	s.Seeds = 2
	s.NoisySeeds = 2
	s.Budgets = []float64{20, 2000}
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	s.Selection.Flags(f)
	f.Func("game", "a game of your own in place of the problems, as `NAME=COMMAND`, or the NAME of one in Go",
		s.addGame)
	f.Count(&s.Seeds, "seeds", 1, "seeds")
	f.Limit("seeds", mostSeeds)
	f.Numbers(&s.Budgets, "budgets", "budgets, in evaluations")
	f.Number(&s.Noise, "noise", "noise in the noisy runs, as a fraction of the spread of a problem's values")
	f.Count(&s.NoisySeeds, "noisy-seeds", 1, "seeds of the noisy runs, at most")
	s.SearchFlags(f, "x", "y")
	f.EachIndex("candidate", "the candidate, from 0, that each method runs with (default: as tuned)",
		func(i int) { s.Candidate = &i })
	f.Number(&s.Overrides.Min.Rate, "lr", "first learning rate of both players in descent-ascent (default: as tuned)")
	f.Then("lr", func() { s.Overrides.Max.Rate = s.Overrides.Min.Rate })
	f.Number(&s.Overrides.Inner, "inner", "inner budget of nested, in roots of the whole budget (default: as tuned)")
	s.TuningFlag(f)
}

func (s *settings) addGame(text string) (err error) {
	name, command := text, ""
	if strings.ContainsAny(text, "= ") {
		name, command, err = study.SplitCommand(text)
	}
	if earlier, named := s.Games[name]; named && earlier != command {
		return fmt.Errorf("two games are named %s; give each a name of its own", name)
	}
	if s.Games == nil {
		s.Games = map[string]string{}
	}
	s.Games[name] = command
	s.Offer(methods.Values, methods.Gradients)
	return err
}

// Check implements harness.Experiment.
func (s *settings) Check() error {
	for _, budget := range s.Budgets {
		if budget < 10 || budget > 1e9 || budget != math.Floor(budget) {
			return fmt.Errorf("-budgets has %v; give whole numbers from 10 to 1e9", budget)
		}
	}
	if err := s.Selection.Check(); err != nil {
		return err
	}
	for _, m := range s.All() {
		count := len(m.Candidates(methods.Traits{Unit: s.Games != nil}))
		if s.Candidate != nil && *s.Candidate >= count && (count > 1 || len(s.All()) == 1) {
			return fmt.Errorf("-candidate is %d, but %s has %d; give one from 0 to %d", *s.Candidate, m.Name, count,
				count-1)
		}
	}
	return nil
}

func (s *settings) largestBudget() int { return int(slices.Max(s.Budgets)) }

// axes returns those of a series with every budget and so many seeds.
func (s *settings) axes(seeds int) []plan.Axis {
	budgets := plan.Axis{Column: "budget"}
	for _, budget := range s.Budgets {
		budgets.Values = append(budgets.Values, results.Int(int(budget)))
	}
	return append([]plan.Axis{budgets}, study.Seeds(seeds)...)
}
