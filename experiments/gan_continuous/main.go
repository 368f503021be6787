// Gan_continuous trains GANs on three mixtures in the plane, by direct search
// and by gradient descent-ascent: the paper's check for mode collapse, Figure 5.
//
//	go run ./experiments/gan_continuous
package main

import (
	"io"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

func main() { harness.Main(defaults()) }

var (
	targets = []string{"ring", "spiral", "grid"}
	offered = []methods.Oracle{methods.Values, methods.Gradients}
)

type settings struct{ ganstudy.Settings }

func defaults() *settings {
	return &settings{ganstudy.Defaults(methods.Joining("gan_continuous", offered...))}
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) { s.Settings.Flags(f, offered...) }

// Layout implements harness.Experiment.
func (*settings) Layout() harness.Layout {
	return harness.Layout{
		Name:    "gan_continuous",
		Purpose: "Trains GANs on a ring, a spiral and a grid, by direct search and by GDA: the paper's Figure 5.",
		Example: "-only setup=printed,target=ring",
		Tables:  append(ganstudy.Tables("target", "method", "seed"), ganstudy.AidTable()),
	}
}

// rivalSeeds is few, since the paper's Figure 5 has no baseline.
const rivalSeeds = 1

// drawnSeeds is the number of seeds from which Figure 5 picks a method's map.
func drawnSeeds(method string) int {
	if method == "ds" {
		return ganstudy.StorySeeds
	}
	return rivalSeeds
}

// Plan implements harness.Experiment.
func (s *settings) Plan(seed uint64, _ io.Writer) (runs []harness.Run, _ error) {
	for _, setup := range ganstudy.Setups {
		for _, target := range targets {
			for _, method := range s.Methods {
				r := s.Recipe(setup, target, method)
				runs = append(runs, s.Runs(seed, r, ganstudy.Series{
					Setup: setup, Key: harness.Key{"target", target, "method", method}, Seeds: s.Seeds, Share: 1,
					Curve: true, Snapshots: method == "ds", Paper: drawnSeeds(method),
				})...)
				if setup == gan.Aided {
					runs = append(runs, s.AidRuns(seed, target, r)...)
				}
			}
		}
	}
	return runs, s.Check()
}
