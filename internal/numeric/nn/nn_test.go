package nn

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

func changed(net Net, change func(*Layer)) Net {
	for i := range net {
		change(&net[i])
	}
	return net
}

func TestLossAndGradientMatchPyTorch(t *testing.T) {
	var cases map[string]struct {
		Rows             [][]float32
		Positive         []bool
		Params, Gradient []float64
		Loss             float64
	}
	text, err := os.ReadFile("testdata/pytorch.json")
	if err != nil || json.Unmarshal(text, &cases) != nil {
		t.Fatal("cannot read the values from PyTorch: ", err)
	}
	for name, net := range map[string]Net{
		"leaky":         {{In: 4, Out: 7, Activation: Leaky, Slope: 0.1}, {In: 7, Out: 1}},
		"spectral_norm": changed(discriminator(6), func(l *Layer) { l.Gain = 1 }),
	} {
		c := cases[name]
		input := NewMatrix(net[0].In, len(c.Rows))
		for i, row := range c.Rows {
			for k, v := range row {
				input.Set(i, k, v)
			}
		}
		f := fixture{
			params: c.Params, grad: make([]float64, net.Size()), model: NewModel(net, c.Params),
			loss: NewLogLoss(c.Positive),
		}
		f.pass = NewPass(f.model, input)
		if loss := f.gradient(); math.Abs(loss-c.Loss) > 1e-5 ||
			floats.Distance(f.grad, c.Gradient, 2) > 1e-4*floats.Norm(c.Gradient, 2) {
			t.Errorf("%s: loss %v, want %v; the gradient is off by %v",
				name, loss, c.Loss, floats.Distance(f.grad, c.Gradient, 2))
		}
	}
}

// 600 rows fill more than one chunk, and leave padding.
func TestGradientsMatchFiniteDifferences(t *testing.T) {
	for _, n := range networks[:2] {
		f := newFixture(n.net, 600)
		f.gradient()
		start := slices.Clone(f.params)
		want := fd.Gradient(nil, func(params []float64) float64 {
			f.params = params
			return f.value()
		}, start, &fd.Settings{Formula: fd.Central, Step: 1e-3})
		if off := floats.Distance(f.grad, want, 2) / floats.Norm(want, 2); off > 0.02 {
			t.Errorf("%s: the gradient is off by %v of its length", n.name, off)
		}
	}

	f := newFixture(discriminator(20), 3)
	dIn := NewMatrix(2, 3)
	f.value()
	f.pass.BackwardInput(dIn, f.loss.Slope(f.pass.Output()))
	want := fd.Derivative(func(v float64) float64 {
		f.pass.Input.Set(2, 1, float32(v))
		return f.value()
	}, float64(f.pass.Input.At(2, 1)), &fd.Settings{Formula: fd.Central, Step: 1e-3})
	if got := float64(dIn.At(2, 1)); math.Abs(got-want) > 0.01*math.Abs(want) {
		t.Errorf("the gradient at an input is %v, want %v", got, want)
	}
}

func TestPowerIterationFollowsTheSVD(t *testing.T) {
	f := newFixture(discriminator(20), 1)
	random := rng.New(3)
	for i := range f.params {
		f.params[i] += 0.3 * random.Normal()
	}
	f.model.Load(f.params)
	for range 300 {
		f.model.PowerIterate()
	}
	for i, l := range f.model.Net {
		var svd mat.SVD
		svd.Factorize(mat.NewDense(l.Out, l.In+1, f.model.Net.Part(f.params, i)).Slice(0, l.Out, 1, l.In+1),
			mat.SVDNone)
		if got, want := f.model.layers[i].spectral.norm(), svd.Values(nil)[0]; math.Abs(got-want) > 1e-6*want {
			t.Errorf("layer %d has the norm %v, want %v", i, got, want)
		}
	}
}

func TestPartialPassesGiveTheBitsOfFullOnes(t *testing.T) {
	random := rng.New(5)
	for _, n := range networks {
		partial := newFixture(n.net, 100)
		full := newFixture(n.net, 100)
		for step := range 150 {
			for range random.IntN(8) {
				full.params[random.IntN(len(full.params))] += random.Normal()
			}
			partial.model.Load(full.params)
			full.model.Reload(full.params)
			if step%7 == 0 {
				partial.model.PowerIterate()
				full.model.PowerIterate()
			}
			if step%3 == 0 {
				continue // changes pile up
			}
			partial.pass.Forward()
			full.value()
			if !slices.Equal(partial.pass.Output().Data, full.pass.Output().Data) {
				t.Fatalf("%s differs at step %d", n.name, step)
			}
		}
	}
}

func TestEvaluationsDoNotAllocate(t *testing.T) {
	for _, n := range networks {
		f := newFixture(n.net, 128)
		count := testing.AllocsPerRun(3, func() {
			f.gradient()
			f.params[3]++
			f.model.Load(f.params)
			f.pass.Forward()
		})
		if count != 0 {
			t.Errorf("%s allocates %v times", n.name, count)
		}
	}
}
