package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/classification"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

type (
	series = classification.Series
	game   = classification.Game
)

// foldsOf returns the first so many folds of the first so many replications.
func (s *settings) foldsOf(replications, folds int) (seeds []harness.Key) {
	for _, replication := range study.Numbered("replication", min(replications, s.Replications)) {
		for _, fold := range study.Numbered("fold", min(folds, s.Folds)) {
			seeds = append(seeds, slices.Concat(replication, fold))
		}
	}
	return seeds
}

// series returns a method's series in runs.csv, or in the table of a study, which a user's table gets only on request.
func (s *settings) series(table string, g game, method string, seeds []harness.Key) series {
	e := s.Declare(table, g, method, seeds, "lambda", results.Number(g.Lambda))
	if table == "runs" {
		return e
	}
	e.Key, e.OnRequest = append(studyKey(table), e.Key...), ""
	if s.File != "" && !s.OwnReadings() {
		e.OnRequest = "study"
	}
	return e
}

// curveThinning keeps one point in so many of each curve, since there are hundreds of curves.
const curveThinning = 3

// plan returns the runs of a series.
func (s *settings) plan(p *classification.Planner, e series) (harness.Run, error) {
	chosen, err := p.Settings(&e)
	text := fmt.Sprint(e.Lambda, " ", methods.Encode(chosen))
	return p.Plan(e, text, func(ctx context.Context, task classifier.Task) (harness.Rows, error) {
		o, err := classifier.Train(ctx, task, s.LimitOf(e.Method), chosen)
		if err != nil {
			return nil, err
		}
		row := classification.Row(o)
		if e.Table == "optimum" {
			row = append(row, results.Short(task.Gap(ctx, o.Theta)))
		}
		rows := harness.Rows{e.Table: {row}}
		if e.Table == "runs" && e.Lambda == e.Protocol.Middle() {
			rows["curves"] = classification.CurveRows(o, curveThinning)
		}
		return rows, nil
	}), err
}

// readingColumns follow those of runs.csv. The last is the tuned step cap of direct search, or rate of GDA.
func readingColumns() []string {
	columns := []string{"reading"}
	for _, setting := range classification.Settings {
		columns = append(columns, setting.Column)
	}
	return append(columns, "tuned")
}

// planReading is plan under one reading. Unless the tuning table has that very reading, the method is tuned first.
func (s *settings) planReading(p *classification.Planner, r classification.Reading, e series) (harness.Run, error) {
	table, err := s.Tuning()
	if err != nil {
		return harness.Run{}, err
	}
	key := tuning.Key{Problem: e.Protocol.Name, Method: e.Method.Name, Lambda: e.Lambda}
	stored, row, err := table.Choose(key, tuning.BestLoss, e.Method, classifier.Traits)
	tuned := &study.Tuned{Candidates: []methods.Solver{stored}, Chosen: stored}
	if row.Key != key || s.File != "" && s.TuningFile == "" {
		tuned, err = p.TuneFirst(&e, e.Game, classification.FewTuningFolds)
	}
	if err != nil {
		return harness.Run{}, err
	}
	for _, candidate := range tuned.Candidates {
		s.Override(candidate)
	}
	return p.Plan(e, methods.Encode(tuned), func(ctx context.Context, task classifier.Task) (harness.Rows, error) {
		o, err := classifier.Train(ctx, task, s.LimitOf(e.Method), tuned.Chosen)
		row := slices.Concat(classification.Row(o), []string{r.Name()}, r.Values, []string{stepOf(tuned.Chosen)})
		return harness.Rows{e.Table: {row}}, err
	}), nil
}

func stepOf(settings methods.Solver) string {
	if search, ok := settings.(*methods.DirectSearch); ok {
		return results.Number(search.Min.Step)
	}
	return results.Number(settings.(*methods.GDA).Min.Rate)
}
