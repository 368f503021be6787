package methods

import (
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report/palette"
)

var evolution = Method{
	Name: ES, Label: "(1+1) evolution strategy", Color: palette.Brown, Needs: Values, Role: Control,
	Only:       []string{"replication"},
	Candidates: func(Traits) []Solver { return []Solver{&Evolution{Step: 0.01, Share: 0.2}} },
}

// Evolution is the (1+1) evolution strategy with the one-fifth rule, for each player in turn.
// It is never tuned: a score that it wins says little about a method.
type Evolution struct {
	// Step is the first standard deviation of a mutation, in each variable.
	Step float64
	// Share is the share of its budget after which it stops, as for [MetricSearch].
	Share float64 `tune:"fixed"`
}

// The step size grows by this factor after a success. It stays level if one mutation in five succeeds.
const growth, failuresPerSuccess = 1.5, 4

// Solve implements [Solver].
func (s *Evolution) Solve(ctx context.Context, p Problem) error {
	random := rng.New(p.Seed)
	x := mutant{Player: p.X, sigma: s.Step, random: random}
	y := mutant{Player: p.Y, sigma: s.Step, random: random}
	const valuesPerEpoch = 2
	p.Budget = int(s.Share * float64(p.Budget))
	value := p.Value(x.Start, y.Start)
	for range p.EpochsAt(valuesPerEpoch) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if p.Noise != Exact {
			value = p.Value(x.Start, y.Start)
		}
		value = -y.improve(-value, func(trial []float64) float64 { return -p.Value(x.Start, trial) })
		value = x.improve(value, func(trial []float64) float64 { return p.Value(trial, y.Start) })
		p.EndEpoch(x.Start, y.Start)
	}
	return nil
}

// mutant is one player of the strategy. Start is its parent.
type mutant struct {
	Player
	sigma  float64
	random *rng.Source
	child  []float64
}

// improve tries one child, and returns the value of the new parent.
func (m *mutant) improve(value float64, f func([]float64) float64) float64 {
	m.child = slices.Grow(m.child[:0], len(m.Start))[:len(m.Start)]
	for i, v := range m.Start {
		m.child[i] = v + float64(m.sigma*m.random.Normal())
	}
	m.Project(m.child)
	if childValue := f(m.child); childValue < value {
		copy(m.Start, m.child)
		m.sigma *= growth
		return childValue
	}
	m.sigma /= portable.Pow(growth, 1.0/failuresPerSuccess)
	return value
}
