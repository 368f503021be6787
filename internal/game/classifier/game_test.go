package classifier

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// The closed form is checked against the value itself, and against plain ascent.
func TestMaximumIsWhatAscentFinds(t *testing.T) {
	for _, mean := range []bool{false, true} {
		k := firstFold(t)
		k.Protocol.Mean, k.Lambda, k.Scale = mean, 2, 30
		theta := k.start()
		g := newGame(k, theta)
		p, grad := g.startP(), g.startP()
		for range 200 {
			g.gradP(grad, theta, p)
			floats.AddScaled(p, 0.1, grad)
		}
		want, best := g.maximum(theta)
		if math.Abs(g.value(theta, p)-want) > 1e-12*want || floats.Distance(p, best, 2) > 1e-12 {
			t.Errorf("ascent reaches %v, and the closed form says %v", g.value(theta, p), want)
		}
	}
}

// The value is kept in parts. Whatever has moved since, it must be the formula's.
func TestValueFollowsTheFormula(t *testing.T) {
	k, random := firstFold(t), rng.New(1)
	theta := k.start()
	g := newGame(k, theta)
	p := g.startP()
	for step := range 200 {
		for range step % 4 {
			p[len(p)-1-random.IntN(1+step*step%len(p))] += random.Normal()
		}
		if step%5 == 0 {
			theta[random.IntN(len(theta))] += 0.001
			g.move(theta)
		}
		got := g.value(theta, p)
		want := 0.0
		n := float64(len(p))
		for i, v := range p {
			want += v*float64(g.losses[i])/n - k.Lambda*(v-1/n)*(v-1/n)
		}
		if math.Abs(got-want) > 1e-12*max(1, math.Abs(want)) || got != newGame(k, theta).value(theta, p) {
			t.Fatalf("step %d: %v, want %v", step, got, want)
		}
	}
}

func TestGradientOfTheWeights(t *testing.T) {
	k := firstFold(t)
	k.Scale = 20
	theta := k.start()
	g := newGame(k, theta)
	p := g.startP()
	grad := make([]float64, len(theta))
	p[3] *= 50
	g.gradTheta(grad, theta, p)
	norm := floats.Norm(grad, 2)
	want := fd.Derivative(func(s float64) float64 {
		return g.value(floats.AddScaledTo(slices.Clone(theta), theta, s/norm, grad), p)
	}, 0, &fd.Settings{Formula: fd.Central, Step: 1e-4})
	if math.Abs(norm-want) > 0.02*norm {
		t.Errorf("the gradient has the norm %v, but the slope along it is %v", norm, want)
	}
}

func TestScalingAndImputingSeeOnlyTheTrainingFold(t *testing.T) {
	nan, s := math.NaN(), PaperTraining()
	examples := data.Table{
		Rows: [][]float64{{1, 0.1}, {3, 0.1}, {nan, 0.1}, {1000, 0.1}, {nan, 0.1}}, Positive: make([]bool, 5),
	}
	k := Split{s, examples, []int{1, 1, 1, 0, 0}, 0}.Task(Standardized(), 1, 0, 0, nil)
	got := slices.Concat(slices.Concat(k.Train.Rows, k.Test.Rows)...)
	want := []float64{-1, 0, 1, 0, 0, 0, 998, 0, 0, 0}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	s.Validate = true
	k = Split{s, examples, []int{2, 1, 2, 0, 0}, 0}.Task(Raw(), 1, 0, 0, nil)
	if len(k.Train.Rows) != 2 || len(k.Test.Rows) != 1 || k.Test.Rows[0][0] != 3 {
		t.Errorf("validation trains on %v and scores %v", k.Train.Rows, k.Test.Rows)
	}
}

// stay is a method that asks for one value and one gradient, and ends at a given point.
type stay struct{ move func(theta, p []float64) }

func (s stay) Solve(_ context.Context, p methods.Problem) error {
	p.Value(p.X.Start, p.Y.Start)
	p.GradY(slices.Clone(p.Y.Start), p.X.Start, p.Y.Start)
	s.move(p.X.Start, p.Y.Start)
	p.EndEpoch(p.X.Start, p.Y.Start)
	return nil
}

// With zero weights every loss is log 2, and only the output's bias has a gradient.
func TestDiagnosticsAreRightAndFree(t *testing.T) {
	k := firstFold(t)
	k.Protocol.Mean, k.Lambda = false, 3
	o, err := Train(t.Context(), k, Limit{Epochs: 1}, stay{func(theta, _ []float64) { clear(theta) }})
	n, positives := float64(len(k.Train.Rows)), 0.0
	for _, positive := range k.Train.Positive {
		if positive {
			positives++
		}
	}
	got := []float64{o.Objective, o.GradientP, o.GradientTheta, o.DistanceP, o.Train.All}
	want := []float64{
		math.Ln2 + n*math.Ln2*math.Ln2/12, math.Ln2 * math.Sqrt(n), 0.5 - positives/n,
		math.Ln2 / 6 / (1/n + math.Ln2/6), positives / n,
	}
	if err != nil || !floats.EqualApprox(got, want, 1e-5) || !o.OneClass || o.Evaluations != 2 ||
		o.Cost != 1+methods.GradientCost {
		t.Errorf("got %v, want %v; %d evaluations; %v", got, want, o.Evaluations, err)
	}
	o, _ = Train(t.Context(), k, Limit{Epochs: 1}, stay{func(_, p []float64) { p[0], p[1] = -1, -2 }})
	if o.NegativeP != 2/n || o.LeastP != -2 {
		t.Errorf("the share %v of p is negative, and the least is %v", o.NegativeP, o.LeastP)
	}
	o, _ = Train(t.Context(), k, Limit{Epochs: 1}, stay{func(theta, _ []float64) { theta[0] = math.NaN() }})
	if !o.Diverged || math.IsNaN(o.Objective) {
		t.Errorf("a NaN weight gives %v, diverged %t", o.Objective, o.Diverged)
	}
}

func TestSettledIsTheLastTimeThatTheErrorComesToRest(t *testing.T) {
	var o Outcome
	for i, miss := range []float64{0.5, 0.1, 0.112, 0.108, 0.095, 0.1} {
		o.Curve = append(o.Curve, Point{Epoch: 10 * i, TrainError: miss})
		o.Train.All = miss
	}
	if got := o.Settled(); got != 30 {
		t.Errorf("it settles at %v, want 30", got)
	}
}

func TestFoldsShareTheirInitialWeightsExceptFromPoorStarts(t *testing.T) {
	s := PaperTraining()
	split, err := s.Split(data.BreastCancer(), 1)
	if err != nil {
		t.Fatal(err)
	}
	for scale, shared := range map[float64]bool{0: true, 10: false} {
		first := split.Task(Raw(), 1, scale, 0, []string{"one"})
		second := split.Task(Raw(), 2, scale, 1, []string{"other"})
		if slices.Equal(first.start(), second.start()) != shared {
			t.Errorf("at the scale %v, want shared to be %t", scale, shared)
		}
	}
}

// The usual range is PyTorch's, 1/√fan-in.
func TestInitialWeightsFillTheirRange(t *testing.T) {
	for initial, want := range map[float64][2]float64{
		0.0005: {0.0005, 0.0005}, 0: {1 / math.Sqrt(30), 1 / math.Sqrt(50)},
	} {
		k := firstFold(t)
		k.Protocol.Initial = initial
		for layer, reach := range want {
			if most := floats.Norm(k.net().Part(k.start(), layer), math.Inf(1)); most > reach || most < 0.9*reach {
				t.Errorf("layer %d reaches %v, want %v", layer, most, reach)
			}
		}
	}
}

// newton takes one step for p, by the gradient and the concavity that the game states.
type newton struct{}

func (newton) Solve(_ context.Context, p methods.Problem) error {
	grad := slices.Clone(p.Y.Start)
	p.GradY(grad, p.X.Start, p.Y.Start)
	floats.AddScaled(p.Y.Start, 1/p.Concavity, grad)
	p.EndEpoch(p.X.Start, p.Y.Start)
	return nil
}

func TestOneNewtonStepReachesTheBestP(t *testing.T) {
	if o, err := Train(t.Context(), firstFold(t), Limit{Epochs: 1}, newton{}); err != nil || !(o.DistanceP < 1e-9) {
		t.Errorf("p is %v from its maximiser; %v", o.DistanceP, err)
	}
}

func TestOnlyThePapersMethodsRunByEpochs(t *testing.T) {
	training := Training{SearchEpochs: 20, GDAEpochs: 70}
	for name, want := range map[string]Limit{
		"ds": {Epochs: 20}, "gda": {Epochs: 70}, "adam": {Budget: 20 * 340}, "ds-metric": {Budget: 20 * 340},
	} {
		if got := training.LimitOf(methods.Named(name)); got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

func TestAPoorStartScalesTheWeights(t *testing.T) {
	k := firstFold(t)
	want := k.start()
	floats.Scale(300, want)
	k.Scale = 300
	if !slices.Equal(k.start(), want) {
		t.Error("the weights are not 300 times the usual ones")
	}
}

func TestAQuarterOfThePollsMoveTheOutputUnit(t *testing.T) {
	k := firstFold(t)
	start := k.start()
	output := k.net().Start(1)
	var inOutput, all float64
	flat := func(theta []float64) float64 {
		all++
		if !slices.Equal(theta[output:], start[output:]) {
			inOutput++
		}
		return 0
	}
	search := solver.Search{
		Forcing: 1, Gamma: 1.001, Iterations: 2000, Directions: solver.RandomSigns, Blocks: k.blocks(),
	}
	_, err := solver.Minimize(t.Context(), solver.Problem{Func: flat}, start, solver.Settings{Search: search})
	if err != nil || math.Abs(inOutput/all-0.25) > 0.03 {
		t.Errorf("%v of %v trial points move it; %v", inOutput, all, err)
	}
}

// PyTorch's BCELoss holds each log at -100, so a row that is far wrong costs 100 and no more.
func TestOnlyClampedCapsTheLossOfARow(t *testing.T) {
	for _, p := range []Protocol{Clamped(), Standardized()} {
		k := Task{Training: Training{Hidden: 1}, Protocol: p, Lambda: 1}
		k.Train = Sample{Rows: [][]float64{{1}}, Positive: []bool{p.Swapped}}
		theta := []float64{0, 0, 500, 0} // the logit is the output's bias
		g := newGame(k, theta)
		want := 500.0
		if p.Name == "clamped" {
			want = 100
		}
		if got := g.value(theta, g.startP()); got != want {
			t.Errorf("under %s the loss is %v, want %v", p.Name, got, want)
		}
	}
}
