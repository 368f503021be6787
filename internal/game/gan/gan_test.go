package gan

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// gentle is a small, smooth game, with one batch drawn.
func gentle(change func(*Setup)) (g *networks, x, y []float64) {
	s := Setup{
		Target: "ring", Head: Continuous, Width: 4, Batch: 128, Limit: methods.Limit{Epochs: 10},
		Spread: [3]float64{2, 2, 1}, BiasG: 0.5, BiasD: 0.5, Scale: 3,
	}
	change(&s)
	x, y = s.start(rng.New(1))
	g = newNetworks(s, x, y, 2)
	g.drawBoth()
	return g, x, y
}

// value is the paper's f, row by row.
func (g *networks) value(x, y []float64) float64 {
	return -g.discriminatorLoss(x, y) - penalty(g.L2D, y)
}

// minLoss is the generator's loss, row by row.
func (g *networks) minLoss(x, y []float64) float64 {
	return g.generatorLoss(x, y) + penalty(g.L2, g.penalised(x))
}

func sampled(s *Setup) { s.Head = Sampled }

// slopeAlong compares a gradient with a central difference along itself.
func slopeAlong(t *testing.T, name string, grad, at []float64, f func([]float64) float64, step, tolerance float64) {
	t.Helper()
	norm := floats.Norm(grad, 2)
	want := fd.Derivative(func(s float64) float64 {
		return f(floats.AddScaledTo(slices.Clone(at), at, s/norm, grad))
	}, 0, &fd.Settings{Formula: fd.Central, Step: step})
	if !(math.Abs(norm-want) < tolerance*norm) {
		t.Errorf("%s: the gradient has the norm %v, but the slope along it is %v", name, norm, want)
	}
}

func TestGradientsMatchFiniteDifferences(t *testing.T) {
	for name, change := range map[string]func(*Setup){
		"continuous": func(*Setup) {},
		"penalised":  func(s *Setup) { s.L2, s.L2D = 1, 0.3 },
		"projection": func(s *Setup) { s.L2, s.ProjectionL2 = 1, true },
		"relaxed":    sampled,
	} {
		g, x, y := gentle(change)
		sameNoise := func() {
			g.generated.Invalidate()
			if g.Head != Continuous {
				g.head = newRelaxedHead(g.Batch, 3)
				g.Relax(0.7)
			}
		}
		loss := func(x []float64) float64 { sameNoise(); return g.minLoss(x, y) }
		gradX := make([]float64, len(x))
		gradY := make([]float64, len(y))
		sameNoise()
		g.gradGeneratorLoss(gradX, x, y)
		g.gradValue(gradY, x, y)
		slopeAlong(t, name+" in y", gradY, y, func(y []float64) float64 { return g.value(x, y) }, 1e-3, 0.01)
		slopeAlong(t, name+" in x", gradX, x, loss, 1e-2, 0.02)
	}
}

func TestLossesFollowTheirFormulas(t *testing.T) {
	g, x, y := gentle(func(*Setup) {})
	got := []float64{g.value(x, y), g.generatorLoss(x, y)}
	want := make([]float64, 2)
	sigmoid := func(logit float32) float64 { return 1 / (1 + math.Exp(-float64(logit))) }
	for row := range g.Batch {
		onReal := sigmoid(g.real.Output().At(row, 0))
		onFake := sigmoid(g.fake.Output().At(row, 0))
		terms := []float64{math.Log(onReal) + math.Log(1-onFake), math.Log(1 - onFake)}
		floats.AddScaled(want, 1/float64(g.Batch), terms)
	}
	if !floats.EqualApprox(got, want, 1e-5) {
		t.Errorf("the value and the loss are %v, want %v", got, want)
	}
}

func TestValuesShareABatchAndEachGradientDrawsItsOwn(t *testing.T) {
	g, x, y := gentle(func(*Setup) {})
	p := newOracle(g, x).problem(x, y, 1)
	gradX := make([]float64, len(x))
	gradY := make([]float64, len(y))
	for i, step := range []struct {
		do               func()
		newFake, newReal bool
	}{
		{func() { p.Value(x, y) }, true, true},
		{func() { p.Value(x, y) }, false, false},
		{func() { p.MinLoss(x, y) }, false, false},
		{func() { p.EndEpoch(x, y) }, false, false},
		{func() { p.MinLoss(x, y) }, true, true},
		{func() { p.GradX(gradX, x, y) }, true, false},
		{func() { p.GradX(gradX, x, y) }, true, false},
		{func() { p.GradY(gradY, x, y) }, true, true},
		{func() { p.GradY(gradY, x, y) }, true, true},
	} {
		latent, sample := g.generated.Input.Data[0], g.real.Input.Data[0]
		step.do()
		if (latent != g.generated.Input.Data[0]) != step.newFake ||
			(sample != g.real.Input.Data[0]) != step.newReal {
			t.Errorf("step %d: want new latents %t, and new samples %t", i, step.newFake, step.newReal)
		}
	}
}

// The expected reward is enumerated over all 51² points.
func TestReinforceMatchesTheExpectedReward(t *testing.T) {
	d, x, y := gentle(sampled)
	d.Reinforce()
	judge := nn.NewPass(d.discriminator, nn.NewMatrix(2, metric.Levels*metric.Levels))
	for c := range cell(cellCount) {
		c.place(judge.Input, int(c))
	}
	judge.Forward()
	loss := func(x []float64) (mean float64) {
		d.load(x, y)
		d.generated.Forward()
		for row := range d.Batch {
			var sum, total float64
			for k := range judge.Input.Rows {
				logits := d.generated.Output()
				weight := math.Exp(
					float64(logits.At(row, k/metric.Levels) + logits.At(row, metric.Levels+k%metric.Levels)))
				sum += weight * math.Tanh(float64(judge.Output().At(k, 0))/2)
				total += weight
			}
			mean -= sum / total / float64(d.Batch)
		}
		return mean
	}
	const draws = 3000
	mean := make([]float64, len(x))
	grad := make([]float64, len(x))
	for range draws {
		d.generated.Invalidate()
		d.gradGeneratorLoss(grad, x, y)
		floats.AddScaled(mean, 1.0/draws, grad)
	}
	slopeAlong(t, "reinforce", mean, x, loss, 1e-2, 0.05)
}

// After the weights have changed, each layer must come back to the spectral norm Gain.
func TestTrainingKeepsTheDiscriminatorNormalised(t *testing.T) {
	for name, epoch := range map[string]func(p methods.Problem, x, y []float64){
		"by values":    func(p methods.Problem, x, y []float64) { p.Value(x, y) },
		"by gradients": func(p methods.Problem, x, y []float64) { p.GradY(make([]float64, len(y)), x, y) },
	} {
		g, x, y := gentle(func(*Setup) {})
		p := newOracle(g, x).problem(x, y, 1)
		random := rng.New(4)
		random.Direction(y)
		for range 200 {
			epoch(p, x, y)
			p.EndEpoch(x, y)
		}
		values := mat.NewVecDense(2, []float64{float64(g.real.Input.At(0, 0)), float64(g.real.Input.At(0, 1))})
		for i, l := range g.discriminator.Net {
			var svd mat.SVD
			layer := mat.NewDense(l.Out, l.In+1, g.discriminator.Net.Part(y, i))
			next := &mat.VecDense{}
			svd.Factorize(layer.Slice(0, l.Out, 1, l.In+1), mat.SVDNone)
			next.MulVec(layer.Slice(0, l.Out, 1, l.In+1), values)
			next.ScaleVec(l.Gain/svd.Values(nil)[0], next)
			next.AddScaledVec(next, l.Gain, layer.ColView(0))
			for j := 0; j < l.Out && i < 2; j++ {
				next.SetVec(j, math.Tanh(next.AtVec(j)))
			}
			values = next
		}
		g.value(x, y)
		if math.Abs(float64(g.real.Output().At(0, 0))-values.AtVec(0)) > 1e-4 {
			t.Errorf("%s: a logit is %v, want %v", name, g.real.Output().At(0, 0), values.AtVec(0))
		}
	}
}

// Within 3 standard deviations lies 1 - exp(-4.5) of a round Gaussian.
func TestTrueSamplesCoverEveryMode(t *testing.T) {
	for target, modes := range map[string]int{"ring": 7, "spiral": 40, "grid": 25} {
		s := Setup{Target: target, Head: Continuous}.Floor(100_000, 1)
		if s.Modes != modes || s.Covered != modes || s.Quality < 1-math.Exp(-4.5)-0.002 || s.Hellinger > 0.06 {
			t.Errorf("%s: %+v", target, s)
		}
	}
}

func TestADiscreteGameSeesSamplesOnTheLevels(t *testing.T) {
	g, _, _ := gentle(sampled)
	for _, v := range g.real.Input.Data {
		if v != float32(metric.Level(metric.Nearest(float64(v)))) {
			t.Fatalf("%v is no level", v)
		}
	}
}

func TestTheFirstBiasesAreAFractionOfTheWeightsRange(t *testing.T) {
	g, x, _ := gentle(func(s *Setup) { s.Width, s.Spread[0], s.BiasG = 200, 6, 0.25 })
	var biases, weights float64
	for unit := range slices.Chunk(g.generator.Net.Part(x, 0), 3) {
		biases = max(biases, math.Abs(unit[0]))
		weights = max(weights, math.Abs(unit[1]))
	}
	if math.Abs(weights-6/math.Sqrt2) > 0.1 || math.Abs(biases/weights-0.25) > 0.01 {
		t.Errorf("the weights reach %v, and the biases %v", weights, biases)
	}
}

// With equal logits, fresh noise for every sample reaches every cell.
func TestScoringDrawsFreshNoiseForEachSample(t *testing.T) {
	g, x, _ := gentle(sampled)
	clear(x)
	for _, row := range g.score(x, 60_000, 1).Counts {
		if slices.Min(row[:]) == 0 {
			t.Fatalf("a row of cells has the counts %v", row)
		}
	}
}

// Two round Gaussians with deviations in the ratio 3 have the Bhattacharyya coefficient 2·3/(1 + 3²).
func TestTheBlurredTargetHasTheDistanceOfItsClosedForm(t *testing.T) {
	got := Setup{Target: "ring", Head: Continuous}.Blurred(100_000, 1).Hellinger
	if want := math.Sqrt(1 - 0.6); math.Abs(got-want) > 0.02 {
		t.Errorf("got %v, want %v", got, want)
	}
}
