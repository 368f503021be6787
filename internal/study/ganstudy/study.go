// Package ganstudy is the settings, flags, runs and tables that the two GAN experiments share.
package ganstudy

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study"
)

// Settings is the part of an experiment's settings that both have.
type Settings struct {
	study.Selection
	// Seeds is for the printed set-up, and SweepSeeds for its ℓ2 sweep. The aided set-up has half of FewSeeds.
	Seeds, SweepSeeds, FewSeeds int
	// SideStudies is set once a flag has asked for a side study of the aids.
	SideStudies bool `json:",omitzero"`
	// Samples is the number of fresh samples behind each score.
	Samples int
	// Share is the share of its recipe's epochs that a run takes, and AidShare a
	// further share for the runs that switch off an aid.
	Share, AidShare float64

	// Epochs, Batch and Pairs replace the values in every recipe, unless they are zero.
	Epochs, Batch, Pairs int
	// So do these: the hidden width and the modes' deviation, and in the printed set-up
	// the generator's σ_max, c and ℓ2.
	Width                    int      `json:",omitzero"`
	Deviation, Step, Forcing float64  `json:",omitzero"`
	Penalty                  *float64 `json:",omitzero"`
	// Own, if set, is a recipe from the user's file. It replaces its method's printed one on its target.
	Own *gan.Recipe `json:",omitzero"`
	// Saturating, if set, chooses every aided generator's loss: the paper's log(1 - D), or else -log D.
	Saturating *bool `json:",omitzero"`

	// Tuned records the recipes in use, by problem and method, and by set-up for the printed one.
	Tuned map[string]gan.Recipe `json:",omitzero"`
}

// mostPairs keeps the directions of a poll, at up to 400 kB each, within a small machine's memory.
const mostPairs = 1000

// Defaults returns the full protocol for some methods.
func Defaults(selection study.Selection) Settings {
	return Settings{
		Selection: selection, Seeds: 7, SweepSeeds: 8, FewSeeds: 3, Samples: 100_000, Share: 1, AidShare: 0.1,
	}
}

// Shrink implements harness.Experiment.
func (s *Settings) Shrink() {
	s.Seeds, s.SweepSeeds, s.FewSeeds = 2, 2, 2
	s.Samples, s.Share = 5000, 0.005
}

// SideSeeds is the number of seeds in the aided set-up.
func (s *Settings) SideSeeds() int { return max(s.FewSeeds/2, 1) }

// mostSamples fit in 160 MB for each worker.
const mostSamples = 10_000_000

// Flags binds the settings to flags.
func (s *Settings) Flags(f *cli.Flags) {
	s.Selection.Flags(f)
	f.EachCount("seeds", "seeds (default 7, more in the ℓ2 sweep, and fewer with aids)", func(n int) {
		s.Seeds, s.SweepSeeds, s.FewSeeds = n, n, n
	})
	f.Limit("seeds", study.MostSeeds)
	f.Count(&s.Samples, "samples", 100, "samples behind each score")
	f.Limit("samples", mostSamples)
	f.Number(&s.Share, "share", "share of each recipe's epochs to run")
	f.Number(&s.AidShare, "aid-share", "share of the epochs for the runs that switch off an aid")
	s.AsksForSideStudies(f, "aid-share")
	f.Under(cli.Method)
	f.Count(&s.Epochs, "epochs", 1, "epochs, in place of each recipe's own")
	f.Count(&s.Batch, "batch", 64, "rows in a batch, a multiple of 64, in place of each recipe's own")
	f.Count(&s.Pairs, "pairs", 1, "pairs of directions in the generator's poll, in place of each recipe's own")
	f.Limit("pairs", mostPairs)
	f.Count(&s.Width, "hidden", 1, "hidden units in each layer of both networks, in place of each recipe's own")
	f.Number(&s.Deviation, "deviation", "standard deviation of the target's modes, in place of each recipe's own")
	f.Number(&s.Step, "max-step", "generator's largest step size σ in the printed direct search (default: as tuned)")
	f.Number(&s.Forcing, "forcing", "generator's forcing constant c in the printed direct search (default: as tuned)")
	f.NumberOrZero("penalty", "generator's ℓ2 in the printed direct search (default: as tuned)",
		func(v float64) { s.Penalty = &v })
	f.Func("recipe", "`file` with every setting of one method's printed runs, as cmd/tune gan writes it",
		func(path string) error {
			r, err := ReadRecipe(path)
			s.Own = &r
			return err
		})
	f.Switch("saturating",
		"train every aided generator on the paper's loss log(1 - D), or with =false on -log D (default: "+
			"each recipe's own)",
		func(on bool) { s.Saturating = &on })
	f.Under(cli.What)
}

// AsksForSideStudies makes each of some flags turn on the side studies of the aids.
func (s *Settings) AsksForSideStudies(f *cli.Flags, names ...string) {
	for _, name := range names {
		f.Then(name, func() { s.SideStudies = true })
	}
}

// Check reports settings that cannot run.
func (s *Settings) Check() error {
	switch {
	case s.Batch%64 != 0 || s.Batch > 1<<16:
		return fmt.Errorf("-batch is %d; give a multiple of 64, up to 65536", s.Batch)
	case s.Width > 1024:
		return fmt.Errorf("-hidden is %d; give at most 1024", s.Width)
	case max(s.Share, s.AidShare) > 1000:
		return errors.New("-share or -aid-share is above 1000; give a smaller one")
	}
	return s.Selection.Check()
}

// Recipe returns a method's tuned recipe for a problem, with any changes that flags ask for.
// Once it is recorded, as in the manifest of a finished experiment, that record stands.
func (s *Settings) Recipe(setup, problem, method string) gan.Recipe {
	name := TableName(setup, problem) + " " + method
	if s.Tuned == nil {
		s.Tuned = map[string]gan.Recipe{}
	}
	if _, recorded := s.Tuned[name]; !recorded {
		s.Tuned[name] = s.override(setup, Tuned(setup, problem, s.Named(method)))
	}
	return s.Tuned[name].Clone()
}

func (s *Settings) override(setup string, r gan.Recipe) gan.Recipe {
	if s.Own != nil && setup == gan.Printed && sameProblem(*s.Own, r) {
		r = s.Own.Clone()
	}
	r.Game.Width = cmp.Or(s.Width, r.Game.Width)
	r.Game.Deviation = cmp.Or(s.Deviation, r.Game.Deviation)
	r.Game.Epochs = cmp.Or(s.Epochs, r.Game.Epochs)
	if s.Batch != 0 {
		r.Game.Batch, r.Game.FinalBatch = s.Batch, 0
	}
	if s.Saturating != nil && setup == gan.Aided {
		r.Game.Saturating = *s.Saturating
	}
	if search, ok := r.Settings.(*methods.DirectSearch); ok {
		search.Min.Pairs = cmp.Or(s.Pairs, search.Min.Pairs)
		if setup == gan.Printed {
			search.Min.Step = cmp.Or(s.Step, search.Min.Step)
			search.Min.Forcing = cmp.Or(s.Forcing, search.Min.Forcing)
			r.Game.L2 = *cmp.Or(s.Penalty, &r.Game.L2)
		}
	}
	return r
}

// sameProblem reports whether one recipe can stand in for another.
func sameProblem(a, b gan.Recipe) bool {
	return a.Method == b.Method && a.Game.Head == b.Game.Head && a.Game.Target == b.Game.Target &&
		(a.Game.Deviation == 0) == (b.Game.Deviation == 0) && (a.Game.Smoothing == 0) == (b.Game.Smoothing == 0)
}
