package gan

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/baselines/gumbel"
	"github.com/dsminmax/dsminmax/internal/metric"
	"github.com/dsminmax/dsminmax/internal/nn"
	"github.com/dsminmax/dsminmax/internal/rng"
)

// gentle is a small, smooth game.
func gentle(method string, head Head) (*gradients, []float64, []float64) {
	r := Recipe{
		Target: "ring", Method: method, Head: head, Width: 4, Batch: 128, Gain: [3]float64{3, 2, 2}, Spread: [3]float64{2, 2, 1},
		BiasG: 0.5, BiasD: 0.5, Ordinal: 3, Temperature: gumbel.Schedule{Start: 0.7},
	}
	x, y := r.start(rng.New(1))
	g := newGame(r, x, y, 2)
	drawLatent(g.generated, g.random)
	g.drawReal()
	return newGradients(g), x, y
}

// slopeAlong compares a gradient with a central difference along itself.
func slopeAlong(t *testing.T, name string, grad, at []float64, f func([]float64) float64, step, tolerance float64) {
	t.Helper()
	norm := floats.Norm(grad, 2)
	want := fd.Derivative(func(s float64) float64 { return f(floats.AddScaledTo(slices.Clone(at), at, s/norm, grad)) }, 0, &fd.Settings{Formula: fd.Central, Step: step})
	if !(math.Abs(norm-want) < tolerance*norm) {
		t.Errorf("%s: the gradient has the norm %v, but the slope along it is %v", name, norm, want)
	}
}

func TestGradientsMatchFiniteDifferences(t *testing.T) {
	for _, c := range []struct {
		method     string
		head       Head
		saturating bool
	}{{GDA, Continuous, false}, {GDA, Continuous, true}, {Gumbel, Factored, false}, {Gumbel, Joint, false}} {
		d, x, y := gentle(c.method, c.head)
		d.Saturating = c.saturating
		sameNoise := func() { d.head = newHead(d.Recipe, 3); d.generated.Invalidate() }
		gradX, gradY := make([]float64, len(x)), make([]float64, len(y))
		sameNoise()
		d.ofGeneratorLoss(gradX, x, y)
		d.ofValue(gradY, x, y)
		slopeAlong(t, c.method+" in y", gradY, y, func(y []float64) float64 { return d.value(x, y) }, 1e-3, 0.01)
		slopeAlong(t, c.method+" in x", gradX, x, func(x []float64) float64 { sameNoise(); return d.generatorLoss(x, y) }, 1e-2, 0.02)
	}
}

// The expected reward is enumerated over all 51² points.
func TestReinforceMatchesTheExpectedReward(t *testing.T) {
	d, x, y := gentle(Reinforce, Factored)
	judge := nn.NewPass(d.discriminator, nn.NewMatrix(2, metric.Levels*metric.Levels))
	for k, p := range Joint.points() {
		judge.Input.Set(k, 0, float32(p[0]))
		judge.Input.Set(k, 1, float32(p[1]))
	}
	judge.Forward()
	loss := func(x []float64) (mean float64) {
		d.generator.Load(x)
		d.generated.Forward()
		for row := range d.Batch {
			var sum, total float64
			for k := range judge.Input.Rows {
				logits := d.generated.Output()
				weight := math.Exp(float64(logits.At(row, k/metric.Levels) + logits.At(row, metric.Levels+k%metric.Levels)))
				sum, total = sum+weight*math.Tanh(float64(judge.Output().At(k, 0))/2), total+weight
			}
			mean -= sum / total / float64(d.Batch)
		}
		return mean
	}
	const draws = 3000
	mean, grad := make([]float64, len(x)), make([]float64, len(x))
	for range draws {
		d.generated.Invalidate()
		d.ofGeneratorLoss(grad, x, y)
		floats.AddScaled(mean, 1.0/draws, grad)
	}
	slopeAlong(t, "reinforce", mean, x, loss, 1e-2, 0.05)
}

func TestOrdinalStartRoundsTheContinuousGenerator(t *testing.T) {
	continuous, x, y := gentle(DirectSearch, Continuous)
	discrete, wide, _ := gentle(DirectSearch, Factored)
	continuous.judgeFake(x, y)
	discrete.judgeFake(wide, y)
	for i, v := range continuous.fake.Input.Data {
		if got, want := discrete.fake.Input.Data[i], float32(metric.Level(metric.Nearest(float64(v)))); got != want {
			t.Fatalf("%v became %v, want %v", v, got, want)
		}
	}
}

func TestEveryMethodLearnsAndWatchingChangesNothing(t *testing.T) {
	for _, name := range [][2]string{{"ring", DirectSearch}, {"ring", GDA}, {"discrete", DirectSearch}, {"discrete", Gumbel}, {"discrete", Reinforce}} {
		t.Run(name[0]+" "+name[1], func(t *testing.T) {
			t.Parallel()
			r := Tuned(name[0], name[1])
			r.Epochs /= 20
			alone, err := Train(t.Context(), r, Watch{Samples: 10_000}, 1)
			watched, _ := Train(t.Context(), r, Watch{Samples: 10_000, Epochs: []int{5, 50}}, 1)
			if err != nil || len(watched.Checkpoints) != 4 || !reflect.DeepEqual(alone.Last(), watched.Last()) {
				t.Fatalf("watching changed the run, or %v", err)
			}
			if first, last := alone.Checkpoints[0], alone.Last(); last.Hellinger > first.Hellinger-0.1 || last.Quality < 0.4 {
				t.Errorf("from %+v to %+v", first, last)
			}
		})
	}
}

func TestFixedOutputKeepsOnlyTheLastLayer(t *testing.T) {
	for _, method := range []string{DirectSearch, GDA} {
		for _, fixed := range []bool{false, true} {
			r := Tuned("spiral", method)
			r.Epochs, r.FixedOutput = 200, fixed
			x, y := r.start(rng.New(1))
			first, last, g := slices.Clone(x), slices.Clone(x), newGame(r, x, y, 1)
			watch := func(_, _ int, x []float64) { copy(last, x) }
			var err error
			if method == GDA {
				_, err = g.trainByGradient(t.Context(), x, y, watch)
			} else {
				_, err = g.trainByDirectSearch(t.Context(), x, y, 1, watch)
			}
			for layer := range 3 {
				if same := slices.Equal(r.Generator().Part(first, layer), r.Generator().Part(last, layer)); err != nil || same != (fixed && layer == 2) {
					t.Errorf("%s, fixed %t: layer %d unchanged is %t; %v", method, fixed, layer, same, err)
				}
			}
		}
	}
}

// Within 3 standard deviations lies 1 - exp(-4.5) of a round Gaussian.
func TestTrueSamplesCoverEveryMode(t *testing.T) {
	for target, modes := range map[string]int{"ring": 7, "spiral": 40, "grid": 25} {
		if s := Floor(target, false, 100_000, 1); s.Modes != modes || s.Quality < 1-math.Exp(-4.5)-0.002 || s.Hellinger > 0.06 {
			t.Errorf("%s: %+v", target, s)
		}
	}
}
