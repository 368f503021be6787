package methods

import (
	"errors"
	"math"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/solver"
)

// Problem is min over x of max over y of a function, as a game offers it.
// [Play] counts the evaluations, and the game scores the answer.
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
	// Polls, if set, has the game's own directions for a direct search. The game then knows what moves,
	// and needs no Tracker.
	Polls Polls
	// Guide, if set, returns polls for x whose directions come from the discriminator's values.
	Guide func(pairs int) solver.PollSet

	// Noise says when a value at one point may change.
	Noise Noise
	// Concavity is the curvature of the function in y, or zero if it is unknown.
	Concavity float64

	Limit
	Seed uint64
	// EndEpoch takes the current point, which it neither changes nor keeps.
	EndEpoch func(x, y []float64)
}

// Limit is how long a method plays: for some Epochs, or until it has spent a Budget, with GradientCost
// for a gradient and 1 for a value. One of them may be zero, and [Problem.EpochsAt] serves for both.
type Limit struct {
	Epochs, Budget int `json:",omitzero"`
}

// Done is the fraction of the limit that some usage has reached.
func (l Limit) Done(u Usage) float64 {
	if l.Epochs > 0 {
		return min(float64(u.Epochs)/float64(l.Epochs), 1)
	}
	return min(float64(u.Cost())/float64(l.Budget), 1)
}

// Times returns the limit of a run that is so many times as long, and at least one epoch.
func (l Limit) Times(factor float64) Limit {
	scaled := func(n int) int { return min(n, 1) * max(1, int(math.Round(float64(n)*factor))) }
	return Limit{scaled(l.Epochs), scaled(l.Budget)}
}

// Polls makes a game's poll sets, each in a mix of the kinds of direction that it has for a player.
type Polls interface {
	Min(Mix) solver.PollSet
	Max(Mix) solver.PollSet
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
