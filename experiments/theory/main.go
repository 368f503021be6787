// Theory runs the solver on functions with known constants, and draws what is
// measured beside what the paper proves. It makes Figure 3.
//
//	go run ./experiments/theory
package main

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
)

func main() { harness.Main(defaults()) }

// settings is what may be varied. The constants of the theorems are in functions.go.
type settings struct {
	Seeds int
	effort
}

// effort is the settings that a run depends on.
type effort struct {
	// Walks is the number of step-size walks for each seed, and Steps their length.
	Walks, Steps int
	// Replicates is the number of times that one iteration is repeated to estimate its expectation.
	Replicates int
	// Accuracies is the number of values of ε, each smaller than the last.
	Accuracies int
	// Dimension is the largest dimension.
	Dimension int
}

// mostDimension keeps a spanning set within memory.
const mostDimension = 100_000

func defaults() *settings {
	return &settings{
		Seeds: 10, effort: effort{Walks: 400, Steps: 1000, Replicates: 1000, Accuracies: 7, Dimension: 128},
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	*s = settings{Seeds: 2, effort: effort{Walks: 50, Steps: 200, Replicates: 50, Accuracies: 4, Dimension: 16}}
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	f.Count(&s.Seeds, "seeds", 1, "seeds")
	f.Limit("seeds", study.MostSeeds)
	f.Count(&s.Walks, "walks", 1, "step-size walks for each seed")
	f.Count(&s.Steps, "steps", 1, "steps in a walk")
	f.Count(&s.Replicates, "replicates", 2, "repeats of an iteration, for its expectation")
	f.Count(&s.Accuracies, "accuracies", 2, "values of ε, up to 7")
	f.Count(&s.Dimension, "dimension", 4, "variables, at most, in the study of dimension")
	f.Limit("dimension", mostDimension)
}

// Check implements harness.Experiment. Each flag checks itself.
func (*settings) Check() error { return nil }

// Layout implements harness.Experiment. What x and y are depends on the study;
// bound is what the paper proves of y, and value sums a run up. In the game,
// inner_accuracy is the largest gradient that y was left with, over what Theorem 7 allows.
func (*settings) Layout() harness.Layout {
	keys := []string{"study", "case", "seed"}
	return harness.Layout{
		Name:    "theory",
		Purpose: "Tests the paper's theorems on functions with known constants: the paper's Figure 3, and more.",
		Example: "-only study=walk",
		Tables: []harness.Schema{
			{
				Name: "runs", Keys: keys, Columns: []string{"status", "value", "evaluations"},
				Later: harness.Later{2: {"inner_accuracy"}},
			},
			{Name: "curves", Keys: keys, Columns: []string{"x", "y", "bound", "evaluations"}},
		},
	}
}

// topic is one kind of measurement. cost guesses the seconds of a run.
type topic struct {
	name    string
	cases   []string
	cost    float64
	measure func(t *trial) error
}

var studies = []topic{
	{"walk", []string{"0.6", "0.75", "0.9"}, 0.1, measureWalk},
	{"path", []string{"0.6"}, 0.001, measurePath},
	{"lyapunov", []string{noisy}, 0.05, measureLyapunov},
	{"unsuccessful", []string{noiseless, noisy}, 0.001, measureUnsuccessful},
	{"nonconvex", []string{noiseless, noisy}, 0.1, measureNonconvex},
	{"pl", []string{noiseless, noisy}, 0.001, measurePL},
	{"game", []string{noiseless}, 0.5, measureGame},
	{"stochastic", stochasticCases(), 0.2, measureStochastic},
	{"variants", variantCases(), 0.1, measureVariant},
	{"dimension", []string{"spanning", "random"}, 0.05, measureDimension},
	{"sampling", []string{"growing", "100", "10000"}, 0.05, measureSampling},
}

// trial is one run, and what it has recorded.
type trial struct {
	effort
	ctx     context.Context
	variant string // the case
	random  *rng.Source
	shared  uint64 // a seed that all cases of the study have

	value, inner float64
	evaluations  int
	curve        [][]string
}

func (t *trial) record(x, y, bound float64, evaluations int) {
	t.curve = append(t.curve,
		[]string{results.Short(x), results.Short(y), results.Short(bound), results.Int(evaluations)})
}

// Plan implements harness.Experiment.
func (s *settings) Plan(base uint64, _ io.Writer) ([]harness.Run, error) {
	if s.Accuracies > 7 {
		return nil, fmt.Errorf("-accuracies is %d; past 7 the sample sizes overflow, so give fewer", s.Accuracies)
	}
	var runs []harness.Run
	for _, st := range studies {
		for _, variant := range st.cases {
			series := study.Series{
				Table: "runs", Key: harness.Key{"study", st.name, "case", variant},
				Seeds: study.Numbered("seed", s.Seeds),
				Paper: st.name == "walk" || st.name == "path",
			}
			measure := func(ctx context.Context, i int, key harness.Key) (harness.Rows, error) {
				t := trial{
					effort: s.effort, ctx: ctx, variant: variant, inner: math.NaN(),
					random: rng.New(rng.Derive(base, key...)), shared: rng.Derive(base, st.name, results.Int(i)),
				}
				err := st.measure(&t)
				row := []string{harness.OK, results.Number(t.value), results.Int(t.evaluations), results.Short(t.inner)}
				return harness.Rows{"runs": {row}, "curves": t.curve}, err
			}
			runs = append(runs, series.Plan(fmt.Sprintf("%d %+v", base, s.effort), st.cost, measure))
		}
	}
	return runs, nil
}
