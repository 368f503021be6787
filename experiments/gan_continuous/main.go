// Gan_continuous trains GANs on three mixtures in the plane, by direct search
// and by gradient descent-ascent: the paper's check for mode collapse, Figure 5.
//
//	go run ./experiments/gan_continuous
package main

import (
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

func main() { harness.Main(defaults()) }

// Plan is the first half of Appendix D.2. The game itself is in internal/game/gan.
func (s *settings) Plan(seed uint64, _ io.Writer) (runs []harness.Run, _ error) {
	// The paper trains a GAN on each of three mixtures by direct search, and looks for lost modes.
	// We run GDA beside it.
	for _, target := range ganstudy.Targets {
		for _, method := range s.Methods {
			series := ganstudy.Series{
				Setup: gan.Printed, Key: harness.Key{"target", target, "method", method}, Seeds: s.FewSeeds, Share: 1,
				Curve: true,
			}
			if method == methods.DS {
				series.Seeds, series.Snapshots, series.Paper = s.Seeds, true, ganstudy.StorySeeds
			}
			runs = append(runs, s.Runs(seed, s.Recipe(gan.Printed, target, method), series)...)
		}
	}

	// The rest is not in the paper: the same with our aids, and without each in turn.
	for _, target := range ganstudy.Targets {
		for _, method := range slices.DeleteFunc(slices.Clone(s.Methods), s.IsExternal) {
			r := s.Recipe(gan.Aided, target, method)
			series := ganstudy.Series{
				Setup: gan.Aided, Key: harness.Key{"target", target, "method", method}, Seeds: s.SideSeeds(), Share: 1,
				Curve: true, Snapshots: method == methods.DS,
			}
			runs = slices.Concat(runs, s.Runs(seed, r, series), s.AidRuns(seed, target, r))
		}
	}
	return runs, nil
}

type settings struct{ ganstudy.Settings }

func defaults() *settings {
	return &settings{ganstudy.Defaults(study.Select("gan_continuous", methods.Values, methods.Gradients))}
}

// Layout implements harness.Experiment.
func (*settings) Layout() harness.Layout {
	return harness.Layout{
		Name:    "gan_continuous",
		Purpose: "Trains GANs on a ring, a spiral and a grid, by direct search and by GDA: the paper's Figure 5.",
		Example: "-only setup=printed,target=ring",
		Tables:  append(ganstudy.Tables("target", "method", "seed"), ganstudy.AidTable()),
	}
}
