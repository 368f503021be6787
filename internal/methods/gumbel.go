package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/baselines/gumbel"
	"github.com/dsminmax/dsminmax/internal/palette"
)

var gumbelSoftmax = Method{
	Name: GumbelSoftmax, Label: "Gumbel-softmax", Color: palette.Orange, Needs: Logits, Role: PaperBaseline,
	Candidates: func(Traits) []Solver {
		return eachAdam(func(steps Steps) Solver {
			steps.Min.Clip = 1
			return &Gumbel{steps, gumbel.Schedule{Start: 1, End: 0.2, Stages: 10}}
		})
	},
}

// Gumbel differentiates a softened sample, and hardens it as training goes on.
type Gumbel struct {
	Steps
	Temperature gumbel.Schedule
}

// Solve implements [Solver].
func (s *Gumbel) Solve(ctx context.Context, p Problem) error {
	p.Epochs = p.EpochsAt(s.epochCost())
	epoch, endEpoch := 0, p.EndEpoch
	p.Head.Relax(s.Temperature.Start)
	p.EndEpoch = func(x, y []float64) {
		epoch++
		p.Head.Relax(s.Temperature.At(float64(epoch) / float64(p.Epochs)))
		endEpoch(x, y)
	}
	return s.run(ctx, p, gda.Solve, s.epochCost())
}
