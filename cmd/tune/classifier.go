package main

import (
	"errors"
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/study/classification"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// classifierGame scores candidates on validation folds.
type classifierGame struct {
	classification.Study
	// scored and ladderScored are the validation folds that score a candidate, under
	// the study's own protocols and under the others.
	scored, ladderScored int
	only                 []string // protocols
}

// readings stands for the sample of readings in the flag -protocols.
const readings = "readings"

func newClassifierGame() game {
	g := &classifierGame{
		Study:  classification.NewStudy("replication"),
		scored: classification.TuningFolds, ladderScored: classification.FewTuningFolds,
	}
	g.Validate = true
	return g
}

func (g *classifierGame) flags(f *cli.Flags) {
	f.Count(&g.scored, "scored-folds", 1, "validation folds that score each candidate, at most")
	f.Count(&g.ladderScored, "ladder-folds", 1,
		"validation folds that score each candidate on the ladder's other steps, at most")
	var names []string
	for _, p := range g.AllProtocols() {
		names = append(names, p.Name)
	}
	f.Choices(&g.only, "protocols", append(names, readings),
		"protocols to tune (default: all that suit the table, but not the readings)")
	g.Flags(f)
}

func (g *classifierGame) wanted(p classifier.Protocol) bool {
	if g.only == nil {
		return g.Suits(p)
	}
	return slices.Contains(g.only, p.Name)
}

func (g *classifierGame) problems(o options) (table tuning.Table, all []tuning.Problem, err error) {
	if len(o.args) > 0 || !g.Validate {
		return table, nil, usageError{
			errors.New("tune classifier takes only flags, and always scores on validation folds"),
		}
	}
	if err := g.CheckSingle(); err != nil {
		return table, nil, usageError{err}
	}
	examples, err := g.Load(o.Log)
	if err != nil {
		return table, nil, err
	}
	split, err := g.Split(examples, o.Seed)
	if err != nil {
		return table, nil, err
	}
	for _, name := range g.Methods {
		m := g.Named(name)
		for _, p := range slices.DeleteFunc(g.AllProtocols(), func(p classifier.Protocol) bool {
			return !g.wanted(p)
		}) {
			lambdas, folds := classification.LambdasOf(p, m), g.scored
			if !g.Has(p.Name) {
				folds = g.ladderScored
			}
			if !g.Has(p.Name) && p.Convex == 0 {
				lambdas = nil
				if slices.Contains(classification.LadderMethods, name) {
					lambdas = []float64{p.Middle()}
				}
			}
			for _, lambda := range lambdas {
				all = append(all, classification.TuningProblem(split, p, lambda, m, folds))
			}
		}
		if slices.Contains(g.only, readings) && slices.Contains(classification.Contenders, name) {
			for _, r := range classification.Sample() {
				all = append(all,
					classification.TuningProblem(split, r.Protocol(), r.Lambda, m, classification.FewTuningFolds))
			}
		}
	}
	table, err = g.Tuning()
	return table, all, err
}
