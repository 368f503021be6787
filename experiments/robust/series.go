package main

import (
	"crypto/sha256"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/classification"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// The tables of the runs from poor starts, and of their curves.
const starts, startCurves = "initialisations", "start_curves"

var (
	keys      = []string{"protocol", "method", "lambda", "lr", "fold"}
	startKeys = []string{"protocol", "method", "lambda", "lr", "scale", "fold"}
	tables    = []plan.Table{
		{Name: results.Own, Keys: keys, Columns: classifier.Columns},
		{Name: "curves", Keys: keys, Columns: classifier.CurveColumns},
		{Name: "predictions", Keys: keys, Columns: classifier.PredictionColumns},
		{Name: starts, Keys: startKeys, Columns: classifier.Columns},
		{Name: startCurves, Keys: startKeys, Columns: classifier.CurveColumns, Holds: "curves"},
	}
)

// planner makes the series.
type planner struct {
	settings *settings
	classification.Study
	choices tuning.Choices
}

// predicting returns a game that records its predictions.
func (p planner) predicting(g classifier.Game) classifier.Game {
	g.Record.Predictions = "all rows"
	if origins := p.Examples.Origins; origins[len(origins)-1] != len(origins) { // some rows were left out
		g.Record.Predictions = fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(nil, origins)))
	}
	return g
}

// comparison returns a series for each method in a game, and for the paper's GDA one at each rate.
func (p planner) comparison(g classifier.Game) (all []study.Series) {
	g.Record.CurveEvery = 1
	for _, m := range p.All() {
		tuned := p.Series(g, m, p.choices, "lambda", results.Number(g.Lambda), "lr", "")
		tuned.Over, tuned.Paper = []plan.Axis{plan.Numbered("fold", p.Folds)}, true
		for _, series := range classification.AtRates(tuned, p.Rates...) {
			if series.Tuned && g.Lambda == p.Middle(g.Configuration).Lambda {
				series.Game = p.predicting(series.Game.(classifier.Game))
			}
			all = append(all, series)
		}
	}
	return all
}

// references returns the classifiers that play no game, and have no λ.
func (p planner) references(c classifier.Configuration) []study.Series {
	g := p.predicting(p.Game(c, 0))
	series := func(name string, reference game.Game) study.Series {
		return study.Series{
			Table: results.Own, Key: plan.Key{"protocol", c.Name, "method", name, "lambda", "", "lr", ""},
			Over: []plan.Axis{plan.Numbered("fold", p.Folds)}, Game: reference, Tuned: true,
			Paper: name == methods.Logistic,
		}
	}
	return []study.Series{
		series(methods.Logistic, classifier.Logistic{Game: g}),
		series(methods.CART, classifier.CART{Game: g, Depth: p.settings.TreeDepth, Rows: p.settings.TreeRows}),
	}
}

// poorStarts returns the series from initial weights times a factor. GDA has its tuned rate, and a small one.
func (p planner) poorStarts(scale float64) (all []study.Series) {
	g := p.Middle(p.Configurations()[0])
	g.Scale, g.Record.CurveEvery = scale, 1
	for _, m := range p.All() {
		tuned := p.Series(g, m, p.choices, "lambda", results.Number(g.Lambda), "lr", "", "scale", results.Number(scale))
		tuned.Table, tuned.Paper = starts, true
		tuned.Over = []plan.Axis{plan.Numbered("fold", min(p.Folds, p.settings.ScaleFolds))}
		all = append(all, classification.AtRates(tuned, classification.SmallRate)...)
	}
	return all
}
