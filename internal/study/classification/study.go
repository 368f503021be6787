package classification

import (
	"fmt"
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/table"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// Study is the settings with their table.
type Study struct {
	*Settings
	Examples data.Table
	Data     plan.Data
}

// Open reads the table, and makes sure that each of some seeds can deal it into folds.
func (s *Settings) Open(log io.Writer, seeds ...uint64) (o Study, err error) {
	folding := table.Folding{Folds: s.Folds, Fewest: 2}
	if s.Validate {
		folding.Fewest = classifier.FewestToValidate
	}
	o.Settings = s
	o.Examples, o.Data, err = s.Read(log, folding)
	if err == nil && o.Examples.MostFolds() < classifier.FewestToValidate {
		err = fmt.Errorf("the table has too few independent rows of each class for %d folds, which it takes to "+
			"train, to tune and to test on different rows; add rows or subjects", classifier.FewestToValidate)
	}
	for i := 0; i < len(seeds) && err == nil; i++ {
		_, err = o.Game(classifier.Standardized, 0).Deal(seeds[i])
	}
	return o, err
}

// Game returns the game in a configuration, at a λ.
func (o Study) Game(c classifier.Configuration, lambda float64) classifier.Game {
	return classifier.Game{
		Examples: o.Examples, Checksum: o.Data.Checksum, Training: o.Training, Configuration: c, Lambda: lambda,
	}
}

// Games returns those at each λ of a configuration.
func (o Study) Games(c classifier.Configuration) (games []classifier.Game) {
	for _, lambda := range o.LambdasOf(c) {
		games = append(games, o.Game(c, lambda))
	}
	return games
}

// Middle returns the game at the middle one.
func (o Study) Middle(c classifier.Configuration) classifier.Game {
	games := o.Games(c)
	return games[len(games)/2]
}

// The validation folds that score a candidate: where a claim of the paper is judged, and elsewhere.
const trials, fewTrials = 5, 2

// Problem returns the choice of a method's hyperparameters for a game.
func (o Study) Problem(g classifier.Game, m methods.Method) tuning.Problem {
	paper, quick := Defaults(""), Defaults("")
	quick.Shrink() // a first look at the paper's table judges nothing, and so needs no tuning of its own
	g = g.ForTuning()
	g.Limit, g.WholeTrial = o.limitOf(m), o.File != ""
	p := tuning.NewProblem(g.Configuration.Name, m, g, min(fewTrials, g.Folds))
	if g.Configuration == classifier.Clamped || g.Configuration == classifier.Standardized {
		p.Trials = min(trials, g.Folds)
	}
	p.Key.Lambda = g.Lambda
	p.Usual = o.File == "" && g.Hidden == paper.Hidden &&
		(g.Limit == paper.limitOf(m) || g.Limit == quick.limitOf(m) && o.Folds == quick.Folds)
	switch {
	case m.Name == methods.PaperGDA && !slices.Equal(o.Rates, paper.Rates):
		p.Candidates, p.Usual = nil, false
		for _, rate := range o.Rates {
			p.Candidates = append(p.Candidates, methods.PlainGDA(rate))
		}
	case o.File != "":
		p.Cautious = m.Cautious
	}
	return p
}

// Series returns a method's series in a game, with its tuned hyperparameters. The key starts with the
// configuration and the method, and goes on with some further pairs.
func (o Study) Series(g classifier.Game, m methods.Method, choices tuning.Choices, key ...string) study.Series {
	g.Limit = o.limitOf(m)
	series := study.Series{
		Table: results.Own, Key: plan.Key{"protocol", g.Configuration.Name, "method", m.Name}.With(key...), Game: g,
		Tuned: true,
	}
	return o.Tuned(series, o.Problem(g, m), choices)
}

// SmallRate is a rate for GDA below all that the paper lists, for the study of poor starts.
const SmallRate = 1e-5

// AtRates returns the series of the paper's GDA at its tuned rate and at some others, by falling rate.
// It fills in the key column lr. Any other method has only its own series.
func AtRates(tuned study.Series, others ...float64) (all []study.Series) {
	if tuned.Key.Get("method") != methods.PaperGDA {
		return []study.Series{tuned}
	}
	best := methods.StepOf(tuned.Solver)
	for _, rate := range slices.Backward(
		slices.Compact(slices.Sorted(slices.Values(append([]float64{best}, others...))))) {
		s := tuned
		s.Key, s.Solver, s.Tuned = slices.Clone(tuned.Key), methods.PlainGDA(rate), rate == best
		s.Key[slices.Index(s.Key, "lr")+1] = results.Number(rate)
		all = append(all, s)
	}
	return all
}

// Contenders are the paper's two methods for the classifier.
var Contenders = []string{methods.DS, methods.PaperGDA}

// Plays reports whether a method is replicated in a game. The paper's two are at every λ, and the others
// at the middle one of the configurations that say most about them.
func (o Study) Plays(g classifier.Game, m methods.Method) bool {
	switch {
	case slices.Contains(Contenders, m.Name):
		return true
	case g.Lambda != o.Middle(g.Configuration).Lambda:
		return false
	case len(m.Only) == 0, m.Name == methods.Adam: // a method that was asked for, or our best baseline
		return true
	case g.Configuration == classifier.Convex:
		return m.Role == methods.Ours || m.Role == methods.Control
	case m.Name == methods.DSDense, m.Name == methods.EqualGDA && g.Configuration == classifier.Clamped:
		return g.Configuration == o.Configurations()[0]
	}
	return g.Configuration == classifier.Standardized
}
