// Package ganstudy is the settings, flags, runs and tables that the two GAN experiments share.
package ganstudy

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
)

// Settings is the part of an experiment's settings that both have.
type Settings struct {
	Methods []string
	// Seeds is for the main comparisons. The printed ℓ2 sweep has FewSeeds, and the
	// side studies of the aids have at most two.
	Seeds, FewSeeds int
	// Samples is the number of fresh samples behind each score.
	Samples int
	// Share is the share of its recipe's epochs that a run takes, and AidShare a
	// further share for the runs that switch off an aid.
	Share, AidShare float64

	// Epochs, Batch and Pairs replace the values in every recipe, unless they are zero.
	Epochs, Batch, Pairs int
	// Saturating, if set, chooses every aided generator's loss: the paper's log(1 - D), or else -log D.
	Saturating *bool `json:",omitzero"`

	// Tuned records the recipes in use, by problem and method, and by set-up for the printed one.
	Tuned map[string]gan.Recipe `json:",omitzero"`
}

// Defaults returns the full protocol for some methods.
func Defaults(methods []string) Settings {
	return Settings{Methods: methods, Seeds: 5, FewSeeds: 5, Samples: 100_000, Share: 1, AidShare: 0.1}
}

// Shrink implements harness.Experiment.
func (s *Settings) Shrink() { s.Seeds, s.FewSeeds, s.Samples, s.Share = 2, 2, 5000, 0.005 }

// SideSeeds is the number of seeds of a side study.
func (s *Settings) SideSeeds() int { return min(s.FewSeeds, 2) }

// Flags binds the settings to flags. offered is the oracles that the experiment has.
func (s *Settings) Flags(f *cli.Flags, offered ...methods.Oracle) {
	f.Choices(&s.Methods, "methods", methods.Offering(offered...), "methods to run")
	f.EachCount("seeds", "seeds (default 5, and 2 for the side studies)", func(n int) { s.Seeds, s.FewSeeds = n, n })
	f.Count(&s.Samples, "samples", 100, "samples behind each score")
	f.Number(&s.Share, "share", "share of each recipe's epochs to run")
	f.Number(&s.AidShare, "aid-share", "share of the epochs for the runs that switch off an aid")
	f.Under(cli.Method)
	f.Count(&s.Epochs, "epochs", 1, "epochs, in place of each recipe's own")
	f.Count(&s.Batch, "batch", 64, "rows in a batch, a multiple of 64, in place of each recipe's own")
	f.Count(&s.Pairs, "pairs", 1, "pairs of directions in the generator's poll, in place of each recipe's own")
	f.Switch("saturating",
		"train every aided generator on the paper's loss log(1 - D), or with =false on -log D (default: "+
			"each recipe's own)",
		func(on bool) { s.Saturating = &on })
	f.Under(cli.What)
}

// Check reports settings that cannot run.
func (s *Settings) Check() error {
	switch {
	case s.Batch%64 != 0 || s.Batch > 1<<16:
		return fmt.Errorf("-batch is %d; give a multiple of 64, up to 65536", s.Batch)
	case max(s.Share, s.AidShare) > 1000:
		return errors.New("-share or -aid-share is above 1000; give a smaller one")
	}
	return nil
}

// Recipe returns a method's tuned recipe for a problem, with any changes that flags ask for.
func (s *Settings) Recipe(setup, problem, method string) gan.Recipe {
	r := gan.Tuned(setup, problem, method)
	r.Game.Epochs = cmp.Or(s.Epochs, r.Game.Epochs)
	r.Game.Batch = cmp.Or(s.Batch, r.Game.Batch)
	if s.Saturating != nil && setup == gan.Aided {
		r.Game.Saturating = *s.Saturating
	}
	if search, ok := r.Settings.(*methods.DirectSearch); ok {
		search.Min.Pairs = cmp.Or(s.Pairs, search.Min.Pairs)
	}
	if s.Tuned == nil {
		s.Tuned = map[string]gan.Recipe{}
	}
	s.Tuned[TableName(setup, problem)+" "+method] = r
	return r
}
