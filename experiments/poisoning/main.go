// Poisoning attacks a logistic regression through its training rows, by values alone.
// The paper leaves this for future work. The configuration is that of Liu et al., "Min-Max
// Optimization without Gradients" (ICML 2020).
//
//	go run ./experiments/poisoning
//	go run ./experiments/poisoning -data mine.csv -export poisoned
package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/table"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { command.Main() }

var command = harness.Command{
	Name:     "poisoning",
	Purpose:  "Poisons the training rows of a logistic regression, by direct search and by its baselines.",
	Example:  "-data mine.csv -export poisoned",
	Defaults: defaults, Report: write,
}

const digitsTable = "digits"

var (
	keys   = []string{"method", "share", "seed"}
	tables = []plan.Table{
		{Name: results.Own, Keys: keys, Columns: poisoning.Columns},
		{Name: "curves", Keys: keys, Columns: poisoning.CurveColumns},
		{Name: digitsTable, Keys: keys, Columns: poisoning.Columns, Implied: plan.Key{"study", digitsTable}},
	}
)

// Design attacks the user's table at each rate. Without one it attacks synthetic rows, and images of digits.
func (s *settings) Design(seed uint64, log io.Writer) (d study.Design, err error) {
	g := poisoning.Game{Rows: poisoning.SyntheticRows, Budget: s.Budget}
	if s.Own() {
		g.Examples, d.Data, err = s.Read(log, table.Folding{Folds: poisoning.FewestParts})
		g.Rows, g.Checksum = poisoning.OwnTable, d.Data.Checksum
	}
	if err == nil {
		err = s.checkRates(g, seed)
	}
	d.Tables, d.Tuning = tables, s.OwnTuning()
	d.Series = func(choices tuning.Choices) []study.Series {
		all := s.attacks(g, s.Rates, choices)
		if s.Own() {
			return all
		}
		return append(all, s.onDigits(choices)...)
	}
	if s.exportTo != "" {
		d.Export = exporter{g, s.exportTo}.export
	}
	return d, err
}

// attacks returns each method's at some rates. The rate nearest to that of Liu et al. has curves.
func (s *settings) attacks(g poisoning.Game, rates []float64, choices tuning.Choices) (all []study.Series) {
	for _, m := range s.All() {
		problem := study.PoisoningProblem(m, g, study.TuningSeeds)
		for i, rate := range rates {
			own := g
			own.Rate = rate
			own.Curve = i == stats.Nearest(rates, poisoning.MainRate) && g.Rows != poisoning.DigitImages
			all = append(all, s.Tuned(study.Series{
				Table: results.Own, Key: plan.Key{"method", m.Name, "share", results.Number(rate)},
				Over: study.Seeds(s.Seeds), Game: own,
			}, problem, choices))
		}
	}
	return all
}

func (s *settings) onDigits(choices tuning.Choices) []study.Series {
	g := poisoning.Game{Rows: poisoning.DigitImages, Examples: data.Digits(), Budget: s.Budget}
	all := s.attacks(g, []float64{poisoning.MainRate}, choices)
	for i := range all {
		all[i].Table = digitsTable
		all[i].Key = plan.Key{"study", digitsTable}.With(all[i].Key...)
	}
	return all
}

func (s *settings) checkRates(g poisoning.Game, seed uint64) error {
	first, err := g.Attack(seed, 0)
	if err != nil {
		return err
	}
	if !slices.Contains(first.Bounds().Upper, poisoning.Reach) {
		return errors.New("every feature is a category or has only two values, so none can be shifted; " +
			"give a table with a numeric column")
	}
	for _, rate := range s.Rates {
		if rows := len(first.Train.Rows); rate > 1 || first.Poisoning(rate).Poisoned == 0 {
			return fmt.Errorf("-shares has %v, and there are %d training rows; give fractions from %.2g to 1",
				rate, rows, 1/float64(rows))
		}
	}
	return nil
}
