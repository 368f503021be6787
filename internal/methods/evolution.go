package methods

import (
	"context"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/palette"
)

var evolution = Method{
	Name: ES, Label: "(1+1) evolution strategy", Color: palette.Brown, Needs: Values, Role: Control,
	Only:       []string{"replication"},
	Candidates: func(Traits) []Solver { return []Solver{&Evolution{Step: 0.01, Fraction: 0.2}} },
}

// Evolution is the (1+1) evolution strategy with the one-fifth rule. It moves only x, and leaves the opponent
// at its start. It is never tuned either, so a score that it wins says little about a method for games.
type Evolution struct {
	// Step is the first standard deviation of a mutation, in each variable.
	Step float64
	// Fraction is the fraction of its budget after which it stops, as for [MetricSearch].
	Fraction float64 `tune:"fixed"`
}

// The step size grows by this factor after a success. It stays level if one mutation in five succeeds.
const growth, failuresPerSuccess = 1.5, 4

// Solve implements [Solver]. An epoch tries one child.
func (s *Evolution) Solve(ctx context.Context, p Problem) error {
	random, sigma := rng.New(p.Seed), s.Step
	parent, child := p.X.Start, make([]float64, len(p.X.Start))
	p.Budget = int(s.Fraction * float64(p.Budget))
	value := p.Value(parent, p.Y.Start)
	for range p.EpochsAt(1) {
		if err := ctx.Err(); err != nil {
			return err
		}
		for i, v := range parent {
			child[i] = v + float64(sigma*random.Normal())
		}
		p.X.Project(child)
		if childValue := p.Value(child, p.Y.Start); childValue < value {
			copy(parent, child)
			value, sigma = childValue, sigma*growth
		} else {
			sigma /= portable.Pow(growth, 1.0/failuresPerSuccess)
		}
		p.EndEpoch(parent, p.Y.Start)
	}
	return nil
}
