package main

import (
	"slices"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// This file is not in the paper. It lists the runs with our aids.

// aidedRuns returns a method's aided runs on the wide ring, and those that vary the aids.
func (s *settings) aidedRuns(seed uint64, method string) []harness.Run {
	usual := s.Recipe(gan.Aided, s.problemOf(wide, method), method)
	sampled := s.Recipe(gan.Aided, ganstudy.Sampled, method)
	side := func(share float64) ganstudy.Series {
		return ganstudy.Series{Setup: gan.Aided, Seeds: s.SideSeeds(), Share: share}
	}
	curved := func(share float64) ganstudy.Series {
		series := side(share)
		series.Curve = true
		return series
	}
	whole := curved(1)
	whole.Snapshots = method == methods.DS
	runs := s.variantRuns(seed, wide, usual, whole)
	if method == methods.DS {
		runs = slices.Concat(runs, s.sweepRuns(seed, usual, curved(s.SweepShare)),
			s.variantRuns(seed, "sampled", sampled, curved(1)))
	}
	plain := usual
	plain.Game.Ordinal = 0
	plain.Game.FixedOutput = false
	runs = append(runs, s.variantRuns(seed, "plain", plain, side(s.PlainShare))...)
	if s.Named(method).Needs == methods.Logits {
		joint := usual
		joint.Game.Head = gan.Joint
		runs = append(runs, s.variantRuns(seed, "joint", joint, side(s.JointShare))...)
	}
	return slices.Concat(runs, s.sharpnessRuns(seed, sampled, side(s.SharpnessShare)),
		s.AidRuns(seed, ganstudy.Sampled, sampled))
}

// sharpnessRuns starts the projection's sharpness at other values, and either holds it or lets training move it.
func (s *settings) sharpnessRuns(seed uint64, r gan.Recipe, series ganstudy.Series) (runs []harness.Run) {
	usual := r.Game.Ordinal
	series.Table = "sharpness"
	for _, learned := range []bool{false, true} {
		for _, factor := range s.Starts {
			r.Game.Learned = learned
			r.Game.Ordinal = factor * usual
			series.Key = harness.Key{
				"method", r.Method, "learned", strconv.FormatBool(learned), "start", results.Number(r.Game.Ordinal),
			}
			runs = append(runs, s.Runs(seed, r, series)...)
		}
	}
	return runs
}
