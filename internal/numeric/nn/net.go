// Package nn evaluates and differentiates small dense networks whose
// parameters are one flat vector.
//
// Direct search changes few parameters between evaluations, so a [Pass]
// recomputes only what those feed. The bits are those of a full pass.
package nn

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Activation is the function that follows a layer's affine map.
type Activation int

// The activations.
const (
	Linear Activation = iota
	Leaky
	Tanh
)

// Layer computes activation(Wx + b). Its parameters are stored unit by
// unit: the bias, then In weights.
type Layer struct {
	In, Out    int
	Activation Activation
	Slope      float64 // of Leaky below zero
	// Gain, if not zero, turns on spectral normalisation as PyTorch has it, which leaves the
	// bias alone: the layer computes activation(Gain·(Wx/‖W‖₂ + b)). Leaky layers do not support it.
	Gain float64
}

// Size is the number of parameters.
func (l Layer) Size() int { return l.Out * (l.In + 1) }

// Net is a sequence of layers.
type Net []Layer

// Size is the number of parameters.
func (n Net) Size() int { return n.Start(len(n)) }

// Start is the index of the first parameter of a layer.
func (n Net) Start(layer int) int {
	start := 0
	for _, l := range n[:layer] {
		start += l.Size()
	}
	return start
}

// Part returns the parameters of a layer.
func (n Net) Part(params []float64, layer int) []float64 {
	return params[n.Start(layer):][:n[layer].Size()]
}

// Spread gives the range of a layer's initial parameters, in units of 1/√In.
type Spread struct{ Weight, Bias float64 }

// Init returns uniformly random parameters, given a spread for each layer.
func (n Net) Init(random *rng.Source, spreads ...Spread) []float64 {
	params := make([]float64, 0, n.Size())
	for i, l := range n {
		unit := 1 / math.Sqrt(float64(l.In))
		for range l.Out {
			params = append(params, random.Between(-1, 1)*spreads[i].Bias*unit)
			for range l.In {
				params = append(params, random.Between(-1, 1)*spreads[i].Weight*unit)
			}
		}
	}
	return params
}
