package gan

import (
	"context"

	"github.com/dsminmax/dsminmax/internal/nn"
	"github.com/dsminmax/dsminmax/solver"
)

// The constants of both players' searches.
const (
	gamma   = 1.5
	forcing = 1e-3
)

// trainByDirectSearch runs the solver's Algorithm 2 on function values alone.
func (g *game) trainByDirectSearch(ctx context.Context, x, y []float64, seed uint64, watch watcher) (diverged bool, err error) {
	var batch uint64
	// Each epoch has one fresh batch, which the solver names by a seed.
	onBatch := func(loss func(x, y []float64) float64) func(x, y []float64, seed uint64) float64 {
		return func(x, y []float64, seed uint64) float64 {
			if seed != batch {
				batch = seed
				g.random.Seed(seed)
				drawLatent(g.generated, g.random)
				g.drawReal()
			}
			return loss(x, y)
		}
	}
	settings := solver.GameSettings{
		Min: g.search(g.G, g.trained()), Max: g.search(g.D, g.discriminator.Net),
		Epochs: g.Epochs, KeepMaxStep: true, Seed: seed,
		Callback: func(s solver.State) bool {
			g.discriminator.PowerIterate()
			watch(s.Iterations, s.Evaluations, s.X)
			return false
		},
	}
	settings.Max.FirstSuccess = true
	_, err = solver.MinMax(ctx, solver.Game{Sample: onBatch(g.value), MinLoss: onBatch(g.generatorLoss)}, x, y, settings)
	return false, err
}

func (g *game) search(u Update, net nn.Net) solver.Search {
	s := solver.Search{
		Step: u.Step, StepCap: func(epoch int) float64 { return u.Step * g.remaining(epoch) },
		Gamma: gamma, Forcing: forcing, Iterations: u.Count,
		Directions: solver.RandomSphere, Pairs: u.Pairs,
		Sampling: solver.Sampling{Sharing: solver.PerEpoch},
	}
	for i, layer := range net {
		if u.Weight[i] > 0 {
			s.Blocks = append(s.Blocks, solver.Block{Start: net.Start(i), Len: layer.Size(), Parts: layer.Out, Weight: u.Weight[i], Scale: u.Scale[i]})
		}
	}
	return s
}
