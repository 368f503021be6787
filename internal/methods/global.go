package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/solver"
)

var global = Method{
	Name: GlobalSearch, Label: "global (ours)", Color: palette.Green, Needs: Values, Role: Ours,
	Only:       []string{"benchmark"},
	Candidates: func(Traits) []Solver { return []Solver{&Global{}} },
}

// Global is solver.WorstCase, which has no settings. Each checked design is an epoch.
type Global struct{}

// Solve implements [Solver].
func (*Global) Solve(ctx context.Context, p Problem) error {
	settings := solver.WorstCaseSettings{Budget: p.Budget, Seed: p.Seed, Callback: p.follow}
	return p.conclude(solver.WorstCase(ctx, p.game(), p.X.Start, p.Y.Start, settings))
}
