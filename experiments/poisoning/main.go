// Poisoning attacks a logistic regression through its training rows, by values alone.
// The paper leaves this for future work. The set-up is that of Liu et al., "Min-Max
// Optimization without Gradients" (ICML 2020).
//
//	go run ./experiments/poisoning
//	go run ./experiments/poisoning -data mine.csv -export poisoned
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

func main() { harness.Main(defaults()) }

// settings is everything that the experiment depends on.
type settings struct {
	Methods []string
	// Shares is the shares of the training rows that are poisoned.
	Shares        []float64
	Seeds, Budget int
	classifier.Source
	// Chosen records each method's settings, and Untuned the methods that have no tuning.
	Chosen  map[string]string `json:",omitzero"`
	Untuned []string          `json:",omitzero"`

	exportTo string
	examples *data.Table // the user's table, once it has been read
}

func defaults() *settings {
	return &settings{
		Methods: methods.Joining("poisoning", poisoning.Oracles...),
		Shares:  []float64{0.02, 0.05, poisoning.MainShare, 0.2}, Seeds: 5, Budget: poisoning.Budget,
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	s.Seeds = 2
	s.Budget = 3000
	s.Shares = []float64{0.05, poisoning.MainShare}
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	f.Choices(&s.Methods, "methods", methods.Offering(poisoning.Oracles...), "methods to run")
	f.Numbers(&s.Shares, "shares", "shares of the training rows to poison")
	f.Count(&s.Seeds, "seeds", 1, "seeds, each with a table or a split of its own")
	f.Under(cli.Method)
	f.Count(&s.Budget, "budget", poisoning.LeastBudget, "evaluations of each run")
	s.Source.Flags(f)
	f.Under(cli.Output)
	f.StringVar(&s.exportTo, "export", "",
		"`folder` to which to write each run's poisoned training rows, as METHOD_SHARE_SEED.csv")
}

// Layout implements harness.Experiment. The cell delta holds δ, with spaces between its entries.
func (*settings) Layout() harness.Layout {
	keys := []string{"method", "share", "seed"}
	return harness.Layout{
		Name:    "poisoning",
		Purpose: "Poisons the training rows of a logistic regression, by direct search and by its rivals.",
		Example: "-data mine.csv -export poisoned",
		Tables: []harness.Schema{
			{
				Name: "runs", Keys: keys,
				Columns: []string{
					"status", "evaluations", "loss", "accuracy", "cost", "clean_loss", "clean_accuracy", "delta",
				},
			},
			{Name: "curves", Keys: keys, Columns: []string{"cost", "loss", "accuracy"}},
		},
	}
}

// task returns table i: a synthetic one, or a split of the user's.
func (s *settings) task(base uint64, i int) (poisoning.Task, error) {
	switch {
	case s.examples != nil:
		return poisoning.FromTable(*s.examples, poisoning.Seed(base, i))
	case s.File != "":
		return poisoning.Task{}, errors.New("-export needs the table, which -replot does not read; " +
			"leave out -replot, and the stored runs are reused")
	}
	return poisoning.Synthetic(poisoning.Seed(base, i)), nil
}

// Plan implements harness.Experiment.
func (s *settings) Plan(base uint64, log io.Writer) (runs []harness.Run, _ error) {
	if s.Own() {
		examples, err := s.Read(log, classifier.Folding{Folds: poisoning.Parts})
		if err != nil {
			return nil, err
		}
		s.examples = &examples
	}
	tasks := make([]poisoning.Task, s.Seeds)
	for i := range tasks {
		var err error
		tasks[i], err = s.task(base, i)
		if err != nil {
			return nil, err
		}
	}
	for _, share := range s.Shares {
		if share > 1 || tasks[0].Poisoning(share).Poisoned == 0 {
			rows := len(tasks[0].Train.Rows)
			return nil, fmt.Errorf("-shares has %v, and there are %d training rows; give shares from %.2g to 1",
				share, rows, 1/float64(rows))
		}
	}
	s.Chosen = map[string]string{}
	s.Untuned = nil
	for _, name := range s.Methods {
		chosen, tuned, err := poisoning.Choose(name)
		if err != nil {
			return nil, err
		}
		s.Chosen[name] = methods.Encode(chosen)
		if !tuned {
			s.Untuned = append(s.Untuned, name)
		}
		for _, share := range s.Shares {
			for i, task := range tasks {
				attack := poisoning.Attack{
					Task: task.Poisoning(share), Budget: s.Budget, Seed: poisoning.Seed(base, i), Marks: s.marks(share),
				}
				runs = append(runs, harness.Run{
					Key:    harness.Key{"method", name, "share", results.Number(share), "seed", results.Int(i)},
					Recipe: fmt.Sprint(base, " ", s.Data.Checksum, " ", s.Budget, " ", s.Chosen[name], attack.Marks),
					Cost:   secondsPerCell * float64(s.Budget*len(task.Train.Rows)*task.Features()),
					Do:     func(ctx context.Context) (harness.Rows, error) { return run(ctx, attack, chosen) },
				})
			}
		}
	}
	return runs, nil
}

// secondsPerCell is about what an evaluation takes for each cell of the table.
const secondsPerCell = 1e-10

// mainShare is the share that has curves and verdicts: the nearest to that of Liu et al.
func (s *settings) mainShare() float64 {
	return s.Shares[classifier.Nearest(s.Shares, poisoning.MainShare)]
}

func (s *settings) marks(share float64) []int {
	const perDecade = 3
	if share != s.mainShare() {
		return nil
	}
	return slices.DeleteFunc(harness.Thin(s.Budget, perDecade), func(cost int) bool {
		return cost < poisoning.LeastBudget
	})
}

func run(ctx context.Context, attack poisoning.Attack, chosen methods.Solver) (harness.Rows, error) {
	o, err := attack.Run(ctx, chosen)
	if err != nil {
		return nil, err
	}
	status := harness.OK
	if o.Diverged {
		status = harness.Diverged
	}
	clean := attack.Retrain(ctx, make([]float64, attack.Features()))
	rows := harness.Rows{}
	rows.Add("runs", status, results.Int(o.Evaluations()), results.Number(o.Loss), results.Number(o.Accuracy),
		results.Int(o.Cost()), results.Short(clean.Loss), results.Short(clean.Accuracy), encodeDelta(o.Delta))
	for i, score := range o.Curve {
		rows.Add("curves", results.Int(attack.Marks[i]), results.Short(score.Loss), results.Short(score.Accuracy))
	}
	return rows, ctx.Err()
}
