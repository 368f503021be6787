package methods

import (
	"errors"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/solver"
)

// Problem is min over x of max over y of a function, as an experiment offers it.
// [Play] counts the evaluations, and the experiment scores the answer.
type Problem struct {
	X, Y Player

	// Value is the function. MinLoss, if set, is what x minimises in its place.
	Value, MinLoss func(x, y []float64) float64
	// GradX and GradY are the gradients of what each player optimises. They are
	// nil where only values are offered.
	GradX, GradY gda.Gradient
	// Head is set where the generator of a GAN samples from logits.
	Head Head
	// Tracker, if set, makes a value cheaper when it is told what has moved.
	Tracker solver.Tracker
	// Polls, if set, returns the game's own directions for a direct search, in the given mixes.
	// The game then knows what moves, and needs no Tracker.
	Polls func(x, y Mix) (xPolls, yPolls solver.PollSet)

	// Noise says when a value at one point may change.
	Noise Noise
	// Concavity is the curvature of the function in y, or zero if it is unknown.
	Concavity float64

	// Epochs is the number of epochs to run, and Budget the most to spend, with
	// GradientCost for a gradient and 1 for a value. One of them may be zero.
	// [Problem.EpochsAt] serves for both.
	Epochs, Budget int
	Seed           uint64
	// EndEpoch takes the current point, which it neither changes nor keeps.
	EndEpoch func(x, y []float64)
}

// Player is one side's variables.
type Player struct {
	// Start belongs to the method, which may change it.
	Start  []float64
	Bounds solver.Bounds
	// Blocks, if set, groups the variables that may move, such as by the units
	// of a network. A value is cheap if it differs from the last in one part.
	Blocks []solver.Block
}

// Mix is how a poll is made up of the kinds of direction that a game has for a player.
type Mix struct {
	Pairs int
	// Weight and Scale are each kind's chance and length. A kind past their end is not used.
	Weight, Scale []float64
}

// Project moves a point into the player's bounds.
func (p Player) Project(point []float64) {
	for i, lower := range p.Bounds.Lower {
		point[i] = max(point[i], lower)
	}
	for i, upper := range p.Bounds.Upper {
		point[i] = min(point[i], upper)
	}
}

// Head chooses how GradX gets past the sampling of a category.
type Head interface {
	// Relax replaces each sample by its Gumbel-softmax at a temperature.
	Relax(temperature float64)
	// Reinforce keeps the samples, and estimates the gradient from their rewards.
	Reinforce()
}

// Noise is the way in which a problem is random.
type Noise int

// The kinds of noise.
const (
	Exact Noise = iota
	// PerEpoch: values share one batch until EndEpoch, and each gradient has its own.
	PerEpoch
	// PerCall: every value has an error of its own.
	PerCall
)

// ErrDiverged is what Solve returns if its steps ran away. The run is then
// scored at its last finite point, and counted as diverged.
var ErrDiverged = errors.New("the method diverged")

// EpochsAt returns the epochs of a method that spends so much in each.
func (p Problem) EpochsAt(cost int) int {
	if p.Epochs > 0 {
		return p.Epochs
	}
	return max(p.Budget/cost, 1)
}

// game returns the values in the form that package solver takes.
func (p Problem) game() solver.Game {
	g := solver.Game{Func: p.Value, XBounds: p.X.Bounds, YBounds: p.Y.Bounds, Tracker: p.Tracker}
	if p.Noise != Exact {
		g.Func = nil
		g.Sample = func(x, y []float64, _ uint64) float64 { return p.Value(x, y) }
	}
	if p.MinLoss != nil {
		g.MinLoss = func(x, y []float64, _ uint64) float64 { return p.MinLoss(x, y) }
	}
	return g
}

// follow is a callback of package solver.
func (p Problem) follow(s solver.State) (stop bool) {
	p.EndEpoch(s.X, s.Y)
	return false
}

// conclude passes on the answer of a search that its budget ended within an epoch.
func (p Problem) conclude(r solver.Result, err error) error {
	if err == nil && p.Epochs == 0 {
		p.EndEpoch(r.X, r.Y)
	}
	return err
}
