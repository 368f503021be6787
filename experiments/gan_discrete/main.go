// Gan_discrete trains GANs with categorical outputs by direct search,
// Gumbel-softmax and REINFORCE: Section 6.2 of the paper, with Figures 2 and 6.
//
//	go run ./experiments/gan_discrete
package main

import (
	"io"
	"slices"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

func main() { harness.Main(defaults()) }

// settings is everything that the experiment depends on.
type settings struct {
	ganstudy.Settings
	// L2 is the values of the ℓ2 sweep.
	L2 []float64
	// Starts multiply the projection's sharpness, in the study of that aid.
	Starts []float64
	// These are the share of the epochs that the variants and that study run.
	SweepShare, PlainShare, JointShare, SharpnessShare float64
	// PrintedSweepShare is larger, since that sweep judges the paper's claims.
	PrintedSweepShare float64 `json:",omitzero"`
}

func defaults() *settings {
	return &settings{
		Settings: ganstudy.Defaults(append([]string{"ds"}, methods.Joining("gan_discrete", methods.Logits)...)),
		L2:       []float64{1e-5, 1e-4, 1e-3, 0.1, 10}, Starts: []float64{0.25, 1, 4},
		SweepShare: 0.1, PlainShare: 0.2, JointShare: 0.02, SharpnessShare: 0.15, PrintedSweepShare: 0.3,
	}
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	s.Settings.Flags(f, methods.Values, methods.Logits)
	f.Numbers(&s.L2, "l2", "values in the ℓ2 sweep")
	f.Numbers(&s.Starts, "starts", "factors on the projection's first sharpness")
	f.Number(&s.SweepShare, "sweep-share", "share of the epochs that the aided ℓ2 sweep runs")
	f.Number(&s.PrintedSweepShare, "printed-sweep-share", "share of the epochs that the printed ℓ2 sweep runs")
	f.Number(&s.PlainShare, "plain-share", "share of the epochs that a plain projection runs")
	f.Number(&s.JointShare, "joint-share", "share of the epochs that a joint head runs")
	f.Number(&s.SharpnessShare, "sharpness-share", "share of the epochs that the study of the sharpness runs")
}

// Layout implements harness.Experiment.
func (*settings) Layout() harness.Layout {
	return harness.Layout{
		Name: "gan_discrete",
		Purpose: "Trains GANs with categorical outputs by direct search, Gumbel-softmax and REINFORCE: " +
			"the paper's Figures 2 and 6.",
		Example: "-only setup=printed,variant=default",
		Tables: append(ganstudy.Tables("method", "variant", "l2", "seed"),
			ganstudy.SideTable("sharpness", "method", "learned", "start", "seed"), ganstudy.AidTable()),
	}
}

// Plan implements harness.Experiment.
func (s *settings) Plan(seed uint64, _ io.Writer) (runs []harness.Run, _ error) {
	for _, method := range s.Methods {
		runs = slices.Concat(runs, s.usualRuns(seed, gan.Printed, method), s.usualRuns(seed, gan.Aided, method),
			s.aidStudies(seed, method))
	}
	return runs, s.Check()
}

// problemOf returns the problem of a method's default runs. The paper's direct search takes the argmax.
func problemOf(method string) string {
	if methods.Named(method).Needs == methods.Values {
		return "argmax"
	}
	return "sampled"
}

func (s *settings) variantRuns(seed uint64, variant string, r gan.Recipe, series ganstudy.Series) []harness.Run {
	series.Key = harness.Key{"method", r.Method, "variant", variant, "l2", results.Number(r.Game.L2)}
	return s.Runs(seed, r, series)
}

func (s *settings) mainSeries(setup string) ganstudy.Series {
	return ganstudy.Series{Setup: setup, Seeds: s.Seeds, Share: 1, Curve: true, Paper: s.Seeds}
}

// usualRuns returns a method's default runs in a set-up, and for direct search the ℓ2 sweep.
func (s *settings) usualRuns(seed uint64, setup, method string) []harness.Run {
	r := s.Recipe(setup, problemOf(method), method)
	series := s.mainSeries(setup)
	series.Snapshots = method == "ds"
	runs := s.variantRuns(seed, "default", r, series)
	if method != "ds" {
		return runs
	}
	series = ganstudy.Series{Setup: setup, Seeds: s.FewSeeds, Share: s.sweepShare(setup), Curve: true}
	if setup == gan.Aided {
		series.Seeds = s.SideSeeds()
	}
	for _, l2 := range append([]float64{0}, s.L2...) {
		r.Game.L2 = l2
		runs = append(runs, s.variantRuns(seed, "sweep", r, series)...)
	}
	return runs
}

func (s *settings) sweepShare(setup string) float64 {
	if setup == gan.Printed {
		return s.PrintedSweepShare
	}
	return s.SweepShare
}

// aidStudies returns the runs that vary the aided set-up.
func (s *settings) aidStudies(seed uint64, method string) (runs []harness.Run) {
	usual := s.Recipe(gan.Aided, problemOf(method), method)
	sampled := s.Recipe(gan.Aided, "sampled", method)
	side := func(share float64) ganstudy.Series {
		return ganstudy.Series{Setup: gan.Aided, Seeds: s.SideSeeds(), Share: share}
	}
	if method == "ds" {
		runs = s.variantRuns(seed, "sampled", sampled, s.mainSeries(gan.Aided))
	}
	plain := usual
	plain.Game.Ordinal = 0
	plain.Game.FixedOutput = false
	runs = append(runs, s.variantRuns(seed, "plain", plain, side(s.PlainShare))...)
	if methods.Named(method).Needs == methods.Logits {
		joint := usual
		joint.Game.Head = gan.Joint
		runs = append(runs, s.variantRuns(seed, "joint", joint, side(s.JointShare))...)
	}
	return slices.Concat(runs, s.sharpnessRuns(seed, sampled, side(s.SharpnessShare)),
		s.AidRuns(seed, "sampled", sampled))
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
