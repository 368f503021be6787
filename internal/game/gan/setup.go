package gan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// Head is how the generator's output becomes a point.
type Head string

// The heads.
const (
	Continuous Head = "continuous" // two coordinates
	Argmax     Head = "argmax"     // the largest of 51 logits, for each coordinate
	Sampled    Head = "sampled"    // a draw from the softmax of those logits
)

// Setup is the game's settings. Arrays have an entry for each layer. docs/departures.md gives the reasons.
type Setup struct {
	// The paper states these.
	Target string // ring, spiral or grid
	Head   Head
	Width  int // of the hidden layers

	// It leaves the rest open. Deviation is the width of the modes. Zero means that of the mixture in package data.
	Deviation float64 `json:",omitzero" tune:"fixed"`
	// Batch is the number of real rows, and of generated ones, at first. It grows to FinalBatch
	// unless that is zero. Both are multiples of 64.
	Batch      int
	FinalBatch int `json:",omitzero"`
	methods.Limit
	// Scale multiplies the target, and every generated point, before the discriminator
	// sees it. Zero means 1. The biases of the discriminator's first layer are stored
	// in the same unit, so that one step size suits them and the weights.
	Scale float64 `json:",omitzero"`
	// Classes starts a categorical generator as classes.go describes. Of Spread, only the last entry then counts.
	Classes bool `json:",omitzero"`
	// OneHot shows the discriminator each sampled category as a one-hot vector, and not as its coordinate.
	OneHot bool `json:",omitzero"`
	// Spread is the range of the generator's initial weights, in units of 1/√fan-in.
	Spread [3]float64
	// BiasG and BiasD are the range of the first layer's initial biases, as a
	// fraction of that of its weights. Other biases start at zero.
	BiasG, BiasD float64 `json:",omitzero"`
	// Orthogonal starts the discriminator's middle layer as an orthogonal matrix, with biases up to ±MiddleBiasD.
	Orthogonal  bool    `json:",omitzero"`
	MiddleBiasD float64 `json:",omitzero"`
	// WhiteStart, if not zero, whitens the start of the generator's middle layer. It is the ridge; see whitener.go.
	WhiteStart float64 `json:",omitzero"`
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

// Check reports settings that cannot be trained.
func (s Setup) Check() error {
	const mostWidth, mostBatch = 1024, 1 << 16 // as memory sets them
	switch {
	case mixtures[s.Target] == nil || !slices.Contains([]Head{Continuous, Argmax, Sampled}, s.Head):
		return fmt.Errorf("there is no target %q with the head %q", s.Target, s.Head)
	case min(s.Deviation, s.Scale, s.L2, s.L2D) < 0:
		return errors.New("the deviation, the scale and both ℓ2 penalties must be zero or more")
	case s.Width < 1 || s.Width > mostWidth:
		return fmt.Errorf("the hidden layers have %d units; give from 1 to %d", s.Width, mostWidth)
	case min(s.Batch, s.FinalBatch+1) < 1 || s.largestBatch() > mostBatch || (s.Batch|s.FinalBatch)%nn.Lanes != 0:
		return fmt.Errorf("the batch has %d rows; give a multiple of %d, up to %d", s.Batch, nn.Lanes, mostBatch)
	case s.Classes && (s.Head == Continuous || s.classes() < 1 || s.Spread[projection] <= 0):
		return errors.New("the class start needs logits, at least 3 hidden units, and a positive spread")
	case s.OneHot && s.Head != Sampled:
		return errors.New("one-hot inputs need the head that samples")
	case max(s.Epochs, s.Budget) < 1:
		return errors.New("the epochs must be positive")
	}
	return nil
}

// variables is the number of coordinates, and of categorical variables.
const variables = 2

func (s Setup) generator() nn.Net {
	outputs := variables
	if s.Head != Continuous {
		outputs *= metric.Levels
	}
	return nn.Net{
		{In: 2, Out: s.Width, Activation: nn.Tanh},
		{In: s.Width, Out: s.Width, Activation: nn.Tanh},
		{In: s.Width, Out: outputs},
	}
}

// discriminator takes unscaled points. A layer of spectral norm 1 on points times
// Scale is the same function as one of spectral norm Scale on the points themselves.
func (s Setup) discriminator() nn.Net {
	inputs := variables
	if s.OneHot {
		inputs *= metric.Levels
	}
	return nn.Net{
		{In: inputs, Out: s.Width, Activation: nn.Tanh, Gain: cmp.Or(s.Scale, 1)},
		{In: s.Width, Out: s.Width, Activation: nn.Tanh, Gain: 1},
		{In: s.Width, Out: 1, Gain: 1},
	}
}
