package classifier

import (
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// marks returns the epochs, or the costs, at which the curve has a point.
func marks(l methods.Limit) (epochs, costs []int) {
	const perDecade = 8
	if l.Epochs > 0 {
		return append([]int{0}, methods.Thin(l.Epochs, perDecade)...), nil
	}
	const firstCost = 10 // no method has ended an epoch much sooner
	return []int{0}, slices.DeleteFunc(methods.Thin(l.Budget, perDecade), func(cost int) bool {
		return cost < firstCost
	})
}

// Solve plays a task's game by a method.
func (k Task) Solve(ctx context.Context, settings methods.Solver) (Outcome, error) {
	theta := k.start()
	g := newObjective(k, theta)
	log := &logbook{task: k, game: g, tested: nn.NewPass(g.model, k.Test.matrix())}
	log.LeastP = g.uniform
	epochs, costs := marks(k.Limit)
	weights := methods.Player{Start: g.startP(), Blocks: []solver.Block{{Len: len(g.p), Parts: len(g.p)}}}
	if k.Configuration.NonNegative {
		weights.Bounds.Lower = make([]float64, len(g.p))
	}
	outcome, err := methods.Play(ctx, settings, methods.Problem{
		X:     methods.Player{Start: theta, Blocks: k.blocks()},
		Y:     weights,
		Value: g.value, GradX: g.gradTheta, GradY: g.gradP, Tracker: &g.moves,
		Concavity: 2 * k.Lambda, Limit: k.Limit, Seed: k.Seed, EndEpoch: log.endEpoch,
	}, methods.Curve{Epochs: epochs, Costs: costs, Record: func(mark int, at methods.Checkpoint) {
		if k.Epochs > 0 { // a run that has ended early keeps its last point until the last epoch
			at.Epochs = mark
		}
		log.note(at)
	}})
	if err != nil {
		return Outcome{}, err
	}
	log.Diverged = log.Diverged || outcome.Diverged
	log.Epochs = outcome.Epochs
	log.Evaluations = outcome.Evaluations()
	log.Cost = outcome.Cost()
	return log.close(), nil
}

// blocks lets a direction move one hidden unit, or in a quarter of the polls the output unit.
func (k Task) blocks() []solver.Block {
	net := k.net()
	if len(net) == 1 {
		return []solver.Block{{Len: net.Size()}}
	}
	return []solver.Block{{Len: net[0].Size(), Parts: k.Hidden, Weight: 3}, {Start: net.Start(1), Len: net[1].Size()}}
}

// logbook follows the training of a network. Nothing in it feeds back, and it costs no evaluations.
type logbook struct {
	Outcome
	task   Task
	game   *objective
	tested *nn.Pass

	soundTheta, soundP []float64 // the curve's last point that is finite
}

func (l *logbook) endEpoch(_, p []float64) {
	least := l.LeastP
	for _, v := range p {
		if v < least {
			least = v
		}
	}
	l.LeastP = least
}

// note adds a point to the curve.
func (l *logbook) note(at methods.Checkpoint) {
	if portable.Finite(portable.Norm(at.X) + portable.Norm(at.Y)) {
		l.soundTheta = append(l.soundTheta[:0], at.X...)
		l.soundP = append(l.soundP[:0], at.Y...)
	} else {
		l.Diverged = true
	}
	l.Objective, _ = l.game.maximum(l.soundTheta)
	l.tested.Forward()
	l.score(l.task, l.scores(l.game.pass), l.scores(l.tested))
	l.Curve = append(l.Curve, Point{at.Epochs, at.Evaluations(), at.Cost(), l.Test.All, l.Train.All, l.Objective})
}

// scores is above zero for each row that is predicted to be of the table's positive class.
func (l *logbook) scores(pass *nn.Pass) []float64 {
	scores := make([]float64, pass.Input.Rows)
	for i := range scores {
		scores[i] = float64(pass.Output().Data[i])
	}
	if l.task.Configuration.Swapped {
		portable.Scale(scores, -1)
	}
	return scores
}

// close adds what is known only of the last iterate.
func (l *logbook) close() Outcome {
	theta, p := l.soundTheta, l.soundP
	l.Theta = theta
	inTheta := make([]float64, len(theta))
	inP := make([]float64, len(p))
	l.game.gradTheta(inTheta, theta, p)
	l.game.gradP(inP, theta, p)
	l.GradientTheta = portable.Norm(inTheta)
	l.GradientP = portable.Norm(inP)

	_, best := l.game.maximum(theta)
	size, negative := portable.Norm(best), 0
	for i, v := range p {
		best[i] -= v
		if v < 0 {
			negative++
		}
	}
	l.NegativeP = float64(negative) / float64(len(p))
	l.DistanceP = portable.Norm(best) / size
	return l.Outcome
}
