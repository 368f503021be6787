package main

import (
	"slices"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// This file is not in the paper. It lists the runs that vary our aids, which are done only on request.

func (s *settings) sideStudies(m methods.Method) (all []ganstudy.Series) {
	usual := s.problemOf(wide, m.Name)
	if m.Name == methods.DS {
		for _, series := range s.sweepOf(gan.Aided, usual) {
			all = append(all, s.Aside(series, s.SweepShare))
		}
		all = append(all, s.Aside(s.variant(gan.Aided, ganstudy.Sampled, "sampled", m.Name), 1))
	}
	plain := s.variant(gan.Aided, usual, "plain", m.Name)
	plain.Recipe.Game.Ordinal, plain.Recipe.Game.FixedOutput = 0, false
	all = append(all, s.Aside(plain, s.PlainShare))
	if m.Needs == methods.Logits {
		joint := s.variant(gan.Aided, usual, "joint", m.Name)
		joint.Recipe.Game.Head = gan.Joint
		all = append(all, s.Aside(joint, s.JointShare))
	}
	return slices.Concat(all, s.sharpnessStudy(m.Name), s.WithoutEachAid(ganstudy.Sampled, m.Name))
}

// sharpnessStudy starts the projection's sharpness at other values, and either holds it or lets training move it.
func (s *settings) sharpnessStudy(method string) (all []ganstudy.Series) {
	usual := s.Recipe(gan.Aided, ganstudy.Sampled, method).Game.Ordinal
	for _, learned := range []bool{false, true} {
		for _, factor := range s.Starts {
			series := s.Declare(gan.Aided, ganstudy.Sampled, method,
				"method", method, "learned", strconv.FormatBool(learned), "start", results.Number(factor*usual))
			series.Table = "sharpness"
			series.Recipe.Game.Learned, series.Recipe.Game.Ordinal = learned, factor*usual
			all = append(all, s.Aside(series, s.SharpnessShare))
		}
	}
	return all
}
