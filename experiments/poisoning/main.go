// Poisoning attacks a logistic regression through its training rows, by values alone.
// The paper leaves this for future work. The set-up is that of Liu et al., "Min-Max
// Optimization without Gradients" (ICML 2020).
//
//	go run ./experiments/poisoning
//	go run ./experiments/poisoning -data mine.csv -export poisoned
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/table"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { harness.Main(defaults()) }

const digitsTable = "digits"

var digitsKey = harness.Key{"study", digitsTable}

func digitsTask(base uint64, i int) (poisoning.Task, error) {
	return poisoning.FromTable(data.Digits(), poisoning.Seed(base, i))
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
func (s *settings) Plan(base uint64, log io.Writer) ([]harness.Run, error) {
	s.Chosen = map[string]string{}
	s.Untuned = nil
	attacks := series{table: "runs", problem: poisoning.SyntheticRows, shares: s.Shares, task: s.task}
	if s.Own() {
		examples, err := s.Read(log, table.Folding{Folds: poisoning.FewestParts})
		if err != nil {
			return nil, err
		}
		s.examples = &examples
		attacks.problem = poisoning.OwnTable
		return s.runs(base, attacks)
	}
	runs, err := s.runs(base, attacks)
	digits, digitsErr := s.runs(base, series{
		table: digitsTable, key: digitsKey, problem: poisoning.DigitImages, shares: []float64{poisoning.MainShare},
		task: digitsTask,
	})
	return append(runs, digits...), cmp.Or(err, digitsErr)
}

// series is the attacks on one kind of table.
type series struct {
	table, problem string
	key            harness.Key
	shares         []float64
	task           func(base uint64, i int) (poisoning.Task, error)
}

// choose returns a method's tuned settings, and records them.
func (s *settings) choose(problem, name string) (methods.Solver, error) {
	tuned, err := tuning.Open("poisoning", s.tuningPath)
	if err != nil {
		return nil, err
	}
	key := tuning.Key{Problem: problem, Method: name}
	// A table from an earlier release names no problem.
	for _, other := range []string{"", poisoning.DigitImages} {
		if tuned.Of(key) == nil {
			key.Problem = other
		}
	}
	chosen, row, err := tuned.Choose(key, tuning.BestLoss, s.Named(name), poisoning.Traits)
	if row.Method == "" && !slices.Contains(s.Untuned, name) {
		s.Untuned = append(s.Untuned, name)
	}
	if problem == poisoning.DigitImages {
		name += " on the digits"
	}
	s.Chosen[name] = methods.Encode(chosen)
	return chosen, err
}

func (s *settings) runs(base uint64, e series) (runs []harness.Run, err error) {
	tasks := make([]poisoning.Task, s.Seeds)
	for i := range tasks {
		tasks[i], err = e.task(base, i)
		if err != nil {
			return nil, err
		}
	}
	if !slices.Contains(tasks[0].Bounds().Upper, poisoning.Reach) {
		return nil, errors.New("every feature is a category or has only two values, so none can be shifted; " +
			"give a table with a numeric column")
	}
	for _, share := range e.shares {
		if share > 1 || tasks[0].Poisoning(share).Poisoned == 0 {
			rows := len(tasks[0].Train.Rows)
			return nil, fmt.Errorf("-shares has %v, and there are %d training rows; give shares from %.2g to 1",
				share, rows, 1/float64(rows))
		}
	}
	for _, name := range s.Methods {
		chosen, err := s.choose(e.problem, name)
		if err != nil {
			return nil, err
		}
		for _, share := range e.shares {
			for i, task := range tasks {
				attack := poisoning.Attack{Task: task.Poisoning(share), Budget: s.Budget, Seed: poisoning.Seed(base, i)}
				if e.key == nil {
					attack.Marks = s.marks(share)
				}
				runs = append(runs, harness.Run{
					Table: e.table,
					Key: slices.Concat(e.key,
						harness.Key{"method", name, "share", results.Number(share), "seed", results.Int(i)}),
					Recipe: fmt.Sprint(base, " ", s.Data.Checksum, " ",
						s.Budget, " ", methods.Encode(chosen), attack.Marks),
					Cost: secondsPerCell * float64(s.Budget*len(task.Train.Rows)*task.Features()),
					Do:   func(ctx context.Context) (harness.Rows, error) { return run(ctx, e.table, attack, chosen) },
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
	return s.Shares[tuning.Nearest(s.Shares, poisoning.MainShare)]
}

func (s *settings) marks(share float64) []int {
	const perDecade = 3
	if share != s.mainShare() {
		return nil
	}
	return slices.DeleteFunc(methods.Thin(s.Budget, perDecade), func(cost int) bool {
		return cost < poisoning.LeastBudget
	})
}

func run(ctx context.Context, table string, attack poisoning.Attack, chosen methods.Solver) (harness.Rows, error) {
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
	rows.Add(table, status, results.Int(o.Evaluations()), results.Number(o.Loss), results.Number(o.Accuracy),
		results.Int(o.Cost()), results.Short(clean.Loss), results.Short(clean.Accuracy), encodeDelta(o.Delta))
	for i, score := range o.Curve {
		rows.Add("curves", results.Int(attack.Marks[i]), results.Short(score.Loss), results.Short(score.Accuracy))
	}
	return rows, ctx.Err()
}
