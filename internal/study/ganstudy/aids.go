package ganstudy

import (
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
)

// Aid is something that the aided set-up adds to the paper's GAN, or for the start, tunes.
type Aid struct {
	Name, Without string
	remove        func(*gan.Recipe)
}

// AllAids is the value of the column without in the runs that keep every aid.
const AllAids = "nothing"

// Aids lists every aid, with what a run has in its place.
var Aids = []Aid{
	{"gain", "spectral norms of 1", func(r *gan.Recipe) {
		r.Game.Scale = r.Game.Gain[0] // the first layer's gain stands for the open setting Scale, which stays
		r.Game.Gain = [3]float64{1, 1, 1}
	}},
	{"decay", "constant steps", func(r *gan.Recipe) {
		if s, ok := r.Settings.(methods.Decaying); ok {
			s.StopDecay()
		}
	}},
	{"start", "the usual initial weights", func(r *gan.Recipe) {
		r.Game.Spread, r.Game.BiasG, r.Game.BiasD = [3]float64{1, 1, 1}, 1, 1
	}},
	{"growth", "layers that keep their scale", func(r *gan.Recipe) { r.Game.Growth = [2]float64{} }},
	{"fixed-output", "a last layer that is trained", func(r *gan.Recipe) { r.Game.FixedOutput = false }},
	{"non-saturating", "the paper's loss", func(r *gan.Recipe) { r.Game.Saturating = true }},
	{"even-latent", "independent latents", func(r *gan.Recipe) { r.Game.EvenLatent = false }},
	{"held-norm", "a spectral norm that follows each trial point", func(r *gan.Recipe) { r.Game.HeldNorm = false }},
}

// AidTable is the schema of the study that switches off each aid.
func AidTable() harness.Schema { return SideTable("aids", "target", "method", "without", "seed") }

// AidRuns returns shortened runs of a recipe: with all its aids, and without each.
func (s *Settings) AidRuns(base uint64, target string, r gan.Recipe) []harness.Run {
	series := func(without string) Series {
		return Series{
			Setup: gan.Aided, Table: "aids", Key: harness.Key{"target", target, "method", r.Method, "without", without},
			Seeds: s.SideSeeds(), Share: s.AidShare,
		}
	}
	runs := s.Runs(base, r, series(AllAids))
	for _, aid := range Aids {
		bare := r.Clone()
		aid.remove(&bare)
		if bare.String() != r.String() {
			runs = append(runs, s.Runs(base, bare, series(aid.Name))...)
		}
	}
	return runs
}
