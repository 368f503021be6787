// Package ganstudy is the settings, the recipes and the series that the two GAN experiments share.
package ganstudy

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// Settings is the part of an experiment's settings that both have.
type Settings struct {
	study.Selection
	Seeds int
	Changes
	// Penalty, if set, replaces the generator's ℓ2 in direct search.
	Penalty *float64 `json:",omitzero"`
	// Own, if set, is a recipe from the user's file. It replaces that of its method on its problem.
	Own *Recipe `json:",omitzero"`
}

// Defaults returns the full settings for some methods.
func Defaults(selection study.Selection) Settings {
	return Settings{Selection: selection, Seeds: 7, Changes: Changes{Samples: 100_000, Share: 1}}
}

// Shrink implements harness.Experiment.
func (s *Settings) Shrink() { s.Seeds, s.Samples, s.Share = 2, 5000, 0.005 }

// Flags binds the settings to flags.
func (s *Settings) Flags(f *cli.Flags) {
	const mostSamples, mostShare = 10_000_000, 1000 // the first fit in 160 MB for each worker
	s.Selection.Flags(f)
	f.Count(&s.Seeds, "seeds", 1, "seeds")
	f.Limit("seeds", study.MostSeeds)
	f.Count(&s.Samples, "samples", 100, "samples behind each score")
	f.Limit("samples", mostSamples)
	f.Number(&s.Share, "share", "fraction of its epochs that each run takes")
	f.Limit("share", mostShare)
	s.SearchFlags(f, "the generator", "the discriminator")
	f.Number(&s.Overrides.Min.Rate, "lr", "generator's learning rate in the gradient methods (default: as tuned)")
	f.Number(&s.Overrides.Max.Rate, "y-lr", "discriminator's learning rate in them (default: as tuned)")
	f.Count(&s.Epochs, "epochs", 1, "epochs (default: as tuned)")
	f.Count(&s.Batch, "batch", nn.Lanes, "rows in a batch, a multiple of 64 (default: as tuned)")
	f.Count(&s.Width, "hidden", 1, "hidden units in each layer (default: as tuned)")
	f.Number(&s.Deviation, "deviation", "standard deviation of the target's modes")
	f.NumberOrZero("penalty", "generator's ℓ2 in direct search (default: as tuned)", func(v float64) { s.Penalty = &v })
	f.Func("recipe", "`file` with all hyperparameters of one method, as cmd/tune gan writes it",
		func(path string) error {
			r, err := ReadRecipe(path)
			s.Own = &r
			return err
		})
	f.Under(cli.What)
}

// CheckOn reports settings with which some problems cannot run.
func (s *Settings) CheckOn(problems ...string) error {
	if err := s.Check(); err != nil {
		return err
	}
	own := func(m methods.Method) bool { return m.Name == s.Own.Method }
	switch {
	case s.Batch%nn.Lanes != 0:
		return fmt.Errorf("-batch is %d; give a multiple of %d", s.Batch, nn.Lanes)
	case s.Own != nil && (!slices.Contains(problems, s.Own.Problem) || !slices.ContainsFunc(s.All(), own)):
		return fmt.Errorf("-recipe is for %s on the problem %s, which does not run here; leave it out",
			s.Own.Method, s.Own.Problem)
	}
	for _, problem := range problems {
		for _, m := range s.All() {
			if _, err := s.Problem(problem, m); err != nil {
				return fmt.Errorf("%s: %w", m.Name, err)
			}
		}
	}
	return nil
}

// Recipe returns a method's recipe for a problem, with the changes to make in it. A method that has none
// plays the game of the method below with the same oracle, at the cost of direct search.
func (s *Settings) Recipe(problem string, m methods.Method) (Recipe, Changes) {
	if s.Own != nil && s.Own.Problem == problem && s.Own.Method == m.Name {
		return *s.Own, s.Changes
	}
	if problem == Coordinates && m.Needs != methods.Logits {
		problem = Wide // where it has the paper's input anyway
	}
	if r, ok := Committed(problem, m.Name); ok {
		return r, s.Changes
	}
	models := [...]string{
		methods.Values: methods.DS, methods.Gradients: methods.PaperGDA, methods.Logits: methods.GumbelSoftmax,
		methods.Guidance: methods.DSGuided,
	}
	model, _ := Committed(problem, models[m.Needs])
	search, _ := Committed(problem, methods.DS)
	var length methods.Limit
	_ = json.Unmarshal(search.Game, &length) // it has been checked
	changes := s.Changes
	changes.budget = int(search.EpochCost * float64(cmp.Or(s.Epochs, length.Epochs)))
	return Recipe{Version: RecipeFormat, Problem: problem, Method: m.Name, Game: model.Game}, changes
}

// Checks is the number of whole runs that score a candidate.
const Checks = 4

// Problem returns the choice of a method's hyperparameters. With a recipe, those are its only candidate.
func (s *Settings) Problem(problem string, m methods.Method) (tuning.Problem, error) {
	r, changes := s.Recipe(problem, m)
	g, err := r.Play(changes)
	if err != nil {
		return tuning.Problem{}, err
	}
	p := tuning.NewProblem(problem, m, g, Checks)
	if r.Settings != nil {
		p.Candidates = p.Candidates[:1]
		p.Candidates[0], err = m.Decode(r.Settings)
	}
	return p, err
}

// Series returns a method's series on a problem, with the tuned game. The caller gives it its key.
func (s *Settings) Series(problem string, m methods.Method, choices tuning.Choices) study.Series {
	p, _ := s.Problem(problem, m) // CheckOn has seen to that
	series := s.Tuned(study.Series{Table: results.Own, Over: study.Seeds(s.Seeds), Game: p.Game}, p, choices)
	if g, ok := p.Game.(gan.Game); ok {
		if s.Penalty != nil && m.Name == methods.DS {
			g.L2 = *s.Penalty
		}
		series.Game, series.Size = g, float64(max(g.Epochs, g.Budget))
	}
	return series
}

// Change returns a series on a mixture in the plane, after a change in its game.
func Change(series study.Series, change func(*gan.Game)) study.Series {
	g := series.Game.(gan.Game)
	change(&g)
	series.Game, series.Size = g, float64(max(g.Epochs, g.Budget))
	return series
}

// Tables returns those of the runs on a mixture in the plane, for the given key columns.
func Tables(keys ...string) []plan.Table {
	return []plan.Table{
		{Name: results.Own, Keys: keys, Columns: gan.Columns},
		{Name: "curves", Keys: keys, Columns: gan.CurveColumns},
		{Name: "counts", Keys: keys, Columns: gan.CountColumns},
		{Name: "snapshots", Keys: keys, Columns: gan.SnapshotColumns},
		{Name: "variance", Keys: keys, Columns: gan.VarianceColumns},
	}
}
