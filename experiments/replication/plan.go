package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

// curveThinning keeps one point in so many of each curve, since there are hundreds of curves.
const curveThinning = 3

// planner lists the runs.
type planner struct {
	*settings
	seed   uint64
	splits []classifier.Split // one for each replication, which all methods share
	runs   []harness.Run

	trainings trainings
}

// Plan implements harness.Experiment.
func (s *settings) Plan(seed uint64, log io.Writer) ([]harness.Run, error) {
	examples, err := s.Load(log)
	if err != nil {
		return nil, err
	}
	p := planner{
		settings: s, seed: seed, splits: make([]classifier.Split, s.Replications), trainings: trainings{},
	}
	for i := range p.splits {
		p.splits[i], err = s.Split(examples, rng.Derive(seed, "replication", results.Int(i)))
		if err != nil {
			return nil, err
		}
	}
	for _, protocol := range s.Protocols {
		if err := cmp.Or(p.addContests(protocol), p.addObjectives(protocol), p.addStarts(protocol)); err != nil {
			return nil, err
		}
	}
	err = p.addLadder()
	return p.runs, err
}

// isLong reports whether a method follows gradients at the cost of direct search.
func isLong(method string) bool {
	m := methods.Named(method)
	return m.Needs == methods.Gradients && !m.InPaper
}

func isDirectSearch(method string) bool { return method == "ds" || strings.HasPrefix(method, "ds-") }

// foldsOf is the folds of each replication that a method runs.
func (s *settings) foldsOf(method string, p classifier.Protocol) int {
	switch {
	case methods.Named(method).InPaper || isDirectSearch(method):
		return s.Folds
	case isLong(method) && method != s.bestBaseline(p):
		return s.LongFolds
	}
	return s.RivalFolds
}

// bestBaseline is the one that had the least error in tuning. No direct search is a baseline.
func (s *settings) bestBaseline(p classifier.Protocol) string {
	rivals := slices.DeleteFunc(slices.Clone(s.Methods), isDirectSearch)
	if len(rivals) == 0 {
		return "gda"
	}
	tuningError := func(name string) float64 { return s.Choice(p, name, p.Middle()).Error }
	return slices.MinFunc(rivals, func(one, other string) int {
		return cmp.Compare(tuningError(one), tuningError(other))
	})
}

func (p *planner) addContests(protocol classifier.Protocol) error {
	for _, method := range p.Methods { // so that the best baseline is known
		if _, err := p.Choose(protocol, method, protocol.Middle()); err != nil {
			return err
		}
	}
	for _, method := range p.Methods {
		folds := p.foldsOf(method, protocol)
		for _, lambda := range protocol.LambdasOf(method) {
			chosen, err := p.Choose(protocol, method, lambda)
			if err != nil {
				return err
			}
			e := series{
				table: "runs", protocol: protocol, method: method, settings: chosen, lambda: lambda, folds: folds,
			}
			p.add(e, "lambda", results.Number(lambda))
		}
	}
	return nil
}

// addObjectives runs the paper's two methods with the settings that had the least objective in tuning.
func (p *planner) addObjectives(protocol classifier.Protocol) error {
	for _, method := range p.among("ds", "gda") {
		for _, lambda := range protocol.Lambdas {
			chosen, err := p.ChooseFor(classifier.LeastObjective, protocol, method, lambda)
			if err != nil {
				return err
			}
			e := series{
				table: "objectives", protocol: protocol, method: method, settings: chosen, lambda: lambda,
				folds: p.LadderFolds,
			}
			p.add(e, "lambda", results.Number(lambda))
		}
	}
	return nil
}

// among returns those of some methods that are to run.
func (s *settings) among(names ...string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(s.Methods, name) })
}

func (p *planner) addLadder() error {
	for _, step := range p.Ladder() {
		for _, method := range p.among(classifier.LadderMethods...) {
			chosen, err := p.Choose(step.Protocol, method, step.Middle())
			if err != nil {
				return err
			}
			e := series{
				table: "ladder", protocol: step.Protocol, method: method, settings: chosen, lambda: step.Middle(),
				folds: p.LadderFolds,
			}
			if isLong(method) {
				e.folds = 1
			}
			p.add(e, "lambda", results.Number(e.lambda))
		}
	}
	return nil
}

func (p *planner) addStarts(protocol classifier.Protocol) error {
	search, err := p.Choose(protocol, "ds", protocol.Middle())
	if err != nil {
		return err
	}
	for _, scale := range p.scales(protocol) {
		e := series{
			table: "initialisations", protocol: protocol, method: "ds", settings: search, lambda: protocol.Middle(),
			scale: scale, folds: p.StartFolds,
		}
		p.add(e, "lr", "", "scale", results.Number(scale))
		e.method = "gda"
		for _, rate := range p.Rates {
			e.settings = methods.PlainGDA(rate)
			p.add(e, "lr", results.Number(rate), "scale", results.Number(scale))
		}
	}
	return nil
}

// scales returns the usual start, and then the poor ones.
func (s *settings) scales(p classifier.Protocol) []float64 {
	return append([]float64{1}, slices.DeleteFunc(slices.Clone(s.PoorStarts[p.Name]), func(scale float64) bool {
		return scale == 1
	})...)
}

// series is a method with one setting. Its scale is zero outside the study of poor starts.
type series struct {
	table         string
	protocol      classifier.Protocol
	method        string
	settings      methods.Solver
	lambda, scale float64
	folds         int // of each replication
}

// add lists a series' runs in every replication. detail is its further key columns.
func (p *planner) add(e series, detail ...string) {
	var study harness.Key
	if e.table == "ladder" || e.table == "objectives" {
		study = studyKey(e.table)
	}
	limit := p.LimitOf(methods.Named(e.method))
	recipe := p.Recipe(p.seed, e.protocol, fmt.Sprint(e.lambda, " ", methods.Encode(e.settings)))
	for i, split := range p.splits {
		for k := range min(e.folds, p.Folds) {
			key := slices.Concat(harness.Key{"protocol", e.protocol.Name, "method", e.method}, detail,
				harness.Key{"replication", results.Int(i), "fold", results.Int(k)})
			shared := p.trainings.of(recipe, key)
			p.runs = append(p.runs, harness.Run{
				Table: e.table, Key: slices.Concat(study, key), Recipe: recipe, Cost: p.Seconds(e.method),
				Do: func(ctx context.Context) (harness.Rows, error) {
					o, err := shared.get(func() (classifier.Outcome, error) {
						task := split.Task(e.protocol, e.lambda, e.scale, k, key)
						return classifier.Train(ctx, task, limit, e.settings)
					})
					rows := harness.Rows{e.table: {o.Row()}}
					if e.table == "runs" && e.lambda == e.protocol.Middle() {
						rows["curves"] = o.CurveRows(curveThinning)
					}
					return rows, err
				},
			})
		}
	}
}
