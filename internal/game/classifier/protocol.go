// Package classifier is the robust classification game of the paper's Section 6.1.
package classifier

import "github.com/dsminmax/dsminmax/internal/numeric/nn"

// Training is the settings that every run shares. The paper states all but Validate.
type Training struct {
	Folds  int
	Hidden int
	// SearchEpochs and GDAEpochs are the epochs of the paper's two methods.
	SearchEpochs, GDAEpochs int
	// Validate sets each test fold aside, and scores on the next fold in its
	// place. Settings are tuned this way.
	Validate bool
}

// PaperTraining returns what the paper states.
func PaperTraining() Training {
	return Training{Folds: 10, Hidden: 50, SearchEpochs: 2000, GDAEpochs: 10_000}
}

// Protocol is one reading of the experiment: the settings that the paper does not give.
type Protocol struct {
	Name    string
	Lambdas []float64
	// Standardize and UnitRange scale each feature by the training fold: to a deviation of 1, or to [0, 1].
	Standardize bool
	UnitRange   bool        `json:",omitzero"`
	Loss        nn.Numerics `json:",omitzero"`
	// Slope is that of LeakyReLU below zero.
	Slope float64
	// Initial is the range of uniform initial weights, and Normal the deviation of normal ones.
	// Both come with zero biases, and so does Glorot's range. Without any, all lie within 1/√fan-in.
	Initial float64
	Normal  float64 `json:",omitzero"`
	Glorot  bool    `json:",omitzero"`
	// Swapped makes the table's negative class the one for which the network's output is 1.
	Swapped bool `json:",omitzero"`
	// NonNegative keeps each pᵢ at zero or above.
	NonNegative bool `json:",omitzero"`

	// The rest contradicts the paper. Mean divides the weighted sum of the losses by the number of rows.
	Mean bool
	// Convex, if not zero, takes away the hidden layer and adds so much times ‖θ‖² to the
	// game. Its minimum is then finite, and can be computed.
	Convex float64 `json:",omitzero"`
}

// Middle returns the middle value of λ.
func (p Protocol) Middle() float64 { return p.Lambdas[len(p.Lambdas)/2] }

// Clamped is the printed game on raw features, with the loss as PyTorch computes it.
func Clamped() Protocol {
	return Protocol{
		Name: "clamped", Lambdas: []float64{10, 100, 1000}, Loss: nn.Clamped, Slope: 0.01, Normal: 0.01, Swapped: true,
	}
}

// Standardized is the printed game on standardized features.
func Standardized() Protocol {
	return Protocol{Name: "standardized", Lambdas: []float64{0.1, 1, 10}, Standardize: true, Slope: 0.01}
}

// Raw has the mean of the losses for the paper's sum, which keeps GDA finite on raw features with an exact loss.
func Raw() Protocol {
	return Protocol{Name: "raw", Lambdas: []float64{0.005, 0.05, 0.5}, Mean: true, Slope: 0.1, Initial: 0.0005}
}

// Convex is a linear classifier with a weight penalty, on which a method's gap to the optimum is known.
func Convex() Protocol {
	return Protocol{Name: "convex", Lambdas: []float64{100}, Standardize: true, Convex: 0.001}
}

// Ladder leads from the plainest reading, called printed, to Standardized in one step and to Raw in four.
// Each step changes one setting.
func Ladder() []Protocol {
	raw := Raw()
	p := Standardized()
	p.Name, p.Standardize = "printed", false
	steps := []Protocol{p, Standardized()}
	p.Name, p.Mean = "mean", true
	steps = append(steps, p)
	p.Name, p.Lambdas = "mean-lambda", raw.Lambdas
	steps = append(steps, p)
	p.Name, p.Initial = "mean-lambda-start", raw.Initial
	return append(steps, p, raw)
}
