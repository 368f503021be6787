package main

import (
	"cmp"
	"fmt"
	"math"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/categorical"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/table"
)

// settings is everything that the experiment depends on.
type settings struct {
	ganstudy.Settings
	// L2 is the values of the ℓ2 sweep, whose runs have SweepSeeds seeds and the fraction SweepShare of the epochs.
	L2         []float64
	SweepSeeds int
	SweepShare float64
	// Variables is the sizes in the study of many variables, which has VariableSeeds seeds.
	Variables     []float64
	VariableSeeds int
	table.Categorical
}

// tunedL2 is about the generator's ℓ2 in the recipe of direct search.
const tunedL2 = 0.1

func defaults() harness.Experiment {
	return &settings{
		Settings: ganstudy.Defaults(study.Select("gan_discrete", ganstudy.Oracles(ganstudy.Wide)...)),
		L2:       []float64{0.01, tunedL2, 1, 100}, SweepSeeds: 8, SweepShare: 0.25,
		Variables: []float64{2, 4, 8}, VariableSeeds: 5,
	}
}

// Shrink implements harness.Experiment.
func (s *settings) Shrink() {
	s.Settings.Shrink()
	s.SweepSeeds, s.VariableSeeds = s.Seeds, s.Seeds
}

// Flags implements harness.Experiment.
func (s *settings) Flags(f *cli.Flags) {
	s.Settings.Flags(f)
	f.Then("seeds", func() { s.SweepSeeds, s.VariableSeeds = s.Seeds, s.Seeds })
	f.Numbers(&s.L2, "l2", "values in the ℓ2 sweep")
	f.Number(&s.SweepShare, "sweep-share", "fraction of the epochs that the ℓ2 sweep runs")
	f.Numbers(&s.Variables, "variables", "sizes in the study of many variables")
	s.Categorical.Flags(f)
}

// Check implements harness.Experiment.
func (s *settings) Check() error {
	for _, n := range s.Variables {
		if n != math.Floor(n) || n < 2 || n > categorical.MostColumns {
			return fmt.Errorf("-variables has %v; give whole numbers from 2 to %d", n, categorical.MostColumns)
		}
	}
	if s.SweepShare > 1 {
		return fmt.Errorf("-sweep-share is %v; give at most 1", s.SweepShare)
	}
	problems := []string{ganstudy.Table, ganstudy.Wide, ganstudy.Coordinates, ganstudy.Narrow}
	if s.File != "" {
		problems = problems[:1]
	}
	return cmp.Or(s.Categorical.Check(), s.CheckOn(problems...))
}
