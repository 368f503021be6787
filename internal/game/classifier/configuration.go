package classifier

import (
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// Training is the settings that every run shares. The paper states the folds and the hidden units.
type Training struct {
	Folds, Hidden int
	// Validate sets each test fold aside, and scores on the next fold in its place.
	Validate bool `json:",omitzero"`
}

// FewestToValidate is the folds that it takes to train, to validate, and to set one aside.
const FewestToValidate = 3

// Configuration is one choice of the settings that the paper does not give. Its name is in the column protocol.
type Configuration struct {
	Name string
	// Standardize and UnitRange scale each feature by the training fold: to a deviation of 1, or to [0, 1].
	Standardize bool        `json:",omitzero"`
	UnitRange   bool        `json:",omitzero"`
	Loss        nn.Numerics `json:",omitzero"`
	// Slope is that of LeakyReLU below zero.
	Slope float64 `json:",omitzero"`
	// Normal is the deviation of normal initial weights. They come with zero biases, and so
	// does Glorot's range. Without either, all weights and biases lie within 1/√fan-in.
	Normal float64 `json:",omitzero"`
	Glorot bool    `json:",omitzero"`
	// Swapped makes the table's negative class the one for which the network's output is 1.
	Swapped bool `json:",omitzero"`
	// NonNegative keeps each pᵢ at zero or above.
	NonNegative bool `json:",omitzero"`
	// Convex, if not zero, takes away the hidden layer and adds so much times ‖θ‖² to the
	// game. Its minimum is then finite, and can be computed. That is not in the paper.
	Convex float64 `json:",omitzero"`
}

// The configurations that have a name.
var (
	// Clamped has unscaled features, and the loss as PyTorch computes it.
	Clamped = Configuration{Name: "clamped", Loss: nn.Clamped, Slope: 0.01, Normal: 0.01, Swapped: true}
	// Standardized has scaled features, and an exact loss.
	Standardized = Configuration{Name: "standardized", Standardize: true, Slope: 0.01}
	// Convex is a linear classifier with a weight penalty, on which a method's gap to the optimum is known.
	Convex = Configuration{Name: "convex", Standardize: true, Convex: 0.001}
)
