package gan

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// gentle is a small, smooth game, with one batch drawn.
func gentle(change func(*Setup)) (g *game, x, y []float64) {
	s := Setup{
		Stated{Target: "ring", Head: Continuous, Width: 4},
		Open{Batch: 128, Epochs: 10, Spread: [3]float64{2, 2, 1}, BiasG: 0.5, BiasD: 0.5},
		Aids{Gain: [3]float64{3, 2, 2}, Growth: [2]float64{0.5, 0.3}, Ordinal: 3},
	}
	change(&s)
	x, y = s.start(rng.New(1))
	g = newGame(s, x, y, 2)
	g.generator.grow(6)
	g.drawBoth()
	return g, x, y
}

// value is the paper's f, row by row.
func (g *game) value(x, y []float64) float64 { return -g.discriminatorLoss(x, y) - penalty(g.L2D, y) }

// minLoss is the generator's loss, row by row.
func (g *game) minLoss(x, y []float64) float64 {
	return g.generatorLoss(x, y) + penalty(g.L2, g.penalised(x))
}

func sampled(s *Setup) { s.Head, s.Learned = Sampled, true }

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
		"saturating": func(s *Setup) { s.Saturating, s.L2 = true, 0.01 },
		"penalised":  func(s *Setup) { s.L2, s.L2D = 1, 0.3 },
		"projection": func(s *Setup) { s.L2, s.ProjectionL2 = 1, true },
		"fixed":      func(s *Setup) { s.FixedOutput = true },
		"relaxed":    sampled,
		"plain":      func(s *Setup) { s.Head, s.Ordinal = Sampled, 0 },
		"joint":      func(s *Setup) { s.Head = Joint },
	} {
		g, x, y := gentle(change)
		sameNoise := func() {
			g.generator.pass.Invalidate()
			if g.Head != Continuous {
				g.head = newRelaxedHead(g.Setup, g.Batch, 3)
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
		if g.sharpens() {
			clear(gradX[:len(x)-1])
			slopeAlong(t, name+" in the sharpness", gradX, x, loss, 0.05, 0.05)
		}
	}
}

func TestL2CoversEveryLayerThatIsTrained(t *testing.T) {
	const hidden = 4*3 + 4*5
	for fixed, covered := range map[bool]int{true: hidden, false: hidden + 2*metric.Levels*5} {
		logits := func(s *Setup) { s.Head, s.Ordinal, s.FixedOutput = Argmax, 0, fixed }
		g, x, y := gentle(logits)
		bare := g.generatorLoss(x, y)
		g.L2 = 0.25
		got := g.minLoss(x, y) - bare
		if want := 0.25 * floats.Dot(x[:covered], x[:covered]); math.Abs(got-want) > 1e-9 {
			t.Errorf("fixed %t: ℓ2 adds %v to the generator's loss, want %v", fixed, got, want)
		}
	}
}

func TestLossesFollowTheirFormulas(t *testing.T) {
	g, x, y := gentle(func(*Setup) {})
	got := []float64{g.value(x, y), g.generatorLoss(x, y)}
	g.Saturating = true
	got = append(got, g.generatorLoss(x, y))
	want := make([]float64, 3)
	sigmoid := func(logit float32) float64 { return 1 / (1 + math.Exp(-float64(logit))) }
	for row := range g.Batch {
		onReal := sigmoid(g.real.Output().At(row, 0))
		onFake := sigmoid(g.fake.Output().At(row, 0))
		terms := []float64{math.Log(onReal) + math.Log(1-onFake), -math.Log(onFake), math.Log(1 - onFake)}
		floats.AddScaled(want, 1/float64(g.Batch), terms)
	}
	if !floats.EqualApprox(got, want, 1e-5) {
		t.Errorf("the value and the two losses are %v, want %v", got, want)
	}
}

func TestValuesShareABatchAndEachGradientDrawsItsOwn(t *testing.T) {
	g, x, y := gentle(func(*Setup) {})
	p := newOffer(g, x).problem(x, y, 1)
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
		latent, sample := g.generator.pass.Input.Data[0], g.real.Input.Data[0]
		step.do()
		if (latent != g.generator.pass.Input.Data[0]) != step.newFake ||
			(sample != g.real.Input.Data[0]) != step.newReal {
			t.Errorf("step %d: want new latents %t, and new samples %t", i, step.newFake, step.newReal)
		}
	}
}

// Growth multiplies the input of each tanh, so it must score as larger weights do.
func TestScoringAppliesTheGrowth(t *testing.T) {
	g, x, _ := gentle(func(s *Setup) { s.Growth = [2]float64{math.Log(4), math.Log(16)} })
	plain := g.Setup
	plain.Growth = [2]float64{}
	larger := slices.Clone(x)
	floats.Scale(2, plain.generator().Part(larger, 0))
	floats.Scale(4, plain.generator().Part(larger, 1))
	grown := g.score(x, g.Epochs/2, 2000, 1).MMD
	want := plain.score(larger, 0, 2000, 1).MMD
	if start := g.score(x, 0, 2000, 1).MMD; math.Abs(grown-want) > 1e-3*want || math.Abs(start-want) < 0.02*want {
		t.Errorf("the MMD is %v halfway and %v at the start, want %v halfway", grown, start, want)
	}
}

func TestScaleMultipliesThePointsBeforeTheDiscriminator(t *testing.T) {
	scaled, x, y := gentle(func(s *Setup) { s.Scale = 5 })
	gained, _, _ := gentle(func(s *Setup) { s.Gain[0] *= 5 })
	if got, want := scaled.value(x, y), gained.value(x, y); got != want {
		t.Errorf("the value is %v, and with five times the first layer's norm %v", got, want)
	}
}

// The expected reward is enumerated over all 51² points.
func TestReinforceMatchesTheExpectedReward(t *testing.T) {
	d, x, y := gentle(sampled)
	d.Reinforce()
	judge := nn.NewPass(d.discriminator, nn.NewMatrix(2, metric.Levels*metric.Levels))
	for k, p := range (Setup{Stated: Stated{Head: Joint}}).points() {
		judge.Input.Set(k, 0, float32(p[0]))
		judge.Input.Set(k, 1, float32(p[1]))
	}
	judge.Forward()
	loss := func(x []float64) (mean float64) {
		d.generator.forward(x)
		for row := range d.Batch {
			var sum, total float64
			for k := range judge.Input.Rows {
				logits := d.generator.output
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
		d.generator.pass.Invalidate()
		d.gradGeneratorLoss(grad, x, y)
		floats.AddScaled(mean, 1.0/draws, grad)
	}
	slopeAlong(t, "reinforce", mean, x, loss, 1e-2, 0.05)
}

func TestOrdinalStartRoundsTheContinuousGenerator(t *testing.T) {
	continuous, x, y := gentle(func(*Setup) {})
	discrete, wide, _ := gentle(func(s *Setup) { s.Head, s.Ordinal = Argmax, 250 })
	continuous.judgeFake(x, y)
	discrete.judgeFake(wide, y)
	for i, v := range continuous.fake.Input.Data {
		if got, want := discrete.fake.Input.Data[i], float32(metric.Level(metric.Nearest(float64(v)))); got != want {
			t.Fatalf("%v became %v, want %v", v, got, want)
		}
	}
}

// The head's noise is shared within a batch, and blurs each point by 1/√(2S).
func TestSampledHeadBlursByItsSharpness(t *testing.T) {
	g, x, y := gentle(func(s *Setup) { s.Head, s.Ordinal, s.Batch, s.Spread[2] = Sampled, 50, 4096, 0.2 })
	g.judgeFake(x, y)
	first := slices.Clone(g.fake.Input.Data)
	var offsets []float64
	for i, u := range g.generator.pass.Output().Data {
		offsets = append(offsets, float64(first[i]-u))
	}
	if mean, deviation := stat.MeanStdDev(offsets, nil); math.Abs(mean) > 0.004 || math.Abs(deviation-0.1) > 0.004 {
		t.Errorf("the points are off by %v ± %v, want 0 ± 0.1", mean, deviation)
	}
	g.generator.pass.Invalidate()
	g.judgeFake(x, y)
	if !slices.Equal(g.fake.Input.Data, first) {
		t.Error("two values in one batch have different noise")
	}
}

func TestEvenLatentsAreStandardNormal(t *testing.T) {
	g, _, _ := gentle(func(s *Setup) { s.EvenLatent = true })
	var across []float64
	for range 300 {
		g.drawFake()
		for row := range g.Batch {
			across = append(across, float64(g.generator.pass.Input.At(row, row%2)))
		}
	}
	mean, variance := stat.MeanVariance(across, nil)
	if math.Abs(mean) > 0.01 || math.Abs(variance-1) > 0.01 || math.Abs(stat.ExKurtosis(across, nil)) > 0.05 {
		t.Errorf("the mean is %v, the variance %v and the excess kurtosis %v",
			mean, variance, stat.ExKurtosis(across, nil))
	}
}

// After the weights have changed, each layer must come back to the spectral norm Gain.
func TestTrainingKeepsTheDiscriminatorNormalised(t *testing.T) {
	for name, epoch := range map[string]func(p methods.Problem, x, y []float64){
		"by values":    func(p methods.Problem, x, y []float64) { p.Value(x, y) },
		"by gradients": func(p methods.Problem, x, y []float64) { p.GradY(make([]float64, len(y)), x, y) },
	} {
		for _, held := range []bool{false, true} {
			g, x, y := gentle(func(s *Setup) { s.HeldNorm = held })
			p := newOffer(g, x).problem(x, y, 1)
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
				next.ScaleVec(g.Gain[i]/svd.Values(nil)[0], next)
				next.AddScaledVec(next, g.Gain[i], layer.ColView(0))
				for j := 0; j < l.Out && i < 2; j++ {
					next.SetVec(j, math.Tanh(next.AtVec(j)))
				}
				values = next
			}
			g.value(x, y)
			if math.Abs(float64(g.real.Output().At(0, 0))-values.AtVec(0)) > 1e-4 {
				t.Errorf("%s, held %t: a logit is %v, want %v", name, held, g.real.Output().At(0, 0), values.AtVec(0))
			}
		}
	}
}

func TestFixedOutputKeepsOnlyTheLastLayer(t *testing.T) {
	for _, method := range []string{"ds", "gda"} {
		for _, fixed := range []bool{false, true} {
			g, x, y := gentle(func(s *Setup) { s.Epochs, s.FixedOutput = 200, fixed })
			r := Recipe{Game: g.Setup, Settings: methods.Named(method).Candidates(Traits)[0]}
			first := slices.Clone(x)
			o := newOffer(newGame(r.Game, x, y, 1), x)
			last, err := methods.Play(t.Context(), r.Settings, o.problem(x, y, 1), methods.Curve{})
			for layer := range 3 {
				same := slices.Equal(r.Game.generator().Part(first, layer), r.Game.generator().Part(last.X, layer))
				if err != nil || same != (fixed && layer == 2) {
					t.Errorf("%s, fixed %t: layer %d unchanged is %t; %v", method, fixed, layer, same, err)
				}
			}
		}
	}
}

// Within 3 standard deviations lies 1 - exp(-4.5) of a round Gaussian.
func TestTrueSamplesCoverEveryMode(t *testing.T) {
	for target, modes := range map[string]int{"ring": 7, "spiral": 40, "grid": 25} {
		s := Setup{Stated: Stated{Target: target, Head: Continuous}}.Floor(100_000, 1)
		if s.Modes != modes || s.Filled != modes || s.Quality < 1-math.Exp(-4.5)-0.002 || s.Hellinger > 0.06 {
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

func TestTheFirstBiasesAreAShareOfTheWeightsRange(t *testing.T) {
	g, x, _ := gentle(func(s *Setup) { s.Width, s.Spread[0], s.BiasG = 200, 6, 0.25 })
	var biases, weights float64
	for unit := range slices.Chunk(g.generator.model.Net.Part(x, 0), 3) {
		biases = max(biases, math.Abs(unit[0]))
		weights = max(weights, math.Abs(unit[1]))
	}
	if math.Abs(weights-6/math.Sqrt2) > 0.1 || math.Abs(biases/weights-0.25) > 0.01 {
		t.Errorf("the weights reach %v, and the biases %v", weights, biases)
	}
}

// With equal logits, fresh noise for every sample reaches every cell.
func TestScoringDrawsFreshNoiseForEachSample(t *testing.T) {
	g, x, _ := gentle(func(s *Setup) { s.Head, s.Ordinal = Sampled, 0 })
	clear(x)
	for _, row := range g.score(x, 0, 60_000, 1).Counts {
		if slices.Min(row[:]) == 0 {
			t.Fatalf("a row of cells has the counts %v", row)
		}
	}
}
