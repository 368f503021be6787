// Gan_discrete trains GANs with categorical outputs by direct search,
// Gumbel-softmax and REINFORCE: Section 6.2 of the paper, with Figures 2 and 6.
//
//	go run ./experiments/gan_discrete
//	go run ./experiments/gan_discrete -data mine.csv -columns colour,shape
package main

import (
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

func main() { harness.Main(defaults()) }

// The values of the column variant. The paper gives no width for its ring, so there are two.
// On the wide one, direct search also runs with directions that are smooth over the levels.
const (
	wide   = "default"
	smooth = "smooth"
	narrow = "narrow"
	sweep  = "sweep"
)

// Plan is Section 6.2 and the second half of Appendix D.2. The game itself is in internal/game/gan.
func (s *settings) Plan(seed uint64, log io.Writer) ([]harness.Run, error) {
	if s.File != "" {
		return s.planTable(seed, log)
	}

	// The target is a ring of seven Gaussians, rounded to 51 levels in each coordinate. Direct search takes
	// the argmax of the logits (Figure 2). Its baselines sample from them (Figure 6).
	all := slices.Concat(s.contest(gan.Printed, narrow), s.contest(gan.Printed, wide))
	if slices.Contains(s.Methods, methods.DS) {
		all = append(all, s.series(gan.Printed, smooth, methods.DS))

		// The paper remarks on what ℓ2 does to direct search.
		all = append(all, s.printedSweep()...)
	}

	// The rest is not in the paper.
	for _, aided := range s.contest(gan.Aided, wide) {
		all = append(append(all, aided), s.sideStudies(aided.Method)...)
	}
	return s.Runs(seed, all...), nil
}

// contest returns the series of each method on a ring.
func (s *settings) contest(setup, variant string) (all []ganstudy.Series) {
	for _, method := range s.Entrants(setup) {
		all = append(all, s.series(setup, variant, method))
	}
	return all
}

func (s *settings) series(setup, variant, method string) ganstudy.Series {
	series := s.variant(setup, s.problemOf(variant, method), variant, method)
	series.Snapshots = method == methods.DS
	series.Paper = setup == gan.Printed
	return series
}

// problemOf returns the problem whose recipe a method follows in a variant.
func (s *settings) problemOf(variant, method string) string {
	switch {
	case variant == narrow:
		return ganstudy.Narrow
	case variant == smooth:
		return ganstudy.Smooth
	case s.Named(method).Needs == methods.Values:
		return ganstudy.Argmax
	}
	return ganstudy.Sampled
}

// variant returns a method's series with its recipe for a problem.
func (s *settings) variant(setup, problem, variant, method string) ganstudy.Series {
	series := s.Declare(setup, problem, method, "method", method, "variant", variant)
	series.Recorded = harness.Key{"l2", results.Number(series.Recipe.Game.L2)}
	return series
}

// sweepOf returns a recipe of direct search with no ℓ2 on the generator, and with each value of the sweep.
func (s *settings) sweepOf(setup, problem string) (all []ganstudy.Series) {
	for _, l2 := range append([]float64{0}, slices.Sorted(slices.Values(s.L2))...) {
		series := s.Declare(setup, problem, methods.DS, "method", methods.DS, "variant", sweep, "l2",
			results.Number(l2))
		series.Recipe.Game.L2 = l2
		all = append(all, series)
	}
	return all
}

func (s *settings) printedSweep() (all []ganstudy.Series) {
	for _, series := range s.sweepOf(gan.Printed, ganstudy.Argmax) {
		series.Seeds = study.Numbered("seed", s.SweepSeeds)
		all = append(all, series.Shortened(s.PrintedSweepShare))
	}
	return all
}
