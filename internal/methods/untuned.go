package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/internal/report/palette"
	"github.com/dsminmax/dsminmax/solver"
)

var untuned = Method{
	Name: "ds-untuned", Label: "direct search, untuned", Color: palette.Sky, Needs: Values, Role: Ours,
	Only:       []string{"benchmark", "poisoning"},
	Candidates: func(Traits) []Solver { return []Solver{&Untuned{}} },
}

// Untuned is solver.MinMax as a new user calls it: with no settings, so that its
// forcing constants adapt.
type Untuned struct{}

// Solve implements [Solver].
func (*Untuned) Solve(ctx context.Context, p Problem) error {
	settings := solver.GameSettings{Epochs: p.Epochs, Budget: p.Budget, Seed: p.Seed, Callback: p.follow}
	return p.conclude(solver.MinMax(ctx, p.game(), p.X.Start, p.Y.Start, settings))
}
