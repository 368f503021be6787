package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"strconv"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// trial is a method with one setting, to be run on every fold.
type trial struct {
	protocol     classifier.Protocol
	method       string
	lambda, rate float64 // zero where the method has none
	scale        float64 // of the initial weights; zero outside the initialisation study
}

func (t trial) key(fold int) harness.Key {
	cell := func(v float64) string {
		if v == 0 {
			return ""
		}
		return results.Number(v)
	}
	key := harness.Key{"protocol", t.protocol.Name, "method", t.method, "lambda", cell(t.lambda), "lr", cell(t.rate)}
	if t.scale != 0 {
		key = append(key, "scale", cell(t.scale))
	}
	return append(key, "fold", strconv.Itoa(fold))
}

// learner is a trial's way to train, with the settings that it depends on and a guess of its seconds.
type learner struct {
	train    func(context.Context, classifier.Task) (classifier.Outcome, error)
	settings string
	seconds  float64
	// predicts is set for the one setting of each method that predictions.csv has.
	predicts bool
}

func (s *settings) learner(t trial) (learner, error) {
	for _, r := range references {
		if r.name == t.method {
			train := func(ctx context.Context, k classifier.Task) (classifier.Outcome, error) {
				return r.train(ctx, k, s)
			}
			return learner{train, fmt.Sprint(s.TreeDepth, s.TreeRows), r.seconds, true}, nil
		}
	}
	m := s.Named(t.method)
	chosen, err := s.Choose(tuning.BestLoss, t.protocol, m, t.lambda)
	if err != nil {
		return learner{}, err
	}
	predicts := t.scale == 0 && t.lambda == t.protocol.Middle()
	if t.rate != 0 {
		chosen = methods.PlainGDA(t.rate)
		predicts = predicts && t.rate == s.Rate(t.protocol, t.lambda, s.Rates)
	}
	train := func(ctx context.Context, k classifier.Task) (classifier.Outcome, error) {
		return classifier.Train(ctx, k, s.LimitOf(m), chosen)
	}
	return learner{train, methods.Encode(chosen), s.Seconds(m), predicts}, nil
}

// runs returns a run for each fold of each trial.
func (s *settings) runs(
	seed uint64, examples data.Table, split classifier.Split, trials []trial,
) ([]harness.Run, error) {
	var runs []harness.Run
	origins := sha256.Sum256(fmt.Append(nil, examples.Origins))
	for _, t := range trials {
		l, err := s.learner(t)
		if err != nil {
			return nil, err
		}
		run := harness.Run{Table: "runs", Recipe: s.Recipe(seed, t.protocol, l.settings), Cost: l.seconds}
		if l.predicts {
			run.Recipe += fmt.Sprintf(" predicts %x", origins)
		}
		if !s.Has(t.protocol.Name) || !s.Suits(t.protocol) {
			run.OnRequest = "protocol"
		}
		run.Paper = t.scale == 0 && (!t.protocol.Mean || run.OnRequest != "")
		folds := s.Folds
		if t.scale != 0 {
			run.Table = "initialisations"
			folds = min(folds, s.ScaleFolds)
		}
		for fold := range folds {
			run.Key = t.key(fold)
			run.Do = func(ctx context.Context) (harness.Rows, error) {
				task := split.Task(t.protocol, t.lambda, t.scale, fold, t.key(fold))
				o, err := l.train(ctx, task)
				rows := harness.Rows{run.Table: {classification.Row(o)}}
				if t.scale == 0 {
					rows["curves"] = classification.CurveRows(o, 1)
				}
				if l.predicts {
					rows["predictions"] = predictions(examples, task.Test, o.Scores)
				}
				return rows, err
			}
			runs = append(runs, run)
		}
	}
	return runs, nil
}

// predictions returns a row for each held-out example. A class is 1 if it is positive.
func predictions(examples data.Table, test classifier.Sample, scores []float64) (rows [][]string) {
	for i, score := range scores {
		rows = append(rows,
			[]string{
				results.Int(examples.Origins[test.Index[i]]), results.Bit(test.Positive[i]), results.Bit(score > 0),
				results.Short(score),
			})
	}
	return rows
}
