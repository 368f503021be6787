// Gan_continuous trains GANs on three mixtures in the plane, by direct search
// and by gradient descent-ascent: the paper's check for mode collapse, Figure 5.
//
//	go run ./experiments/gan_continuous
package main

import (
	"io"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

func main() { harness.Main(defaults()) }

// Plan is the first half of Appendix D.2. The game itself is in internal/game/gan.
func (s *settings) Plan(seed uint64, _ io.Writer) ([]harness.Run, error) {
	var all []ganstudy.Series
	// The paper trains a GAN on each of three mixtures by direct search, and looks for lost modes.
	// We run GDA beside it.
	for _, target := range ganstudy.Targets {
		all = append(all, s.contest(gan.Printed, target)...)
	}

	// The rest is not in the paper: the same with our aids, and on request without each in turn.
	for _, target := range ganstudy.Targets {
		for _, aided := range s.contest(gan.Aided, target) {
			all = append(append(all, aided), s.WithoutEachAid(target, aided.Method.Name)...)
		}
	}
	return s.Runs(seed, all...), nil
}

// contest returns the series of each method on a target.
func (s *settings) contest(setup, target string) (all []ganstudy.Series) {
	for _, method := range s.Entrants(setup) {
		all = append(all, s.series(setup, target, method))
	}
	return all
}

func (s *settings) series(setup, target, method string) ganstudy.Series {
	series := s.Declare(setup, target, method, "target", target, "method", method)
	series.Snapshots = method == methods.DS
	series.Paper = method == methods.DS && setup == gan.Printed
	return series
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
