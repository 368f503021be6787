package ganstudy

import (
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
)

// aids lists what the aided set-up adds to the paper's GAN, or for the start, tunes.
var aids = []struct {
	name   string
	remove func(*gan.Recipe)
}{
	{"gain", func(r *gan.Recipe) {
		r.Game.Scale = r.Game.Gain[0] // the first layer's gain stands for the open setting Scale, which stays
		r.Game.Gain = [3]float64{1, 1, 1}
	}},
	{"decay", func(r *gan.Recipe) {
		if s, ok := r.Settings.(methods.Decaying); ok {
			s.StopDecay()
		}
	}},
	{"start", func(r *gan.Recipe) { r.Game.Spread, r.Game.BiasG, r.Game.BiasD = [3]float64{1, 1, 1}, 1, 1 }},
	{"growth", func(r *gan.Recipe) { r.Game.Growth = [2]float64{} }},
	{"fixed-output", func(r *gan.Recipe) { r.Game.FixedOutput = false }},
	{"non-saturating", func(r *gan.Recipe) { r.Game.Saturating = true }},
	{"even-latent", func(r *gan.Recipe) { r.Game.EvenLatent = false }},
	{"held-norm", func(r *gan.Recipe) { r.Game.HeldNorm = false }},
}

// AidTable is the schema of the study that switches off each aid.
func AidTable() harness.Schema { return SideTable("aids", "target", "method", "without", "seed") }

// Aside returns a shortened series of the aided set-up, for a side study. No report
// shows those, so they run only if -only asks for that set-up, or a flag for one of them.
func (s *Settings) Aside(series Series, share float64) Series {
	series.Curve = series.Curve && series.Table == "runs"
	if !s.SideStudies {
		series.OnRequest = "setup"
	}
	return series.Shortened(share)
}

// WithoutEachAid returns the side study of an aided recipe with all its aids, and without each in turn.
func (s *Settings) WithoutEachAid(problem, method string) []Series {
	without := func(aid string) Series {
		series := s.Declare(gan.Aided, problem, method, "target", problem, "method", method, "without", aid)
		series.Table = "aids"
		return s.Aside(series, s.AidShare)
	}
	whole := without("nothing")
	all := []Series{whole}
	for _, aid := range aids {
		bare := without(aid.name)
		aid.remove(&bare.Recipe)
		if bare.Recipe.String() != whole.Recipe.String() {
			all = append(all, bare)
		}
	}
	return all
}
