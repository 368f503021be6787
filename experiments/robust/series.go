package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

type (
	series = classification.Series
	game   = classification.Game
)

// series returns a method's series in a game. Only the paper's GDA has a rate.
func (s *settings) series(g game, method string, rate float64) series {
	table, folds := "runs", s.Folds
	key := []string{"lambda", classification.Cell(g.Lambda), "lr", classification.Cell(rate)}
	if g.Scale != 0 {
		table, folds = "initialisations", min(folds, s.ScaleFolds)
		key = append(key, "scale", classification.Cell(g.Scale))
	}
	e := s.Declare(table, g, method, study.Numbered("fold", folds), key...)
	e.Rate = rate
	if !s.Has(g.Protocol.Name) {
		e.OnRequest = "protocol"
	}
	e.Paper = !g.Protocol.Mean || e.OnRequest != ""
	switch {
	case rate == 0:
	case s.tuned(e):
		e.Style.Label += " at its tuned rate"
	case rate == classification.SmallRate:
		e.Style.Label, e.Style.Dash = "GDA at a rate of 10⁻⁵, below the paper's", chart.Dashed
	default:
		e.Style = e.Style.Pale()
		e.Style.Label += " at another rate that converges"
	}
	return e
}

// tuned reports whether a series has the settings that tuning chose for its method.
func (s *settings) tuned(e series) bool {
	return e.Rate == 0 || e.Rate == s.Rate(e.Protocol, e.Lambda, s.Rates)
}

// contest returns a series for each method in a game, and for the paper's GDA one at each of some rates.
func (s *settings) contest(g game, rates []float64) (all []series) {
	for _, method := range s.Methods {
		if method != methods.PaperGDA {
			all = append(all, s.series(g, method, 0))
			continue
		}
		for _, rate := range rates {
			all = append(all, s.series(g, method, rate))
		}
	}
	return all
}

// poorStarts returns the contest from initial weights times a factor. GDA has its tuned rate and a small one.
// Its other rates, and the protocols that judge no claim, run on request.
func (s *settings) poorStarts(p classifier.Protocol, scale float64) []series {
	g := classification.Middle(p)
	g.Scale = scale
	rates := s.Rates
	if !slices.Contains(rates, classification.SmallRate) {
		rates = append(slices.Clone(rates), classification.SmallRate)
	}
	all := s.contest(g, rates)
	for i, e := range all {
		if !s.Judged(p) || !s.tuned(e) && e.Rate != classification.SmallRate {
			all[i].OnRequest = "scale"
		}
	}
	return all
}

// plan returns the runs of a series.
func (s *settings) plan(p *classification.Planner, e series) (harness.Run, error) {
	train, text, err := s.learner(p, &e)
	predicts := e.Scale == 0 && (e.Lambda == 0 || e.Lambda == e.Protocol.Middle()) && s.tuned(e)
	if predicts {
		text += fmt.Sprintf(" predicts %x", sha256.Sum256(fmt.Append(nil, p.Examples.Origins)))
	}
	curves := "curves"
	if e.Scale != 0 {
		curves = startCurves
	}
	return p.Plan(e, text, func(ctx context.Context, task classifier.Task) (harness.Rows, error) {
		o, err := train(ctx, task)
		rows := harness.Rows{e.Table: {classification.Row(o)}, curves: classification.CurveRows(o, 1)}
		if predicts {
			rows["predictions"] = predictions(p.Examples, task.Test, o.Scores)
		}
		return rows, err
	}), err
}

type learner func(context.Context, classifier.Task) (classifier.Outcome, error)

// learner returns a series's way to train, and the settings that it depends on.
func (s *settings) learner(p *classification.Planner, e *series) (learner, string, error) {
	switch e.Method.Name {
	case methods.Logistic:
		return logistic, fmt.Sprint(s.TreeDepth, s.TreeRows), nil
	case methods.CART:
		return s.cart, fmt.Sprint(s.TreeDepth, s.TreeRows), nil
	}
	chosen, err := p.Settings(e)
	return func(ctx context.Context, k classifier.Task) (classifier.Outcome, error) {
		return classifier.Train(ctx, k, s.LimitOf(e.Method), chosen)
	}, methods.Encode(chosen), err
}

// predictions returns a row for each held-out example. A class is 1 if it is positive.
func predictions(examples data.Table, test classifier.Sample, scores []float64) (rows [][]string) {
	for i, score := range scores {
		rows = append(rows, []string{
			results.Int(examples.Origins[test.Index[i]]), results.Bit(test.Positive[i]), results.Bit(score > 0),
			results.Short(score),
		})
	}
	return rows
}
