// Benchmark compares min-max solvers on test problems whose answers are known.
// It is not in the paper.
//
//	go run ./experiments/benchmark
package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

func main() { harness.Main(defaults()) }

// settings is everything that the experiment depends on.
type settings struct {
	Methods []string
	Seeds   int
	Budgets []float64
	// Noise is the standard deviation of each value's error in the noisy runs, as a
	// share of the spread of the problem's values. Those runs have at most NoisySeeds seeds.
	Noise      float64
	NoisySeeds int

	// Candidate is the place, from 0, of the candidate that each method runs with.
	// The first is the one that tuning chose.
	Candidate int `json:",omitzero"`
	// These replace single settings of ds, zo-gda and nested, unless they are zero.
	Forcing, Rate, Inner float64 `json:",omitzero"`
	MaxUpdates           int     `json:",omitzero"`
	// Chosen records the settings in use.
	Chosen map[string]json.RawMessage `json:",omitzero"`
}

func defaults() *settings {
	return &settings{
		Methods: methods.Joining("benchmark", methods.Values), Seeds: 5,
		Budgets: []float64{50, 100, 300, 1e3, 1e4, 1e5}, Noise: 0.01, NoisySeeds: 3,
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
	f.Choices(&s.Methods, "methods", methods.Offering(methods.Values), "methods to run")
	f.Count(&s.Seeds, "seeds", 1, "seeds")
	f.Numbers(&s.Budgets, "budgets", "budgets, in evaluations")
	f.Number(&s.Noise, "noise", "noise in the noisy runs, as a share of the spread of a problem's values")
	f.Count(&s.NoisySeeds, "noisy-seeds", 1, "seeds of the noisy runs, at most")
	f.Under(cli.Method)
	f.Count(&s.Candidate, "candidate", 0,
		"the candidate, from 0, that each method runs with; for tuning, with another -seed")
	f.Number(&s.Forcing, "forcing", "forcing constant of ds for x (default: as tuned)")
	f.Count(&s.MaxUpdates, "max-updates", 1, "polls for y in an epoch of ds (default: as tuned)")
	f.Number(&s.Rate, "lr", "first learning rate of zo-gda (default: as tuned)")
	f.Number(&s.Inner, "inner", "inner budget of nested, in roots of the whole budget (default: as tuned)")
}

// Layout implements harness.Experiment.
func (*settings) Layout() harness.Layout {
	keys := []string{"problem", "method", "budget", "seed"}
	columns := []string{"status", "regret", "evaluations"}
	return harness.Layout{
		Name:    "benchmark",
		Purpose: "Compares min-max solvers on test problems whose answers are known.",
		Example: "-only problem=filter8 -budgets 300,1000",
		Tables: []harness.Schema{
			{Name: "runs", Keys: keys, Columns: columns},
			{Name: "curves", Keys: keys, Columns: []string{"evaluations", "regret"}},
			{Name: "noisy", Keys: []string{"problem", "method", "noise", "budget", "seed"}, Later: columns},
		},
	}
}

// choose returns a method's settings, which serve for all problems. One that has only one candidate keeps it.
func (s *settings) choose(name string, noise methods.Noise) (methods.Solver, error) {
	candidates := methods.Named(name).Candidates(methods.Traits{Noise: noise})
	chosen := candidates[0]
	switch {
	case s.Candidate < len(candidates):
		chosen = candidates[s.Candidate]
	case len(candidates) > 1 || len(s.Methods) == 1:
		return nil, fmt.Errorf("-candidate is %d, but %s has %d; give one from 0 to %d",
			s.Candidate, name, len(candidates), len(candidates)-1)
	}
	switch c := chosen.(type) {
	case *methods.DirectSearch:
		c.Min.Forcing = cmp.Or(s.Forcing, c.Min.Forcing)
		c.Max.Polls = cmp.Or(s.MaxUpdates, c.Max.Polls)
	case *methods.ZerothOrder:
		c.Min.Rate = cmp.Or(s.Rate, c.Min.Rate)
		c.Max.Rate = cmp.Or(s.Rate, c.Max.Rate)
	case *methods.Nested:
		c.Inner = cmp.Or(s.Inner, c.Inner)
	}
	if noise != methods.Exact {
		name += " under noise"
	}
	s.Chosen[name] = json.RawMessage(methods.Encode(chosen))
	return chosen, nil
}

// Plan implements harness.Experiment.
func (s *settings) Plan(base uint64, _ io.Writer) (runs []harness.Run, _ error) {
	for _, budget := range s.Budgets {
		if budget < 10 || budget > 1e9 || budget != math.Floor(budget) {
			return nil, fmt.Errorf("-budgets has %v; give whole numbers from 10 to 1e9", budget)
		}
	}
	s.Chosen = map[string]json.RawMessage{}
	add := func(t trial, seeds int, key ...string) {
		recipe := fmt.Sprintf("%d %s %t", base, methods.Encode(t.settings), t.traced)
		for i := range seeds {
			t := t
			// All methods and budgets share the start of a problem and seed.
			t.seed = rng.Derive(base, t.name, results.Int(i))
			runs = append(runs, harness.Run{
				Table:  t.table(),
				Key:    slices.Concat(key, harness.Key{"budget", results.Int(t.budget), "seed", results.Int(i)}),
				Recipe: recipe, Cost: float64(3000+t.budget) / 1e7, Do: t.run,
			})
		}
	}
	for _, p := range problems() {
		for _, name := range s.Methods {
			exact, exactErr := s.choose(name, methods.Exact)
			noisy, noisyErr := s.choose(name, methods.PerCall)
			if err := cmp.Or(exactErr, noisyErr); err != nil {
				return nil, err
			}
			for _, budget := range s.Budgets {
				t := trial{problem: p, settings: exact, budget: int(budget), traced: budget == slices.Max(s.Budgets)}
				add(t, s.Seeds, "problem", p.name, "method", name)
				t = trial{problem: p, settings: noisy, budget: int(budget), noise: s.Noise}
				add(t, min(s.Seeds, s.NoisySeeds), "problem", p.name, "method", name, "noise", results.Number(s.Noise))
			}
		}
	}
	return runs, nil
}
