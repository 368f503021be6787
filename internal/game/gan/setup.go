// Package gan is the game that both GAN experiments share: a generator and a
// spectrally normalised discriminator on a mixture in the plane.
package gan

import (
	"cmp"
	"math"

	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Head is how the generator's output becomes a point.
type Head string

// The heads.
const (
	Continuous Head = "continuous" // two coordinates
	Argmax     Head = "argmax"     // the largest of 51 logits, for each coordinate
	Sampled    Head = "sampled"    // a draw from the softmax of those logits
	Joint      Head = "joint"      // one draw from 51² logits
)

// Setup is the game's settings, which every method has, sorted by where they come
// from. Arrays have an entry for each layer. docs/departures.md gives the reasons.
type Setup struct {
	Stated
	Open
	Aids
}

// Stated is what the paper states.
type Stated struct {
	Target string // ring, spiral or grid
	// Table, if set, takes the place of that mixture.
	Table Table `json:",omitzero"`
	// Unordered marks the variables of that table whose categories have no order.
	Unordered [2]bool `json:",omitzero"`
	Head      Head
	Width     int `tune:"fixed"` // of the hidden layers
}

// Open is what the paper leaves open, and is ours to tune.
type Open struct {
	// Deviation is the width of the modes. Zero means that of the mixture in package data.
	Deviation float64 `json:",omitzero" tune:"fixed"`
	// Batch is the number of real rows, and of generated ones, at first. It grows to FinalBatch
	// unless that is zero. Both are multiples of 64.
	Batch      int `tune:"tiles"`
	FinalBatch int `json:",omitzero" tune:"tiles"`
	Epochs     int `tune:"fixed"`
	// Scale multiplies the target, and every generated point, before the discriminator
	// sees it. Zero means 1. The biases of the discriminator's first layer are stored
	// in the same unit, so that one step size suits them and the weights.
	Scale float64 `json:",omitzero"`
	// Spread is the range of the generator's initial weights, in units of 1/√fan-in.
	Spread [3]float64
	// BiasG and BiasD are the range of the first layer's initial biases, as a
	// share of that of its weights. Other biases start at zero.
	BiasG, BiasD float64
	// Orthogonal starts the discriminator's middle layer as an orthogonal matrix, with biases up to ±MiddleBiasD.
	Orthogonal  bool    `json:",omitzero"`
	MiddleBiasD float64 `json:",omitzero"`
	// WhiteStart, if not zero, whitens the start of the generator's middle layer. It is the ridge; see whitener.go.
	WhiteStart float64 `json:",omitzero"`
	// Smoothing, if not zero, makes the projection's start and its directions smooth over about so many
	// neighbouring levels. It is the one setting that uses the order of the levels.
	Smoothing float64 `json:",omitzero" tune:"20"`
	// L2 times the squared norm of the generator's parameters is added to its loss.
	// With ProjectionL2 it covers only the last layer.
	L2           float64 `json:",omitzero"`
	ProjectionL2 bool    `json:",omitzero"`
	// L2D times the squared norm of the discriminator's parameters is taken from the game's value.
	// Without it they grow under the spectral normalisation, and a step of one length turns them ever less.
	L2D float64 `json:",omitzero"`
	// RankOne lets a direction move all logits of one variable, by a matrix of rank one, and not one logit.
	RankOne bool `json:",omitzero"`
	// WhitePolls has the ridges that whiten the directions of the generator's last two layers. Zero leaves them plain.
	WhitePolls [2]float64 `json:",omitzero"`
	// BiasStep shortens the bias's part of a direction in the discriminator's first layer. Zero means 1.
	BiasStep float64 `json:",omitzero"`
}

// Aids is what contradicts the paper or adds a mechanism to it.
type Aids struct {
	// Gain is the spectral norm to which each discriminator layer is held.
	Gain [3]float64
	// DividedBias divides each of those layers' biases by its spectral norm too, which PyTorch does not.
	DividedBias bool `json:",omitzero"`
	// HeldNorm renews that scaling once in an epoch, and not for each trial point.
	HeldNorm bool `json:",omitzero"`
	// Saturating trains the generator on the paper's loss, log(1 - D). The aid is -log D.
	Saturating bool `json:",omitzero"`
	// EvenLatent spreads each latent batch evenly over N(0, I₂), in place of independent draws.
	EvenLatent bool `json:",omitzero"`
	// Growth sharpens the generator's hidden layers: when the share t of training
	// is over, the input of each tanh is multiplied by exp(Growth·t).
	Growth [2]float64 `json:",omitzero"`
	// FixedOutput keeps the generator's last layer at its initial values, and out of ℓ2.
	FixedOutput bool `json:",omitzero"`
	// Ordinal, if not zero, makes the generator's logits S·(2vₖu - vₖ²), for level vₖ
	// and a linear read-out u. It is the sharpness S, or with Learned its first
	// value. Zero gives an ordinary layer of logits.
	Ordinal float64 `json:",omitzero" tune:"fixed"`
	// Learned makes the logarithm of S a parameter of the generator, if the head samples.
	Learned bool `json:",omitzero"`
}

// NoAids is the game as the paper prints it.
func NoAids() Aids { return Aids{Gain: [3]float64{1, 1, 1}, Saturating: true} }

func (s Setup) ordinal() bool { return s.Head != Continuous && s.Ordinal != 0 }

// sharpens reports whether the generator's last parameter sets the sharpness.
func (s Setup) sharpens() bool { return s.Learned && s.ordinal() && s.Head != Argmax }

func (s Setup) generator() nn.Net {
	outputs := 2
	if s.Head != Continuous && !s.ordinal() {
		outputs = len(s.points())
	}
	return nn.Net{
		{In: 2, Out: s.Width, Activation: nn.Tanh},
		{In: s.Width, Out: s.Width, Activation: nn.Tanh},
		{In: s.Width, Out: outputs},
	}
}

// Parameters is the number of the generator's parameters.
func (s Setup) Parameters() int {
	if s.sharpens() {
		return s.generator().Size() + 1
	}
	return s.generator().Size()
}

// sharpness returns S for the generator x, or NaN if S has no effect.
func (s Setup) sharpness(x []float64) float64 {
	switch {
	case !s.ordinal() || s.Head == Argmax:
		return math.NaN()
	case !s.Learned:
		return s.Ordinal
	}
	return s.Ordinal * portable.Exp(x[len(x)-1])
}

// discriminator takes unscaled points. A layer of spectral norm 1 on points times
// Scale is the same function as one of spectral norm Scale on the points themselves.
func (s Setup) discriminator() nn.Net {
	return nn.Net{
		{In: 2, Out: s.Width, Activation: nn.Tanh, Gain: s.Gain[0] * cmp.Or(s.Scale, 1), DividedBias: s.DividedBias},
		{In: s.Width, Out: s.Width, Activation: nn.Tanh, Gain: s.Gain[1], DividedBias: s.DividedBias},
		{In: s.Width, Out: 1, Gain: s.Gain[2], DividedBias: s.DividedBias},
	}
}

// points returns the point that each logit stands for. A generated point is
// the sum of those chosen in each group of logits.
func (s Setup) points() [][2]float64 {
	var points [][2]float64
	if s.Head == Joint {
		for k := range metric.Levels * metric.Levels {
			points = append(points, [2]float64{s.level(0, k/metric.Levels), s.level(1, k%metric.Levels)})
		}
		return points
	}
	points = make([][2]float64, 2*metric.Levels)
	for k := range points {
		points[k][k/metric.Levels] = s.level(k/metric.Levels, k%metric.Levels)
	}
	return points
}

// groups is the number of categorical variables.
func (h Head) groups() int {
	if h == Joint {
		return 1
	}
	return 2
}
