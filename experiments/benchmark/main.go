// Benchmark compares min-max solvers on test problems whose answers are known.
// It is not in the paper.
//
//	go run ./experiments/benchmark
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { harness.Main(defaults()) }

// settings is everything that the experiment depends on.
type settings struct {
	study.Selection
	Seeds   int
	Budgets []float64
	// Noise is the standard deviation of each value's error in the noisy runs, as a
	// share of the spread of the problem's values. Those runs have at most NoisySeeds seeds.
	Noise      float64
	NoisySeeds int

	// Candidate, if set, is the place from 0 of the candidate that each method runs with, and not the tuned one.
	Candidate *int `json:",omitzero"`
	// These replace single settings of ds, zo-gda and nested, unless they are zero.
	Forcing, Rate, Inner float64 `json:",omitzero"`
	MaxUpdates           int     `json:",omitzero"`
	// Chosen records the settings in use.
	Chosen map[string]json.RawMessage `json:",omitzero"`
}

// mostSeeds keeps the results of all problems, methods and budgets within a small machine's memory.
const mostSeeds = 1000

func defaults() *settings {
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
	f.Count(&s.Seeds, "seeds", 1, "seeds")
	f.Limit("seeds", mostSeeds)
	f.Numbers(&s.Budgets, "budgets", "budgets, in evaluations")
	f.Number(&s.Noise, "noise", "noise in the noisy runs, as a share of the spread of a problem's values")
	f.Count(&s.NoisySeeds, "noisy-seeds", 1, "seeds of the noisy runs, at most")
	f.Under(cli.Method)
	f.EachIndex("candidate", "the candidate, from 0, that each method runs with (default: as tuned)",
		func(i int) { s.Candidate = &i })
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
			{Name: "noisy", Keys: []string{"problem", "method", "noise", "budget", "seed"}, Columns: columns, Since: 2},
			sizingSchema, saddleSchema,
		},
	}
}

// choose returns a method's settings, which serve for all problems. One that has only one candidate keeps it.
func (s *settings) choose(name string, noise methods.Noise) (methods.Solver, error) {
	m, traits := s.Named(name), methods.Traits{Noise: noise}
	if s.Declares(m) && s.Candidate == nil {
		effort := study.BenchmarkEffort
		effort.Budget = min(effort.Budget, int(slices.Max(s.Budgets)))
		return s.Tune(effort.BenchmarkProblem(m, noise), m.Candidates(traits), fmt.Sprint(effort)), nil
	}
	key := tuning.Key{Problem: benchmark.TuningProblem(noise), Method: name}
	chosen, _, err := tuning.Committed("benchmark").Choose(key, tuning.BestLoss, m, traits)
	if err != nil {
		return nil, err
	}
	if candidates := m.Candidates(traits); s.Candidate != nil && len(candidates) > 1 {
		chosen = candidates[*s.Candidate]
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
	for _, name := range s.Methods {
		count := len(s.Named(name).Candidates(methods.Traits{}))
		if s.Candidate != nil && *s.Candidate >= count && (count > 1 || len(s.Methods) == 1) {
			return fmt.Errorf("-candidate is %d, but %s has %d; give one from 0 to %d",
				*s.Candidate, name, count, count-1)
		}
	}
	return nil
}

// Plan implements harness.Experiment.
func (s *settings) Plan(base uint64, _ io.Writer) (runs []harness.Run, _ error) {
	s.Chosen = map[string]json.RawMessage{}
	seeds := study.Numbered("seed", s.Seeds)
	for _, p := range benchmark.Problems() {
		for _, name := range s.Methods {
			exact, exactErr := s.choose(name, methods.Exact)
			noisy, noisyErr := s.choose(name, methods.PerCall)
			if err := cmp.Or(exactErr, noisyErr); err != nil {
				return nil, err
			}
			for _, budget := range s.Budgets {
				t := benchmark.Trial{Problem: p, Budget: int(budget)}
				if budget == slices.Max(s.Budgets) {
					t.Marks = marks(t.Budget)
				}
				runs = append(runs, seedsOf(base, seeds, t, name, exact))
				t.Marks, t.Noise = nil, s.Noise
				runs = append(runs, seedsOf(base, seeds[:min(s.Seeds, s.NoisySeeds)], t, name, noisy))
			}
		}
	}
	return slices.Concat(runs, s.sizingRuns(base), s.saddleRuns(base)), nil
}

// marks returns the evaluations at which a curve has a point.
func marks(budget int) []int {
	const perDecade, first = 2, 100
	return slices.DeleteFunc(methods.Thin(budget, perDecade), func(n int) bool { return n < min(first, budget) })
}

func seedsOf(base uint64, seeds []harness.Key, t benchmark.Trial, method string, chosen methods.Solver) harness.Run {
	series := study.Series{Table: "runs", Key: harness.Key{"problem", t.Name, "method", method}, Seeds: seeds}
	if t.Noise > 0 {
		series.Table, series.Key = "noisy", append(series.Key, "noise", results.Number(t.Noise))
	}
	series.Key = append(series.Key, "budget", results.Int(t.Budget))
	if tuned, ok := chosen.(*study.Tuned); ok {
		series.Tuning = &tuned.Tuning
	}
	recipe := fmt.Sprintf("%d %s %t", base, methods.Encode(chosen), t.Marks != nil)
	return series.Plan(recipe, seconds(t.Budget),
		func(ctx context.Context, i int, _ harness.Key) (harness.Rows, error) {
			own := t
			own.Seed = t.SeedOf(base, i)
			o, err := own.Run(ctx, chosen)
			rows := harness.Rows{series.Table: {{harness.Status(o.Diverged), results.Number(o.Regret),
				results.Int(o.Evaluations)}}}
			for k, regret := range o.Curve {
				rows.Add("curves", results.Int(t.Marks[k]), results.Short(regret))
			}
			return rows, err
		})
}

// seconds guesses the time of a run.
func seconds(budget int) float64 {
	const setUp, perSecond = 3000, 1e7 // in evaluations
	return float64(setUp+budget) / perSecond
}
