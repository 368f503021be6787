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
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

func main() { harness.Main(defaults()) }

// The values of the column variant. The paper gives no width for its ring, so there are two.
const (
	wide   = "default"
	narrow = "narrow"
	sweep  = "sweep"
)

// drawnRivalSeeds is the number of seeds that Figure 6 shows of each baseline. Their runs are long.
const drawnRivalSeeds = 1

// Plan is Section 6.2 and the second half of Appendix D.2. The game itself is in internal/game/gan.
func (s *settings) Plan(seed uint64, log io.Writer) (runs []harness.Run, _ error) {
	if s.File != "" {
		return s.planTable(seed, log)
	}

	// The target is a ring of seven Gaussians, rounded to 51 levels in each coordinate.
	for _, ring := range []string{narrow, wide} {
		// Direct search takes the argmax of the logits (Figure 2). Its baselines sample from them (Figure 6).
		for _, method := range s.Methods {
			r := s.Recipe(gan.Printed, s.problemOf(ring, method), method)
			runs = append(runs, s.variantRuns(seed, ring, r, s.printedSeries(method))...)
		}
	}

	// The paper remarks on what ℓ2 does to direct search.
	for _, method := range s.Among(methods.DS) {
		series := ganstudy.Series{Setup: gan.Printed, Seeds: s.FewSeeds, Share: s.PrintedSweepShare, Curve: true}
		runs = append(runs, s.sweepRuns(seed, s.Recipe(gan.Printed, ganstudy.Narrow, method), series)...)
	}

	for _, method := range slices.DeleteFunc(slices.Clone(s.Methods), s.IsExternal) {
		runs = append(runs, s.aidedRuns(seed, method)...)
	}
	return runs, nil
}

// problemOf returns the problem whose recipe a method follows on a ring.
func (s *settings) problemOf(ring, method string) string {
	switch {
	case ring == narrow:
		return ganstudy.Narrow
	case s.Named(method).Needs == methods.Values:
		return ganstudy.Argmax
	}
	return ganstudy.Sampled
}

func (s *settings) printedSeries(method string) ganstudy.Series {
	series := ganstudy.Series{Setup: gan.Printed, Seeds: s.FewSeeds, Share: 1, Curve: true, Paper: drawnRivalSeeds}
	if method == methods.DS {
		series.Seeds, series.Snapshots, series.Paper = s.Seeds, true, ganstudy.StorySeeds
	}
	return series
}

func (s *settings) variantRuns(seed uint64, variant string, r gan.Recipe, series ganstudy.Series) []harness.Run {
	series.Key = harness.Key{"method", r.Method, "variant", variant, "l2", results.Number(r.Game.L2)}
	return s.Runs(seed, r, series)
}

// sweepRuns runs a recipe with no ℓ2 on the generator, and with each value of the sweep.
func (s *settings) sweepRuns(seed uint64, r gan.Recipe, series ganstudy.Series) (runs []harness.Run) {
	for _, r.Game.L2 = range append([]float64{0}, s.L2...) {
		runs = append(runs, s.variantRuns(seed, sweep, r, series)...)
	}
	return runs
}
