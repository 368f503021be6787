package main

import (
	"cmp"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// settings is everything that the experiment depends on.
type settings struct {
	ganstudy.Settings
	// L2 is the values of the ℓ2 sweeps.
	L2 []float64
	categories
	// Starts multiply the projection's sharpness, in the study of that aid.
	Starts []float64
	// These are the share of the epochs that the variants and that study run.
	SweepShare, PlainShare, JointShare, SharpnessShare float64
	// PrintedSweepShare is larger, since that sweep judges the paper's claims.
	PrintedSweepShare float64 `json:",omitzero"`
}

func defaults() *settings {
	selection := study.Select("gan_discrete", methods.Values, methods.Logits)
	selection.Methods = append([]string{methods.DS}, methods.Joining("gan_discrete", methods.Logits)...)
	return &settings{
		Settings: ganstudy.Defaults(selection), L2: []float64{0.01, 0.1, 1, 100}, Starts: []float64{0.25, 1, 4},
		SweepShare: 0.1, PlainShare: 0.2, JointShare: 0.02, SharpnessShare: 0.15, PrintedSweepShare: 0.25,
	}
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	s.Settings.Flags(f)
	f.Numbers(&s.L2, "l2", "values in the ℓ2 sweep")
	f.Numbers(&s.Starts, "starts", "factors on the projection's first sharpness")
	f.Number(&s.SweepShare, "sweep-share", "share of the epochs that the aided ℓ2 sweep runs")
	f.Number(&s.PrintedSweepShare, "printed-sweep-share", "share of the epochs that the printed ℓ2 sweep runs")
	f.Number(&s.PlainShare, "plain-share", "share of the epochs that a plain projection runs")
	f.Number(&s.JointShare, "joint-share", "share of the epochs that a joint head runs")
	f.Number(&s.SharpnessShare, "sharpness-share", "share of the epochs that the study of the sharpness runs")
	s.AsksForSideStudies(f, "starts", "sweep-share", "plain-share", "joint-share", "sharpness-share")
	s.tableFlags(f)
}

// Check implements harness.Experiment.
func (s *settings) Check() error { return cmp.Or(s.Settings.Check(), s.checkTable()) }

// Layout implements harness.Experiment.
func (*settings) Layout() harness.Layout {
	return harness.Layout{
		Name: "gan_discrete",
		Purpose: "Trains GANs with categorical outputs by direct search, Gumbel-softmax and REINFORCE: " +
			"the paper's Figures 2 and 6.",
		Example: "-only setup=printed,method=ds,variant=narrow",
		Tables: append(ganstudy.Tables("method", "variant", "l2", "seed"),
			ganstudy.SideTable("sharpness", "method", "learned", "start", "seed"), ganstudy.AidTable()),
	}
}
