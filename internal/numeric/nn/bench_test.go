package nn

import (
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

func discriminator(width int) Net {
	return Net{
		{In: 2, Out: width, Activation: Tanh, Gain: 4},
		{In: width, Out: width, Activation: Tanh, Gain: 4},
		{In: width, Out: 1, Gain: 4},
	}
}

var networks = []struct {
	name string
	net  Net
}{
	{"classifier", Net{{In: 30, Out: 50, Activation: Leaky, Slope: 0.1}, {In: 50, Out: 1}}},
	{"discriminator20", discriminator(20)},
	{"discriminator64", discriminator(64)},
}

// fixture is a network with a loss on random rows.
type fixture struct {
	params, grad []float64
	model        *Model
	pass         *Pass
	loss         *LogLoss
}

func newFixture(net Net, rows int) *fixture {
	r := rng.New(7)
	input := NewMatrix(net[0].In, rows)
	labels := make([]bool, rows)
	for i := range rows {
		labels[i] = r.IntN(2) == 0
		for k := range input.Units {
			input.Set(i, k, float32(r.Normal()))
		}
	}
	f := &fixture{
		params: net.Init(r, Spread{1, 1}, Spread{1, 1}, Spread{1, 1}), grad: make([]float64, net.Size()),
		loss: NewLogLoss(labels),
	}
	f.model = NewModel(net, f.params)
	f.pass = NewPass(f.model, input)
	return f
}

// value computes the loss from the parameters, with nothing cached.
func (f *fixture) value() float64 {
	f.model.Reload(f.params)
	f.pass.Forward()
	return f.loss.Sum(f.pass.Output())
}

func (f *fixture) gradient() float64 {
	value := f.value()
	f.pass.Backward(f.grad, f.loss.Slope(f.pass.Output()))
	return value
}

func benchmark(b *testing.B, evaluate func(*fixture) float64) {
	for _, n := range networks {
		b.Run(n.name, func(b *testing.B) {
			f := newFixture(n.net, 512)
			evaluate(f)
			b.ReportAllocs()
			for b.Loop() {
				evaluate(f)
			}
		})
	}
}

func BenchmarkLoss(b *testing.B)     { benchmark(b, (*fixture).value) }
func BenchmarkGradient(b *testing.B) { benchmark(b, (*fixture).gradient) }
