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
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { command.Main() }

var command = harness.Command{
	Name:     "gan_continuous",
	Purpose:  "Trains GANs on a ring, a spiral and a grid, by direct search and by GDA: the paper's Figure 5.",
	Example:  "-only target=ring",
	Defaults: defaults, Report: write,
}

type settings struct{ ganstudy.Settings }

func defaults() harness.Experiment {
	return &settings{ganstudy.Defaults(study.Select("gan_continuous", methods.Values, methods.Gradients))}
}

// Check implements harness.Experiment.
func (s *settings) Check() error { return s.CheckOn(ganstudy.Targets...) }

// Design is the first half of Appendix D.2. The game itself is in internal/game/gan.
func (s *settings) Design(uint64, io.Writer) (study.Design, error) {
	return study.Design{Tables: ganstudy.Tables("target", "method", "seed"), Series: s.series}, nil
}

func (s *settings) series(choices tuning.Choices) (all []study.Series) {
	// The paper trains a GAN on each of three mixtures by direct search, and looks for lost modes.
	// We run GDA beside it.
	for _, target := range ganstudy.Targets {
		for _, m := range s.All() {
			series := s.Series(target, m, choices)
			series.Key, series.Paper = plan.Key{"target", target, "method", m.Name}, inFigure5(m)
			all = append(all, ganstudy.Change(series, func(g *gan.Game) { g.Snapshots = series.Paper }))
		}
	}
	return all
}

// inFigure5 reports whether the figure shows a method's samples: the paper's direct search, and any of the user's.
func inFigure5(m methods.Method) bool { return m.Name == methods.DS || m.Role == methods.User }
