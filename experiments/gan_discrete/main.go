// Gan_discrete trains GANs with categorical outputs by direct search,
// Gumbel-softmax and REINFORCE: Section 6.2 of the paper, with Figures 2 and 6.
//
//	go run ./experiments/gan_discrete
//	go run ./experiments/gan_discrete -data survey.csv -columns party,education,income,vote
package main

import (
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { command.Main() }

var command = harness.Command{
	Name: "gan_discrete",
	Purpose: "Trains GANs with categorical outputs by direct search, Gumbel-softmax and REINFORCE: " +
		"the paper's Figures 2 and 6.",
	Example:  "-only method=ds-guided,variant=default",
	Defaults: defaults, Report: write,
}

// The values of the column variant. The paper gives no width for its ring, so there are two.
// The other variants change one setting on the wide ring.
const (
	wide        = "default"
	narrow      = "narrow"
	coordinates = "coordinates"
	penalty     = "sweep"
	shortStep   = "short-step"
	unclipped   = "unclipped"
)

// Design is Section 6.2 and the second half of Appendix D.2. The game itself is in internal/game/gan.
func (s *settings) Design(_ uint64, log io.Writer) (study.Design, error) {
	if s.File != "" {
		return s.designTable(log)
	}
	series := func(choices tuning.Choices) []study.Series {
		// The target is a ring of seven Gaussians, rounded to 51 categories in each coordinate. Direct search
		// takes the argmax of the logits (Figure 2). Its baselines sample from them (Figure 6).
		all := s.comparison(ganstudy.Wide, wide, choices)
		// The baselines do best if the discriminator gets one-hot vectors. The paper gives it coordinates.
		all = append(all, s.onCoordinates(choices)...)
		// The paper remarks on what ℓ2 does to direct search, and on Gumbel-softmax's need for clipping.
		all = slices.Concat(all, s.penalties(choices), s.withoutClipping(choices))
		// It says that its method supports many variables, and that the baselines grow exponentially.
		return slices.Concat(all, s.comparison(ganstudy.Narrow, narrow, choices), s.manyVariables(choices))
	}
	return study.Design{Tables: append(ganstudy.Tables("method", "variant", "l2", "seed"), variablesTable),
		Series: series}, nil
}

// variant returns a method's series on a ring, after a change in its game.
func (s *settings) variant(
	problem, variant string, m methods.Method, choices tuning.Choices, change func(*gan.Game),
) study.Series {
	series := ganstudy.Change(s.Series(problem, m, choices), change)
	series.Key = plan.Key{"method", m.Name, "variant", variant, "l2", results.Number(series.Game.(gan.Game).L2)}
	return series
}

// inFigure2 are the methods whose samples are shown over time.
var inFigure2 = []string{methods.DS, methods.DSGuided}

// comparison returns the series of each method on a ring.
func (s *settings) comparison(problem, variant string, choices tuning.Choices) (all []study.Series) {
	for _, m := range s.All() {
		series := s.variant(problem, variant, m, choices, func(g *gan.Game) {
			g.Snapshots = variant == wide && slices.Contains(inFigure2, m.Name)
		})
		series.Paper = variant == wide && m.Role != methods.Control
		if variant == wide || m.Role != methods.Control {
			all = append(all, series)
		}
	}
	return all
}

// onCoordinates returns the baselines in the paper's configuration, on which its claims are judged.
func (s *settings) onCoordinates(choices tuning.Choices) (all []study.Series) {
	for _, m := range s.Among(methods.GumbelSoftmax, methods.REINFORCE) {
		all = append(all, s.variant(ganstudy.Coordinates, coordinates, m, choices, func(g *gan.Game) {
			g.Variance = m.Name == methods.REINFORCE
		}))
	}
	return all
}

// shortening divides the generator's largest step, in the variant short-step.
const shortening = 4

// penalties returns shorter runs of direct search with no ℓ2 on the generator, and with each value of the sweep.
// With none, and with the one nearest to the tuned value, it also runs with a short step.
func (s *settings) penalties(choices tuning.Choices) (all []study.Series) {
	for _, m := range s.Among(methods.DS) {
		usual := s.L2[stats.Nearest(s.L2, tunedL2)]
		for _, l2 := range append([]float64{0}, slices.Sorted(slices.Values(s.L2))...) {
			change := func(g *gan.Game) { g.L2, g.Limit = l2, g.Times(s.SweepShare) }
			series := s.variant(ganstudy.Wide, penalty, m, choices, change)
			series.Over = study.Seeds(s.SweepSeeds)
			all = append(all, series)
			if l2 == 0 || l2 == usual {
				shorter := methods.Overrides{
					Min: methods.PlayerOverrides{Step: methods.StepOf(series.Solver) / shortening},
				}
				series.Key = s.variant(ganstudy.Wide, shortStep, m, choices, change).Key
				series.Solver = shorter.Apply(m, series.Solver)
				all = append(all, series)
			}
		}
	}
	return all
}

// withoutClipping returns Gumbel-softmax in the paper's configuration, but for that.
func (s *settings) withoutClipping(choices tuning.Choices) (all []study.Series) {
	for _, m := range s.Among(methods.GumbelSoftmax) {
		series := s.variant(ganstudy.Coordinates, unclipped, m, choices, func(*gan.Game) {})
		solver := *series.Solver.(*methods.Gumbel)
		solver.Min.Clip, solver.Max.Clip = 0, 0
		series.Solver = &solver
		all = append(all, series)
	}
	return all
}
