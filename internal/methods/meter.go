package methods

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/internal/progress"
)

// GradientCost is the exchange rate: one player's gradient costs as much as this
// many values. A pass forward and back through a network takes about three times
// the arithmetic of a pass forward.
const GradientCost = 3

// Usage is what a method has used.
type Usage struct{ Epochs, Values, Gradients int }

// Evaluations counts values and gradients alike.
func (u Usage) Evaluations() int { return u.Values + u.Gradients }

// Cost is the values, plus GradientCost for each gradient.
func (u Usage) Cost() int { return u.Values + GradientCost*u.Gradients }

// Checkpoint is a method's usage, with its answer so far: the point of its last epoch.
type Checkpoint struct {
	Usage
	X, Y []float64
}

// Curve says when to take a checkpoint. Its marks rise.
type Curve struct {
	// Epochs asks for a checkpoint after so many epochs, and Costs once so much has been spent.
	Epochs, Costs []int
	// Record takes a checkpoint, whose slices it must not keep. The marks that a method
	// never reaches get its last checkpoint.
	Record func(mark int, r Checkpoint)
}

// Thousandths returns the epochs, or else the costs, at which so many thousandths of the limit are reached.
func (l Limit) Thousandths(thousandths []int) (marks []int) {
	for _, n := range thousandths {
		marks = append(marks, cmp.Or(l.Epochs, l.Budget)*n/1000)
	}
	return marks
}

// CurveAt returns the curve with a point at the start, and after so many thousandths of the limit.
func (l Limit) CurveAt(thousandths []int, record func(mark int, at Checkpoint)) Curve {
	if l.Epochs == 0 {
		return Curve{Epochs: []int{0}, Costs: l.Thousandths(thousandths), Record: record}
	}
	return Curve{Epochs: append([]int{0}, l.Thousandths(thousandths)...), Record: record}
}

// Outcome is the last checkpoint of a run.
type Outcome struct {
	Checkpoint
	Diverged bool
}

// Fault is an error of a method that fails its run even if the budget has been spent.
type Fault struct{ Err error }

func (f Fault) Error() string { return f.Err.Error() }

// Play runs a method on a problem, with a meter between them. The meter counts
// values and gradients, and records the curve. When the budget cannot pay for an
// evaluation, the meter ends the method's context, and its last epoch is its answer.
func Play(ctx context.Context, s Solver, p Problem, curve Curve) (Outcome, error) {
	running, stop := context.WithCancel(ctx)
	defer stop()
	m := &meter{game: p, curve: curve, stop: stop, report: progress.Of(ctx)}
	m.X = slices.Clone(p.X.Start)
	m.Y = slices.Clone(p.Y.Start)
	m.recordEpochs()

	err := s.Solve(running, m.problem())
	diverged := errors.Is(err, ErrDiverged) && !m.spent
	if _, broken := errors.AsType[Fault](err); !broken && (diverged || m.spent) {
		err = ctx.Err()
	}
	if err != nil {
		return Outcome{}, err
	}
	for _, mark := range slices.Concat(m.curve.Epochs, m.curve.Costs) {
		curve.Record(mark, m.Checkpoint)
	}
	return Outcome{m.Checkpoint, diverged}, nil
}

// meter stands between a method and a game.
type meter struct {
	Checkpoint
	game   Problem
	curve  Curve // with the marks that are still to come
	stop   context.CancelFunc
	report func(done float64)
	spent  bool // whether an evaluation has been refused
}

// problem returns the game as the method sees it.
func (m *meter) problem() Problem {
	p := m.game
	p.Value = m.meteredValue(p.Value)
	p.MinLoss = m.meteredValue(p.MinLoss)
	p.GradX = m.meteredGradient(p.GradX)
	p.GradY = m.meteredGradient(p.GradY)
	p.EndEpoch = m.endEpoch
	return p
}

func (m *meter) meteredValue(value func(x, y []float64) float64) func(x, y []float64) float64 {
	if value == nil {
		return nil
	}
	return func(x, y []float64) float64 {
		if !m.admit(1) {
			return math.NaN()
		}
		m.Values++
		return value(x, y)
	}
}

func (m *meter) meteredGradient(gradient gda.Gradient) gda.Gradient {
	if gradient == nil {
		return nil
	}
	return func(grad, x, y []float64) {
		if !m.admit(GradientCost) {
			clear(grad)
			return
		}
		m.Gradients++
		gradient(grad, x, y)
	}
}

// admit takes any checkpoint that is due, and reports whether the budget can pay a price.
func (m *meter) admit(price int) bool {
	const reportEvery = 64 // evaluations, for a method whose epochs are long
	if m.game.Epochs == 0 && m.Evaluations()%reportEvery == 0 {
		m.report(m.game.Done(m.Usage))
	}
	cost := m.Cost()
	for len(m.curve.Costs) > 0 && m.curve.Costs[0] <= cost {
		m.curve.Record(m.curve.Costs[0], m.Checkpoint)
		m.curve.Costs = m.curve.Costs[1:]
	}
	if m.game.Budget > 0 && cost+price > m.game.Budget {
		m.spent = true
		m.stop()
	}
	return !m.spent
}

func (m *meter) endEpoch(x, y []float64) {
	if m.spent { // this epoch was not paid for in full
		return
	}
	m.Epochs++
	copy(m.X, x)
	copy(m.Y, y)
	if m.game.EndEpoch != nil {
		m.game.EndEpoch(x, y)
	}
	m.recordEpochs()
	m.report(m.game.Done(m.Usage))
}

func (m *meter) recordEpochs() {
	for len(m.curve.Epochs) > 0 && m.curve.Epochs[0] <= m.Epochs {
		m.curve.Record(m.curve.Epochs[0], m.Checkpoint)
		m.curve.Epochs = m.curve.Epochs[1:]
	}
}
