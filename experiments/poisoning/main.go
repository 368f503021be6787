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
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/table"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { harness.Main(defaults()) }

const digitsTable = "digits"

var digitsKey = harness.Key{"study", digitsTable}

// Plan implements harness.Experiment.
func (s *settings) Plan(base uint64, log io.Writer) (_ []harness.Run, err error) {
	s.Chosen, s.Untuned = map[string]string{}, nil
	if s.Own() {
		s.rows.Name = poisoning.OwnTable
		s.rows.Examples, err = s.Read(log, table.Folding{Folds: poisoning.FewestParts})
		if err != nil {
			return nil, err
		}
		return s.runs(base, s.rows, s.Shares)
	}
	runs, err := s.runs(base, s.rows, s.Shares)
	images := poisoning.Rows{Name: poisoning.DigitImages, Examples: data.Digits()}
	digits, digitsErr := s.runs(base, images, []float64{poisoning.MainShare})
	return append(runs, digits...), cmp.Or(err, digitsErr)
}

// choose returns a method's tuned settings, and records them.
func (s *settings) choose(rows poisoning.Rows, name string) (methods.Solver, *harness.Tuning, error) {
	problem := rows.Name
	tuned, err := tuning.Open("poisoning", s.tuningPath)
	if err != nil {
		return nil, nil, err
	}
	key := tuning.Key{Problem: problem, Method: name}
	// A table from an earlier release names no problem.
	for _, other := range []string{"", poisoning.DigitImages} {
		if tuned.Of(key) == nil {
			key.Problem = other
		}
	}
	if m := s.Named(name); s.Declares(m) && tuned.Of(key) == nil {
		effort := study.PoisoningEffort
		effort.Budget = s.Budget
		first := s.Tune(effort.PoisoningProblem(m, rows), m.Candidates(poisoning.Traits),
			fmt.Sprint(effort, s.Data.Checksum))
		return first, &first.Tuning, nil
	}
	chosen, row, err := tuned.Choose(key, tuning.BestLoss, s.Named(name), poisoning.Traits)
	if row.Method == "" && !slices.Contains(s.Untuned, name) {
		s.Untuned = append(s.Untuned, name)
	}
	if problem == poisoning.DigitImages {
		name += " on the digits"
	}
	s.Chosen[name] = methods.Encode(chosen)
	return chosen, nil, err
}

// runs lists each method's attacks on some rows.
func (s *settings) runs(base uint64, rows poisoning.Rows, shares []float64) (runs []harness.Run, _ error) {
	first, err := rows.Task(poisoning.Seed(base, 0))
	if err == nil {
		err = checkShares(first, shares)
	}
	if err != nil {
		return nil, err
	}
	seconds := secondsPerCell * float64(s.Budget*len(first.Train.Rows)*first.Features())
	for _, name := range s.Methods {
		chosen, tuneFirst, err := s.choose(rows, name)
		if err != nil {
			return nil, err
		}
		for _, share := range shares {
			key := harness.Key{"method", name, "share", results.Number(share)}
			series, marks := study.NewSeries(s.Named(name), "runs", key, study.Numbered("seed", s.Seeds)),
				s.marks(share)
			if rows.Name == poisoning.DigitImages {
				series.Table, series.Key, marks = digitsTable, slices.Concat(digitsKey, key), nil
			}
			series.Tuning = tuneFirst
			recipe := fmt.Sprint(base, " ", s.Data.Checksum, " ", s.Budget, " ", methods.Encode(chosen), marks)
			runs = append(runs, series.Plan(recipe, seconds,
				func(ctx context.Context, i int, _ harness.Key) (harness.Rows, error) {
					task, err := rows.Task(poisoning.Seed(base, i))
					if err != nil {
						return nil, err
					}
					attack := poisoning.Attack{
						Task: task.Poisoning(share), Budget: s.Budget, Seed: poisoning.Seed(base, i), Marks: marks,
					}
					return run(ctx, series.Table, attack, chosen)
				}))
		}
	}
	return runs, nil
}

func checkShares(task poisoning.Task, shares []float64) error {
	if !slices.Contains(task.Bounds().Upper, poisoning.Reach) {
		return errors.New("every feature is a category or has only two values, so none can be shifted; " +
			"give a table with a numeric column")
	}
	for _, share := range shares {
		if rows := len(task.Train.Rows); share > 1 || task.Poisoning(share).Poisoned == 0 {
			return fmt.Errorf("-shares has %v, and there are %d training rows; give shares from %.2g to 1",
				share, rows, 1/float64(rows))
		}
	}
	return nil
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
	clean := attack.Retrain(ctx, make([]float64, attack.Features()))
	rows := harness.Rows{}
	rows.Add(table, harness.Status(o.Diverged), results.Int(o.Evaluations()), results.Number(o.Loss),
		results.Number(o.Accuracy),
		results.Int(o.Cost()), results.Short(clean.Loss), results.Short(clean.Accuracy), encodeDelta(o.Delta))
	for i, score := range o.Curve {
		rows.Add("curves", results.Int(attack.Marks[i]), results.Short(score.Loss), results.Short(score.Accuracy))
	}
	return rows, ctx.Err()
}
