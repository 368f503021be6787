package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/solver"
)

var untuned = Method{
	Name: DSUntuned, Label: "direct search, untuned", Color: palette.Sky, Needs: Values, Role: Ours,
	Only:       []string{"benchmark", "poisoning"},
	Candidates: func(Traits) []Solver { return []Solver{&Untuned{}} },
}

// The variants join no experiment unless -methods names them.
var (
	momentumSearch = Method{
		Name: "ds-momentum", Label: "direct search with momentum (ours)", Color: palette.Green, Needs: Values,
		Role: Ours,
		Only: []string{}, Candidates: func(Traits) []Solver { return []Solver{&Untuned{solver.Momentum}} },
	}
	optimisticSearch = Method{
		Name: "ds-optimistic", Label: "optimistic direct search (ours)", Color: palette.Purple, Needs: Values,
		Role: Ours,
		Only: []string{}, Candidates: func(Traits) []Solver { return []Solver{&Untuned{solver.Optimistic}} },
	}
)

// Untuned is solver.MinMax as a new user calls it: with no settings, so that its
// forcing constants adapt.
type Untuned struct {
	Variant solver.Variant `json:",omitzero" tune:"fixed"`
}

// Solve implements [Solver].
func (s *Untuned) Solve(ctx context.Context, p Problem) error {
	settings := solver.GameSettings{
		Variant: s.Variant, Epochs: p.Epochs, Budget: p.Budget, Seed: p.Seed, Callback: p.follow,
	}
	return p.conclude(solver.MinMax(ctx, p.game(), p.X.Start, p.Y.Start, settings))
}
