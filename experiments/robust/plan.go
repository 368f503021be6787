package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

// trial is a method with one setting, to be run on every fold.
type trial struct {
	protocol     classifier.Protocol
	method       string
	lambda, rate float64 // zero where the method has none
	scale        float64 // of the initial weights; zero outside the initialisation study
}

// trials lists the main runs, and then those of the initialisation study.
func (s *settings) trials() (all []trial) {
	networks := func(t trial, rates []float64) {
		for _, method := range s.Methods {
			t.method = method
			t.rate = 0
			if method != "gda" {
				all = append(all, t)
				continue
			}
			for _, rate := range rates {
				t.rate = rate
				all = append(all, t)
			}
		}
	}
	for _, p := range s.Protocols {
		for _, lambda := range p.Lambdas {
			networks(trial{protocol: p, lambda: lambda}, s.Rates)
		}
		for _, r := range references {
			all = append(all, trial{protocol: p, method: r.name})
		}
	}
	var everyOther []float64 // keeps the study short
	for pair := range slices.Chunk(s.Rates, 2) {
		everyOther = append(everyOther, pair[0])
	}
	for _, p := range s.Protocols {
		for _, scale := range s.Scales {
			networks(trial{protocol: p, lambda: p.Middle(), scale: scale}, everyOther)
		}
	}
	return all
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
	chosen, err := s.Choose(t.protocol, t.method, t.lambda)
	if err != nil {
		return learner{}, err
	}
	predicts := t.scale == 0 && t.lambda == t.protocol.Middle()
	if t.rate != 0 {
		chosen = methods.PlainGDA(t.rate)
		predicts = predicts && t.rate == s.Rate(t.protocol, t.lambda, s.Rates)
	}
	train := func(ctx context.Context, k classifier.Task) (classifier.Outcome, error) {
		return classifier.Train(ctx, k, s.LimitOf(methods.Named(t.method)), chosen)
	}
	return learner{train, methods.Encode(chosen), s.Seconds(t.method), predicts}, nil
}

// Plan implements harness.Experiment.
func (s *settings) Plan(seed uint64, log io.Writer) ([]harness.Run, error) {
	examples, err := s.Load(log)
	if err != nil {
		return nil, err
	}
	split, err := s.Split(examples, seed)
	if err != nil {
		return nil, err
	}
	var runs []harness.Run
	origins := sha256.Sum256(fmt.Append(nil, examples.Origins))
	for _, t := range s.trials() {
		l, err := s.learner(t)
		if err != nil {
			return nil, err
		}
		table := "runs"
		recipe := s.Recipe(seed, t.protocol, l.settings)
		if t.scale != 0 {
			table = "initialisations"
		}
		if l.predicts {
			recipe += fmt.Sprintf(" predicts %x", origins)
		}
		for fold := range s.Folds {
			runs = append(runs, harness.Run{
				Table: table, Key: t.key(fold), Recipe: recipe, Cost: l.seconds, Paper: t.scale == 0,
				Do: func(ctx context.Context) (harness.Rows, error) {
					task := split.Task(t.protocol, t.lambda, t.scale, fold, t.key(fold))
					o, err := l.train(ctx, task)
					rows := harness.Rows{table: {o.Row()}}
					if t.scale == 0 {
						rows["curves"] = o.CurveRows(1)
					}
					if l.predicts {
						rows["predictions"] = predictions(examples, task.Test, o.Scores)
					}
					return rows, err
				},
			})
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
