package classification

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// Series is a study.Series of classifiers, with a run for each of some folds.
type Series struct {
	study.Series
	Game
	// Rate, if not zero, makes the method the paper's GDA at that rate. Otherwise it is tuned for the Goal.
	Rate float64
	Goal tuning.Goal
}

// Game is one game on a table.
type Game struct {
	Protocol classifier.Protocol
	Lambda   float64
	// Scale, if not zero, multiplies initial weights that each fold draws anew.
	Scale float64
}

// Middle returns a protocol's game at its middle λ.
func Middle(p classifier.Protocol) Game { return Game{Protocol: p, Lambda: p.Middle()} }

// SmallRate is a rate for GDA below all that the paper lists, for the study of poor starts.
const SmallRate = 1e-5

// Declare returns a method's series in a game. Its key starts with the protocol and the method.
func (s *Study) Declare(table string, g Game, method string, seeds []harness.Key, key ...string) Series {
	own := append(harness.Key{"protocol", g.Protocol.Name, "method", method}, key...)
	series := Series{Series: study.NewSeries(s.Method(method, g.Protocol), table, own, seeds), Game: g}
	if !s.Suits(g.Protocol) {
		series.OnRequest = "protocol"
	}
	return series
}

// Cell writes a number for a key, in which zero means that there is none.
func Cell(v float64) string {
	if v == 0 {
		return ""
	}
	return results.Number(v)
}

// Planner turns series into runs.
type Planner struct {
	*Study
	Examples data.Table
	// Splits has one for each replication. All methods share them.
	Splits []classifier.Split
	seed   uint64
}

// NewPlanner reads the table, and deals it into folds once for each of some seeds.
func (s *Study) NewPlanner(base uint64, log io.Writer, seeds ...uint64) (*Planner, error) {
	examples, err := s.Load(log)
	p := &Planner{Study: s, Examples: examples, seed: base}
	for i := 0; i < len(seeds) && err == nil; i++ {
		var split classifier.Split
		split, err = s.Split(examples, seeds[i])
		p.Splits = append(p.Splits, split)
	}
	return p, err
}

// Settings returns those of a series. If its method must be tuned first, it notes that in the series.
func (p *Planner) Settings(e *Series) (methods.Solver, error) {
	if e.Rate != 0 {
		return methods.PlainGDA(e.Rate), nil
	}
	table, err := p.Tuning()
	key := tuning.Key{Problem: e.Protocol.Name, Method: e.Method.Name}
	if err != nil || !p.Declares(e.Method) || table.Of(key) != nil {
		return p.Choose(e.Goal, e.Protocol, e.Method, e.Lambda)
	}
	folds := TuningFolds
	if !p.Has(e.Protocol.Name) {
		folds = FewTuningFolds
	}
	return p.TuneFirst(e, Middle(e.Protocol), folds)
}

// TuneFirst has a series wait for its method's tuning in a game, on so many validation folds of this table.
func (p *Planner) TuneFirst(e *Series, g Game, folds int) (*study.Tuned, error) {
	const fewest = 3 // to train on, to validate on, and to set aside
	training := p.Training
	training.Validate, training.Folds = true, max(training.Folds, fewest)
	split, err := training.Split(p.Examples, tuning.Seed)
	if err != nil {
		return nil, err
	}
	problem := TuningProblem(split, g.Protocol, g.Lambda, e.Method, folds)
	tuned := p.Tune(problem, e.Method.Candidates(classifier.Traits),
		p.Recipe(tuning.Seed, g.Protocol, fmt.Sprint(folds)))
	e.Tuning = &tuned.Tuning
	return tuned, nil
}

// Plan returns the runs of a series, each of which does something with its fold. The text spells out its settings.
func (p *Planner) Plan(
	e Series, settings string, do func(context.Context, classifier.Task) (harness.Rows, error),
) harness.Run {
	work := func(ctx context.Context, _ int, key harness.Key) (harness.Rows, error) {
		place := func(column string) int {
			if cell, ok := key.Get(column); ok {
				return int(results.Parse(cell))
			}
			return 0
		}
		own := key[slices.Index(key, "protocol"):] // the same run has the same seed in every table
		return do(ctx, p.Splits[place("replication")].Task(e.Protocol, e.Lambda, e.Scale, place("fold"), own))
	}
	return e.Plan(p.Recipe(p.seed, e.Protocol, settings), p.Seconds(e.Method), work)
}
