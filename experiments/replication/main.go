// Replication asks whether direct search really beats GDA at robust classification.
// It repeats the paper's experiment on fresh folds, weights and seeds, in many
// configurations of its open settings, and against further baselines.
//
//	go run ./experiments/replication
//	go run ./experiments/replication -scaling unit-range -slope 0.2
package main

import (
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/classification"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { command.Main() }

var command = harness.Command{
	Name:     "replication",
	Purpose:  "Repeats the robust experiment on fresh folds, weights and seeds, against GDA and further baselines.",
	Example:  "-only protocol=clamped,method='ds|gda'",
	Defaults: defaults, Report: write,
}

// The tables of the poor starts, of the grid of configurations, and of the game whose optimum is known.
const starts, grid, optimum = "initialisations", "readings", "optimum"

func tables() []plan.Table {
	keys := []string{"protocol", "method", "lambda", "replication", "fold"}
	startKeys := []string{"protocol", "method", "lr", "scale", "replication", "fold"}
	// A row of the grid ends with its configuration, and the tuned step cap of direct search or rate of GDA.
	gridColumns := slices.Concat(classifier.Columns, []string{"reading"})
	for _, setting := range classification.OpenSettings {
		gridColumns = append(gridColumns, setting.Column)
	}
	return []plan.Table{
		{Name: results.Own, Keys: keys, Columns: classifier.Columns},
		{Name: "curves", Keys: keys, Columns: classifier.CurveColumns},
		{Name: starts, Keys: startKeys, Columns: classifier.Columns},
		{Name: grid, Keys: keys, Columns: append(gridColumns, "tuned"), Implied: plan.Key{"study", grid}},
		{
			Name: optimum, Keys: keys, Columns: slices.Concat(classifier.Columns, []string{"gap"}),
			Implied: plan.Key{"study", optimum},
		},
	}
}

// Design implements harness.Experiment.
func (s *settings) Design(seed uint64, log io.Writer) (study.Design, error) {
	var seeds []uint64
	for key := range (plan.Key{}).Across([]plan.Axis{plan.Numbered("replication", s.Replications)}) {
		seeds = append(seeds, classifier.SplitSeed(game.Run{Seed: seed, Key: key}))
	}
	opened, err := s.Open(log, seeds...)
	series := func(choices tuning.Choices) (all []study.Series) {
		p := planner{s, opened, choices}
		if s.Grid.IsOwn() {
			return p.grid()
		}
		for _, configuration := range s.Configurations() {
			for _, g := range opened.Games(configuration) {
				all = append(all, p.comparison(g)...)
			}
		}
		all = append(all, p.poorStarts()...)
		if s.File != "" { // the rest is about the paper's table
			return all
		}
		return slices.Concat(all, p.optimum(), p.grid())
	}
	return study.Design{Data: opened.Data, Tables: tables(), Series: series, Tuning: s.OwnTuning(), TunedColumn: "lr"},
		err
}

// planner makes the series.
type planner struct {
	settings *settings
	classification.Study
	choices tuning.Choices
}

// series returns a method's series in a game, on the first so many folds of each replication.
func (p planner) series(g classifier.Game, m methods.Method, folds int, key ...string) study.Series {
	if key == nil {
		key = []string{"lambda", results.Number(g.Lambda)}
	}
	series := p.Series(g, m, p.choices, key...)
	series.Over = []plan.Axis{
		plan.Numbered("replication", p.settings.Replications), plan.Numbered("fold", min(folds, p.Folds)),
	}
	return series
}

// aside moves a series to a table that has the key columns of runs.csv.
func aside(table string, series study.Series) study.Series {
	series.Table, series.Key = table, plan.Key{"study", table}.With(series.Key...)
	return series
}

// equalCost is the gradient methods that are judged at the cost of direct search.
var equalCost = []string{methods.EqualGDA, methods.Adam}

// comparison returns each method that plays a game. Those behind a verdict have every fold.
func (p planner) comparison(g classifier.Game) (all []study.Series) {
	const curveEvery = 3 // since there are hundreds of curves
	if g.Lambda == p.Middle(g.Configuration).Lambda {
		g.Record.CurveEvery = curveEvery
	}
	for _, m := range p.All() {
		folds := p.settings.RivalFolds
		switch {
		case m.InPaper(), g.Configuration == p.Configurations()[0] && slices.Contains(equalCost, m.Name):
			folds = p.Folds
		case m.Needs == methods.Gradients && m.Role != methods.User:
			folds = p.settings.LongFolds
		}
		if p.Plays(g, m) {
			all = append(all, p.series(g, m, folds))
		}
	}
	return all
}

// poorStarts returns the paper's two methods from fresh initial weights, times 1 and times each poor factor.
func (p planner) poorStarts() (all []study.Series) {
	poor := slices.DeleteFunc(slices.Clone(p.settings.Scales), func(scale float64) bool { return scale == 1 })
	g := p.Middle(p.Configurations()[0])
	for _, g.Scale = range append([]float64{1}, poor...) {
		for _, m := range p.Among(classification.Contenders...) {
			tuned := p.series(g, m, p.Folds, "lr", "", "scale", results.Number(g.Scale))
			tuned.Table = starts
			all = append(all, classification.AtRates(tuned, classification.SmallRate)...)
		}
	}
	return all
}

// optimum returns the methods that play the game whose optimum is known.
func (p planner) optimum() (all []study.Series) {
	g := p.Middle(classifier.Convex)
	for _, m := range p.All() {
		if p.Plays(g, m) {
			all = append(all, aside(optimum, p.series(g, m, p.settings.RivalFolds)))
		}
	}
	return all
}

// grid returns the paper's two methods at each point of the grid of open settings.
func (p planner) grid() (all []study.Series) {
	for _, point := range p.settings.Grid.Points(p.Lambdas) {
		for _, m := range p.Among(classification.Contenders...) {
			g := p.Game(point.Configuration(), point.Lambda)
			step := methods.StepOf(p.Series(g, m, p.choices).Solver)
			g.Record.Labels = slices.Concat([]string{point.Name()}, point.Values, []string{results.Number(step)})
			all = append(all, aside(grid, p.series(g, m, p.settings.GridFolds)))
		}
	}
	return all
}
