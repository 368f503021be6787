// Replication asks whether direct search really beats GDA at robust classification.
// It repeats the paper's experiment on fresh folds, weights and seeds, under many
// readings of its open settings, and against further rivals.
//
//	go run ./experiments/replication
//	go run ./experiments/replication -scaling unit-range -slope 0.2
package main

import (
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { harness.Main(defaults()) }

// Plan implements harness.Experiment.
func (s *settings) Plan(seed uint64, log io.Writer) ([]harness.Run, error) {
	p, err := s.newPlanner(seed, log)
	if err != nil {
		return nil, err
	}
	if !s.OwnReadings() {
		for _, protocol := range s.Protocols {
			p.addContests(protocol)
			p.addStarts(protocol)
			p.addObjectives(protocol)
		}
		p.addLadder()
		p.addOptimum()
	}
	p.addReadings()
	return p.runs, p.err
}

// judged reports whether all three of the paper's claims are judged under a protocol.
func (s *settings) judged(p classifier.Protocol) bool { return p.Name == s.Headline()[0].Name }

// foldsOf is the folds of each replication on which a method plays under a protocol.
func (s *settings) foldsOf(m methods.Method, p classifier.Protocol) int {
	switch {
	case m.InPaper() && p.Mean:
		return s.LadderFolds
	case m.InPaper(), m.Name == methods.Adam && s.judged(p):
		return s.Folds
	case m.Needs == methods.Gradients && !s.IsExternal(m.Name):
		return s.LongFolds
	}
	return s.RivalFolds
}

// addContests runs every method with the settings that had the least error in tuning.
func (p *planner) addContests(protocol classifier.Protocol) {
	for _, name := range p.Methods {
		m := p.Named(name)
		lambdas := classification.LambdasOf(protocol, m)
		if m.InPaper() && lambdas == nil && p.judged(protocol) {
			lambdas = []float64{protocol.Middle()}
		}
		for _, lambda := range lambdas {
			p.add(p.tuned("runs", tuning.BestLoss, protocol, m, lambda, p.foldsOf(m, protocol)))
		}
	}
}

// addStarts runs the paper's two methods from fresh initial weights, of the usual size and of poor ones.
func (p *planner) addStarts(protocol classifier.Protocol) {
	scales := slices.DeleteFunc(slices.Clone(p.PoorStarts[protocol.Name]), func(scale float64) bool {
		return scale == 1
	})
	for _, scale := range append([]float64{1}, scales...) {
		for _, name := range classification.Contenders {
			e := p.tuned("initialisations", tuning.BestLoss, protocol, methods.Named(name), protocol.Middle(), p.Folds)
			e.scale = scale
			side := e
			side.folds, side.replications = p.StartFolds, p.SideReplications
			if !p.judged(protocol) {
				e = side
			}
			if name == methods.DS {
				p.add(e)
				continue
			}
			for _, rate := range p.Rates {
				one := side
				if rate == p.Rate(protocol, protocol.Middle(), p.Rates) {
					one = e
				}
				one.settings, one.rate = methods.PlainGDA(rate), results.Number(rate)
				p.add(one)
			}
		}
	}
}

// addObjectives runs the paper's two methods with the settings that had the least objective in tuning.
func (p *planner) addObjectives(protocol classifier.Protocol) {
	for _, name := range p.Among(classification.Contenders...) {
		for _, lambda := range protocol.Lambdas {
			e := p.tuned("objectives", tuning.LeastObjective, protocol, methods.Named(name), lambda, p.LadderFolds)
			e.replications = p.SideReplications
			p.add(e)
		}
	}
}

// addLadder changes one setting at a time, from the plainest reading to standardized and to raw.
func (p *planner) addLadder() {
	for _, step := range p.Ladder() {
		for _, name := range p.Among(classification.LadderMethods...) {
			m := methods.Named(name)
			e := p.tuned("ladder", tuning.BestLoss, step, m, step.Middle(), p.LadderFolds)
			if !m.InPaper() {
				e.folds, e.replications = 1, p.SideReplications
			}
			p.add(e)
		}
	}
}

// addOptimum plays the game whose optimum is known.
func (p *planner) addOptimum() {
	convex := p.Convex()
	for _, name := range p.Methods {
		if m := p.Named(name); classification.LambdasOf(convex, m) != nil {
			p.add(p.tuned("optimum", tuning.LeastObjective, convex, m, convex.Middle(), p.RivalFolds))
		}
	}
}

// addReadings runs the paper's two methods under each reading of the open settings.
func (p *planner) addReadings() {
	for _, reading := range p.List(p.Lambdas) {
		for _, name := range p.Among(classification.Contenders...) {
			p.addReading(reading, methods.Named(name))
		}
	}
}
