package methods

import (
	"context"
	"errors"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/solver"
)

var (
	guidedSearch = Method{
		Name: DSGuided, Label: "guided direct search (ours)", Color: palette.Purple, Needs: Guidance, Role: Ours,
		Candidates: func(Traits) []Solver { return []Solver{&Guided{}} }, // each game has a recipe for it
	}
	unpolledGuidance = Method{
		Name: NoPoll, Label: "guidance with no poll", Color: palette.Brown, Needs: Guidance, Role: Control,
		Candidates: func(Traits) []Solver { return []Solver{&Guided{NoPoll: true}} },
	}
)

// Guided is Algorithms 1 to 3, with directions for x that the game takes from the discriminator's values.
// So it reads more than values of f.
type Guided struct {
	DirectSearch
	// NoPoll takes the first direction of each poll unseen, at the largest step. That shows what the poll adds.
	NoPoll bool `json:",omitzero"`
	// Fade, if not zero, is the factor by which x's largest step shrinks over the run.
	Fade float64 `json:",omitzero" tune:"1"`
}

// Solve implements [Solver].
func (s *Guided) Solve(ctx context.Context, p Problem) error {
	if p.Guide == nil {
		return errors.New("guided directions need a categorical generator with the class start")
	}
	game, settings := s.along(p, p.Guide(s.Min.Pairs)), s.settings(p)
	if s.Fade != 0 {
		settings.Min.StepCap = func(epoch int) float64 {
			return s.Min.Step * portable.Pow(s.Fade, float64(epoch)/float64(max(p.Epochs, epoch+1)))
		}
	}
	if s.NoPoll {
		first := &firstDirection{PollSet: game.XPolls, visited: solver.NoTrial}
		game.XPolls = first
		game.MinLoss = func(x, y []float64, _ uint64) float64 {
			if first.visited != solver.NoTrial {
				return -math.MaxFloat32 // which passes any test of decrease
			}
			return p.MinLoss(x, y)
		}
	}
	return p.conclude(solver.MinMax(ctx, game, p.X.Start, p.Y.Start, settings))
}

// firstDirection keeps only the first direction of each poll.
type firstDirection struct {
	solver.PollSet
	visited int
}

func (f *firstDirection) Draw(x []float64, step float64, seed uint64) []solver.Direction {
	return f.PollSet.Draw(x, step, seed)[:1]
}

func (f *firstDirection) Visit(i int) { f.visited = i }
