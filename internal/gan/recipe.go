// Package gan is the game that both GAN experiments share: a generator and a
// spectrally normalised discriminator on a mixture in the plane, with the four
// ways of training them.
package gan

import (
	"github.com/dsminmax/dsminmax/baselines/gumbel"
	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/metric"
	"github.com/dsminmax/dsminmax/internal/nn"
	"github.com/dsminmax/dsminmax/internal/rng"
)

// The training methods.
const (
	DirectSearch = "ds"
	GDA          = "gda"
	Gumbel       = "gumbel"
	Reinforce    = "reinforce"
)

// Head is how the generator's last layer makes a point.
type Head string

// The heads.
const (
	Continuous Head = "continuous" // two coordinates
	Factored   Head = "factored"   // 51 logits for each coordinate
	Joint      Head = "joint"      // 51² logits
)

// Recipe is every setting of one training run. Arrays have an entry for each layer.
type Recipe struct {
	Target string // ring, spiral or grid
	Method string
	Head   Head
	Width  int // of the hidden layers
	Batch  int // real rows, and generated rows; a multiple of 64
	Epochs int

	// Gain is the spectral norm to which each discriminator layer is held.
	Gain [3]float64
	// Spread is the range of the generator's initial weights, in units of 1/√fan-in.
	Spread [3]float64
	// BiasG and BiasD are the range of the first layer's initial biases, as a
	// share of that of its weights. Other biases start at zero.
	BiasG, BiasD float64
	// Ordinal, if not zero, is the sharpness S of a projection that starts as
	// logit k = S·(2vₖu - vₖ²), for level vₖ and a random linear read-out u.
	// Zero gives an ordinary random projection.
	Ordinal float64 `json:",omitzero"`
	// FixedOutput keeps the generator's last layer at its initial values.
	FixedOutput bool `json:",omitzero"`
	// Saturating trains the generator on the paper's loss, log(1 - D), in place of -log D.
	Saturating bool `json:",omitzero"`
	// L2 times the squared norm of the generator's hidden layers is added to its
	// loss. The projection is left out: its scale does not change an argmax.
	// Only direct search uses it.
	L2 float64 `json:",omitzero"`

	// G and D are the updates of the generator and the discriminator.
	G, D Update
	// Decay is the share of each Step that is left at the end. It falls linearly.
	Decay float64
	// Temperature is the schedule of Gumbel-softmax.
	Temperature gumbel.Schedule `json:",omitzero"`
}

// Update is how one player moves.
type Update struct {
	// Step is the first step cap of direct search, or the first rate of Adam.
	Step float64
	// Count is the number of polls or gradient steps in an epoch. Direct search
	// stops polling the generator at its first success.
	Count int

	// Direct search polls Pairs pairs of directions, each within one unit of a
	// layer. Weight is each layer's chance, zero for never, and Scale the length
	// of its directions.
	Pairs         int        `json:",omitzero"`
	Weight, Scale [3]float64 `json:",omitzero"`

	// Momentum is Adam's β₁, and Clip the largest norm of a gradient.
	Momentum, Clip float64 `json:",omitzero"`
}

// Mixture returns the target of the given name.
func Mixture(target string) data.Mixture {
	return map[string]func() data.Mixture{"ring": data.Ring, "spiral": data.Spiral, "grid": data.Grid}[target]()
}

// remaining is the share of each step that is left at an epoch.
func (r Recipe) remaining(epoch int) float64 {
	return 1 - (1-r.Decay)*float64(epoch)/float64(r.Epochs)
}

// trained returns the generator's layers that training moves.
func (r Recipe) trained() nn.Net {
	if r.FixedOutput {
		return r.Generator()[:2]
	}
	return r.Generator()
}

// Generator returns the generator's architecture.
func (r Recipe) Generator() nn.Net {
	outputs := map[Head]int{Continuous: 2, Factored: 2 * metric.Levels, Joint: metric.Levels * metric.Levels}[r.Head]
	return nn.Net{
		{In: 2, Out: r.Width, Activation: nn.Tanh},
		{In: r.Width, Out: r.Width, Activation: nn.Tanh},
		{In: r.Width, Out: outputs},
	}
}

func (r Recipe) discriminator() nn.Net {
	return nn.Net{
		{In: 2, Out: r.Width, Activation: nn.Tanh, Gain: r.Gain[0]},
		{In: r.Width, Out: r.Width, Activation: nn.Tanh, Gain: r.Gain[1]},
		{In: r.Width, Out: 1, Gain: r.Gain[2]},
	}
}

// start returns the initial parameters of the generator and the discriminator.
func (r Recipe) start(random *rng.Source) (x, y []float64) {
	y = r.discriminator().Init(random, nn.Spread{Weight: 1, Bias: r.BiasD}, nn.Spread{Weight: 1}, nn.Spread{Weight: 1})
	net, ordinal := r.Generator(), r.Head != Continuous && r.Ordinal != 0
	if ordinal {
		net[2].Out = 2
	}
	x = net.Init(random, nn.Spread{Weight: r.Spread[0], Bias: r.Spread[0] * r.BiasG}, nn.Spread{Weight: r.Spread[1]}, nn.Spread{Weight: r.Spread[2]})
	if !ordinal {
		return x, y
	}
	hidden, readOut := x[:net.Start(2):net.Start(2)], net.Part(x, 2)
	first, second := readOut[1:r.Width+1], readOut[r.Width+2:]
	x = hidden
	for _, v := range r.Head.points() {
		x = append(x, -r.Ordinal*(float64(v[0]*v[0])+float64(v[1]*v[1])))
		for k := range r.Width {
			x = append(x, 2*r.Ordinal*(float64(v[0]*first[k])+float64(v[1]*second[k])))
		}
	}
	return x, y
}

// points returns the point that each logit stands for. A generated point is
// the sum of those chosen in each group of logits.
func (h Head) points() [][2]float64 {
	var points [][2]float64
	if h == Joint {
		for k := range metric.Levels * metric.Levels {
			points = append(points, [2]float64{metric.Level(k / metric.Levels), metric.Level(k % metric.Levels)})
		}
		return points
	}
	points = make([][2]float64, 2*metric.Levels)
	for k := range points {
		points[k][k/metric.Levels] = metric.Level(k % metric.Levels)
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

// Work is roughly proportional to the time of an epoch, for one method and architecture.
func (r Recipe) Work() float64 {
	if r.Method == DirectSearch {
		return float64((r.Batch + 32) * (4 + 2*r.D.Count + 2*r.G.Pairs*min(r.G.Count, 2)))
	}
	return float64((r.Batch + 64) * (r.D.Count + r.G.Count))
}

// Seconds guesses the time of a run on one core.
func (r Recipe) Seconds() float64 {
	size := float64(r.Generator().Size())
	if r.Method == DirectSearch {
		return float64(r.Epochs) * r.Work() * 1e-8 * (1 + size/3000)
	}
	return float64(r.Epochs) * r.Work() * 6e-8 * (1 + size/1200)
}
