package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/internal/palette"
)

var reinforce = Method{
	Name: REINFORCE, Label: "REINFORCE", Color: palette.Green, Needs: Logits, Role: PaperBaseline,
	Candidates: func(Traits) []Solver {
		return eachAdam(func(steps Steps) Solver {
			steps.Min.Steps = 3 // against its variance, as in the paper
			return &Reinforce{Steps: steps}
		})
	},
}

// Reinforce estimates the generator's gradient from the rewards of its samples.
type Reinforce struct{ Steps }

// Solve implements [Solver].
func (s *Reinforce) Solve(ctx context.Context, p Problem) error {
	p.Head.Reinforce()
	return s.run(ctx, p, gda.Solve, s.epochCost())
}
