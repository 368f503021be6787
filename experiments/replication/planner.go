package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// planner lists the runs.
type planner struct {
	*settings
	seed   uint64
	splits []classifier.Split // one for each replication, which all methods share
	// validation is the split on which a reading is tuned, if the tuning table lacks it.
	validation func() (classifier.Split, error)
	trainings  *trainings

	runs []harness.Run
	err  error // the first that a series has met
}

func (s *settings) newPlanner(seed uint64, log io.Writer) (*planner, error) {
	examples, err := s.Load(log)
	if err != nil {
		return nil, err
	}
	p := &planner{settings: s, seed: seed, trainings: &trainings{}}
	p.validation = sync.OnceValues(func() (classifier.Split, error) {
		training := s.Training
		training.Validate = true
		training.Folds = max(training.Folds, 3)
		return training.Split(examples, tuning.Seed)
	})
	for i := range s.Replications {
		split, err := s.Split(examples, rng.Derive(seed, "replication", results.Int(i)))
		if err != nil {
			return nil, err
		}
		p.splits = append(p.splits, split)
	}
	return p, nil
}

// series is a method with one setting, on some folds of some replications.
type series struct {
	table    string
	protocol classifier.Protocol
	method   methods.Method
	settings methods.Solver
	lambda   float64
	// scale and rate are set in the study of poor starts.
	scale float64
	rate  string

	folds, replications int
}

// tuned returns a series with the settings that tuning chose for a goal.
func (p *planner) tuned(
	table string, goal tuning.Goal, protocol classifier.Protocol, m methods.Method, lambda float64, folds int,
) series {
	settings, err := p.Choose(goal, protocol, m, lambda)
	p.err = cmp.Or(p.err, err)
	return series{
		table: table, protocol: protocol, method: m, settings: settings, lambda: lambda, folds: folds,
		replications: p.Replications,
	}
}

// each lists a run for every fold of a series. do gets the fold's task.
func (p *planner) each(
	e series, recipe string, do func(context.Context, classifier.Task, harness.Key) (harness.Rows, error),
) {
	run := harness.Run{Table: e.table, Recipe: recipe, Cost: p.Seconds(e.method)}
	var study harness.Key
	if e.table != "runs" && e.table != "initialisations" {
		study = studyKey(e.table)
	}
	switch {
	case p.File == "" || p.OwnReadings():
	case study != nil:
		run.OnRequest = "study"
	case !p.Suits(e.protocol):
		run.OnRequest = "protocol"
	}
	detail := harness.Key{"lambda", results.Number(e.lambda)}
	if e.scale != 0 {
		detail = harness.Key{"lr", e.rate, "scale", results.Number(e.scale)}
	}
	for i, split := range p.splits[:min(e.replications, len(p.splits))] {
		for fold := range min(e.folds, p.Folds) {
			key := slices.Concat(harness.Key{"protocol", e.protocol.Name, "method", e.method.Name}, detail,
				harness.Key{"replication", results.Int(i), "fold", results.Int(fold)})
			run.Key = slices.Concat(study, key)
			run.Do = func(ctx context.Context) (harness.Rows, error) {
				return do(ctx, split.Task(e.protocol, e.lambda, e.scale, fold, key), key)
			}
			p.runs = append(p.runs, run)
		}
	}
}

// curveThinning keeps one point in so many of each curve, since there are hundreds of curves.
const curveThinning = 3

func (p *planner) add(e series) {
	recipe := p.Recipe(p.seed, e.protocol, fmt.Sprint(e.lambda, " ", methods.Encode(e.settings)))
	p.each(e, recipe, func(ctx context.Context, task classifier.Task, key harness.Key) (harness.Rows, error) {
		o, err := p.trainings.of(recipe, key).get(func() (classifier.Outcome, error) {
			return classifier.Train(ctx, task, p.LimitOf(e.method), e.settings)
		})
		if err != nil {
			return nil, err
		}
		row := classification.Row(o)
		if e.table == "optimum" {
			row = append(row, results.Short(task.Gap(ctx, o.Theta)))
		}
		rows := harness.Rows{e.table: {row}}
		if e.table == "runs" && e.lambda == e.protocol.Middle() {
			rows["curves"] = classification.CurveRows(o, curveThinning)
		}
		return rows, nil
	})
}

// readingColumns follow those of runs.csv. The last is the tuned step cap of direct search, or rate of GDA.
func readingColumns() []string {
	columns := []string{"reading"}
	for _, setting := range classification.Settings {
		columns = append(columns, setting.Column)
	}
	return append(columns, "tuned")
}

// addReading runs a method under one reading. Unless the tuning table has that reading, its first run tunes it.
func (p *planner) addReading(reading classification.Reading, m methods.Method) {
	protocol := reading.Protocol()
	key := tuning.Key{Problem: protocol.Name, Method: m.Name, Lambda: reading.Lambda}
	table, err := p.Tuning()
	p.err = cmp.Or(p.err, err)
	stored, _ := table.Chosen(key, tuning.BestLoss)
	if stored.Key != key || p.File != "" && p.TuningFile == "" {
		stored = tuning.Row{}
	}
	var mu sync.Mutex
	choose := func(ctx context.Context) (methods.Solver, error) {
		mu.Lock()
		defer mu.Unlock()
		if stored.Settings == "" {
			var err error
			stored, err = p.tune(ctx, reading, m)
			if err != nil {
				return nil, err
			}
		}
		return m.Decode([]byte(stored.Settings))
	}
	overridden := m.Candidates(classifier.Traits)[0]
	p.Override(overridden)
	recipe := p.Recipe(p.seed, protocol, fmt.Sprint(reading.Lambda, " ", stored.Settings, methods.Encode(overridden)))
	e := series{
		table: "readings", protocol: protocol, method: m, lambda: reading.Lambda, folds: p.ReadingFolds,
		replications: p.Replications,
	}
	p.each(e, recipe, func(ctx context.Context, task classifier.Task, _ harness.Key) (harness.Rows, error) {
		settings, err := choose(ctx)
		if err != nil {
			return nil, err
		}
		p.Override(settings)
		o, err := classifier.Train(ctx, task, p.LimitOf(m), settings)
		row := slices.Concat(classification.Row(o), []string{reading.Name()},
			reading.Values, []string{stepOf(settings)})
		return harness.Rows{"readings": {row}}, err
	})
}

func (p *planner) tune(ctx context.Context, reading classification.Reading, m methods.Method) (tuning.Row, error) {
	split, err := p.validation()
	if err != nil {
		return tuning.Row{}, err
	}
	problem := classification.TuningProblem(split, reading.Protocol(), reading.Lambda, m, classification.ReadingFolds)
	rows, err := tuning.Tuner{Workers: 1, Log: io.Discard}.Tune(ctx, problem)
	row, _ := tuning.Table{Rows: rows}.Chosen(problem.Key, tuning.BestLoss)
	return row, err
}

func stepOf(settings methods.Solver) string {
	if search, ok := settings.(*methods.DirectSearch); ok {
		return results.Number(search.Min.Step)
	}
	return results.Number(settings.(*methods.GDA).Min.Rate)
}
