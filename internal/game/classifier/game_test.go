package classifier

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/numeric/features"
	"github.com/dsminmax/dsminmax/internal/plan"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// The closed form is checked against the value itself, and against plain ascent.
func TestMaximumIsWhatAscentFinds(t *testing.T) {
	for _, lambda := range []float64{2, 3} {
		k := firstFold(t)
		k.Lambda, k.Scale = lambda, 30
		theta := k.start()
		g := newObjective(k, theta)
		p, grad := g.startP(), g.startP()
		for range 200 {
			g.gradP(grad, theta, p)
			floats.AddScaled(p, 0.1, grad)
		}
		want, best := g.maximum(theta)
		if math.Abs(g.value(theta, p)-want) > 1e-12*want || floats.Distance(p, best, 2) > 1e-12*floats.Norm(best, 2) {
			t.Errorf("ascent reaches %v, and the closed form says %v", g.value(theta, p), want)
		}
	}
}

// The value is kept in parts. Whatever has moved since, it must be the formula's.
func TestValueFollowsTheFormula(t *testing.T) {
	k, random := firstFold(t), rng.New(1)
	theta := k.start()
	g := newObjective(k, theta)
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
			want += v*float64(g.losses[i]) - k.Lambda*(v-1/n)*(v-1/n)
		}
		if math.Abs(got-want) > 1e-12*max(1, math.Abs(want)) || got != newObjective(k, theta).value(theta, p) {
			t.Fatalf("step %d: %v, want %v", step, got, want)
		}
	}
}

func TestGradientOfTheWeights(t *testing.T) {
	k := firstFold(t)
	k.Scale = 20
	theta := k.start()
	g := newObjective(k, theta)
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
	g := paperGame()
	g.Configuration = Standardized
	clean, _ := g.Task(1, 0, nil)
	for _, i := range clean.Test.Index {
		g.Examples.Rows[i][0] = 1e6
	}
	g.Examples.Rows[clean.Test.Index[0]][0] = math.NaN()
	k, err := g.Task(1, 0, nil)
	if err != nil || !slices.EqualFunc(k.Train.Rows, clean.Train.Rows, slices.Equal) || k.Test.Rows[0][0] != 0 {
		t.Errorf("the test rows change the training rows, or a gap is filled with %v; %v", k.Test.Rows[0][0], err)
	}
	g.Validate = true
	k, _ = g.Task(1, 0, nil)
	for _, i := range slices.Concat(k.Train.Index, k.Test.Index) {
		if slices.Contains(clean.Test.Index, i) {
			t.Fatalf("validation sees the test row %d", i)
		}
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
	k.Lambda = 3
	o, err := k.Solve(t.Context(), stay{func(theta, _ []float64) { clear(theta) }})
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
	o, _ = k.Solve(t.Context(), stay{func(_, p []float64) { p[0], p[1] = -1, -2 }})
	if o.NegativeP != 2/n || o.LeastP != -2 {
		t.Errorf("the share %v of p is negative, and the least is %v", o.NegativeP, o.LeastP)
	}
	o, _ = k.Solve(t.Context(), stay{func(theta, _ []float64) { theta[0] = math.NaN() }})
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
	g := paperGame()
	for scale, shared := range map[float64]bool{0: true, 10: false} {
		g.Scale = scale
		first, _ := g.Task(1, 0, []string{"one"})
		second, _ := g.Task(1, 1, []string{"other"})
		if slices.Equal(first.start(), second.start()) != shared {
			t.Errorf("at the scale %v, want shared to be %t", scale, shared)
		}
	}
}

// The usual range is PyTorch's, 1/√fan-in.
func TestInitialWeightsFillTheirRange(t *testing.T) {
	k := firstFold(t)
	for layer, reach := range []float64{1 / math.Sqrt(30), 1 / math.Sqrt(50)} {
		if most := floats.Norm(k.net().Part(k.start(), layer), math.Inf(1)); most > reach || most < 0.9*reach {
			t.Errorf("layer %d reaches %v, want %v", layer, most, reach)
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
	if o, err := firstFold(t).Solve(t.Context(), newton{}); err != nil || !(o.DistanceP < 1e-9) {
		t.Errorf("p is %v from its maximiser; %v", o.DistanceP, err)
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
	for _, p := range []Configuration{Clamped, Standardized} {
		k := Task{Game: Game{Training: Training{Hidden: 1}, Configuration: p, Lambda: 1}}
		k.Train = Sample{Rows: [][]float64{{1}}, Positive: []bool{p.Swapped}}
		theta := []float64{0, 0, 500, 0} // the logit is the output's bias
		g := newObjective(k, theta)
		want := 500.0
		if p.Name == "clamped" {
			want = 100
		}
		if got := g.value(theta, g.startP()); got != want {
			t.Errorf("under %s the loss is %v, want %v", p.Name, got, want)
		}
	}
}

// The counts are those of scikit-learn's LogisticRegression(tol=1e-10) on the whole table.
func TestLogisticMatchesScikitLearn(t *testing.T) {
	examples := data.BreastCancer()
	for standardize, want := range map[bool]float64{false: 24, true: 7} {
		moments := features.MomentsOf(examples.Rows)
		all := Sample{Rows: moments.Impute(examples.Rows), Positive: examples.Positive}
		if standardize {
			moments.Standard().Apply(all.Rows)
		}
		o, err := logistic(t.Context(), Task{Train: all, Test: all})
		if err != nil || math.Round(569*o.Test.All) != want {
			t.Errorf("standardize %t: %v errors, want %v; %v", standardize, 569*o.Test.All, want, err)
		}
	}
}

func TestATrialThatDivergesHasTheWorstScore(t *testing.T) {
	g, run := paperGame().ForTuning(), game.Run{Key: plan.Key{"trial", "0"}}
	for _, weight := range []float64{0, math.NaN()} {
		score, err := g.Trial(t.Context(), stay{func(theta, _ []float64) { theta[0] = weight }}, run)
		if err != nil || math.IsNaN(score.Loss) != math.IsNaN(weight) {
			t.Errorf("a weight of %v scores %v; %v", weight, score, err)
		}
	}
}

func TestEachErrorIsThatOfItsOwnRows(t *testing.T) {
	k := Task{Train: Sample{Positive: []bool{true, false}}, Test: Sample{Positive: []bool{true, true, false, false}}}
	o := referenceOutcome(k, []float64{1, -1}, []float64{1, -1, -1, -1})
	if o.Train.All != 0 || o.Test.All != 0.25 || o.Test.Positive != 0.5 || o.Test.Negative != 0 || o.OneClass {
		t.Errorf("got %+v", o)
	}
}
