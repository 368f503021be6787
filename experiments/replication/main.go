// Replication asks whether direct search really beats GDA at robust classification.
// It repeats the paper's experiment on fresh folds, weights and seeds, under many
// readings of its open settings, and against further rivals.
//
//	go run ./experiments/replication
//	go run ./experiments/replication -scaling unit-range -slope 0.2
package main

import (
	"cmp"
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { harness.Main(defaults()) }

// Plan implements harness.Experiment.
func (s *settings) Plan(seed uint64, log io.Writer) (runs []harness.Run, _ error) {
	var seeds []uint64
	for i := range s.Replications {
		seeds = append(seeds, rng.Derive(seed, "replication", results.Int(i)))
	}
	planner, err := s.NewPlanner(seed, log, seeds...)
	if err != nil {
		return nil, err
	}
	var all []series
	for _, p := range s.Protocols {
		for _, lambda := range p.Lambdas {
			all = append(all, s.contest(game{Protocol: p, Lambda: lambda})...)
		}
		all = slices.Concat(all, s.starts(p), s.objectives(p))
	}
	all = slices.Concat(all, s.ladder(), s.optimum())
	if s.OwnReadings() {
		all = nil
	}
	for _, e := range all {
		run, fault := s.plan(planner, e)
		runs, err = append(runs, run), cmp.Or(err, fault)
	}
	for _, reading := range s.List(s.Lambdas) {
		for _, method := range s.Among(classification.Contenders...) {
			run, fault := s.planReading(planner, reading, s.under(reading, method))
			runs, err = append(runs, run), cmp.Or(err, fault)
		}
	}
	return runs, err
}

// contest returns each method that plays a game, with the settings that had the least error in tuning.
func (s *settings) contest(g game) (all []series) {
	for _, name := range s.Methods {
		if slices.Contains(classification.LambdasOf(g.Protocol, s.Named(name)), g.Lambda) {
			all = append(all, s.entrant(g, name))
		}
	}
	return all
}

// entrant returns a method's series in such a contest. Those behind a verdict have every fold.
func (s *settings) entrant(g game, name string) series {
	m, folds := s.Named(name), s.RivalFolds
	switch {
	case m.InPaper() && g.Protocol.Mean:
		folds = s.LadderFolds
	case m.InPaper(), s.Judged(g.Protocol) && slices.Contains(equalCost, name):
		folds = s.Folds
	case m.Needs == methods.Gradients && !s.IsExternal(name):
		folds = s.LongFolds
	}
	e := s.series("runs", g, name, s.foldsOf(s.Replications, folds))
	isSlow := m.Needs == methods.Gradients && !m.InPaper() && m.Role != methods.User
	if isSlow && g.Protocol.Mean { // such a protocol judges nothing
		e.OnRequest = "protocol"
	}
	return e
}

// equalCost is the gradient methods that are judged at the cost of direct search.
var equalCost = []string{methods.EqualGDA, methods.Adam}

func (s *settings) contenders(g game) (ds, gda series) {
	return s.entrant(g, methods.DS), s.entrant(g, methods.PaperGDA)
}

// scales returns the factors on fresh initial weights: 1, and those of a protocol's poor starts.
func (s *settings) scales(p classifier.Protocol) []float64 {
	poor := slices.DeleteFunc(slices.Clone(s.PoorStarts[p.Name]), func(scale float64) bool { return scale == 1 })
	return append([]float64{1}, poor...)
}

// starts returns the paper's two methods from each of those.
func (s *settings) starts(p classifier.Protocol) (all []series) {
	rates := slices.DeleteFunc(slices.Clone(s.Rates), func(rate float64) bool {
		return rate == classification.SmallRate
	})
	for _, scale := range s.scales(p) {
		for _, rate := range slices.Concat([]float64{0}, rates, []float64{classification.SmallRate}) {
			all = append(all, s.start(p, scale, rate))
		}
	}
	return all
}

// start returns GDA at a rate, or with none direct search. A series that no verdict needs runs on request.
func (s *settings) start(p classifier.Protocol, scale, rate float64) series {
	g, method := classification.Middle(p), methods.PaperGDA
	g.Scale = scale
	if rate == 0 {
		method = methods.DS
	}
	e := s.Declare("initialisations", g, method, s.foldsOf(s.Replications, s.Folds),
		"lr", classification.Cell(rate), "scale", results.Number(scale))
	e.Rate = rate
	if !s.Judged(p) || !slices.Contains([]float64{0, classification.SmallRate, s.Rate(p, g.Lambda, s.Rates)}, rate) {
		e.Seeds, e.OnRequest = s.foldsOf(s.SideReplications, s.StartFolds), "scale"
	}
	return e
}

// objectives returns the paper's two methods with the settings that had the least objective in tuning.
func (s *settings) objectives(p classifier.Protocol) (all []series) {
	for _, name := range s.Among(classification.Contenders...) {
		for _, lambda := range p.Lambdas {
			e := s.series("objectives", game{Protocol: p, Lambda: lambda}, name,
				s.foldsOf(s.SideReplications, s.LadderFolds))
			e.Goal, e.OnRequest = tuning.LeastObjective, "study"
			all = append(all, e)
		}
	}
	return all
}

// ladder changes one setting at a time, from the plainest reading to standardized and to raw.
func (s *settings) ladder() (all []series) {
	for _, step := range s.Ladder() {
		for _, name := range s.Among(classification.LadderMethods...) {
			all = append(all, s.rung(step, name))
		}
	}
	return all
}

func (s *settings) rung(step classifier.Protocol, name string) series {
	seeds := s.foldsOf(s.Replications, s.LadderFolds)
	if !s.Named(name).InPaper() {
		seeds = s.foldsOf(s.SideReplications, 1)
	}
	return s.series("ladder", classification.Middle(step), name, seeds)
}

// optimum returns the methods that play the game whose optimum is known.
func (s *settings) optimum() (all []series) {
	for _, name := range s.Methods {
		if classification.LambdasOf(s.Convex(), s.Named(name)) != nil {
			all = append(all, s.toOptimum(name))
		}
	}
	return all
}

func (s *settings) toOptimum(name string) series {
	e := s.series("optimum", classification.Middle(s.Convex()), name, s.foldsOf(s.Replications, s.RivalFolds))
	e.Goal = tuning.LeastObjective
	return e
}

// under returns a method's series under one reading of the open settings.
func (s *settings) under(r classification.Reading, method string) series {
	return s.series("readings", classification.Middle(r.Protocol()), method, s.foldsOf(s.Replications, s.ReadingFolds))
}
