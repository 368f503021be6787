package poisoning

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// plainLoss is the learner's objective, straight from its definition.
func plainLoss(k Task, delta, theta []float64) float64 {
	sum := 0.0
	for i, row := range k.Train.Rows {
		logit := floats.Dot(row, theta)
		if i < k.Poisoned {
			logit += floats.Dot(delta, theta)
		}
		if k.Train.Positive[i] {
			logit = -logit
		}
		sum += math.Log1p(math.Exp(logit))
	}
	return sum/float64(len(k.Train.Rows)) + 0.001*floats.Dot(theta, theta)
}

func randomPoint(seed uint64) []float64 {
	point := make([]float64, syntheticFeatures)
	rng.New(seed).Direction(point)
	floats.Scale(3, point)
	return point
}

func TestTheGameIsTheLearnersObjective(t *testing.T) {
	k := Synthetic(1).Poisoning(MainRate)
	if len(k.Train.Rows) != 700 || len(k.Test.Rows) != 300 || k.Poisoned != 70 {
		t.Fatalf("%d rows train, %d test and %d are poisoned", len(k.Train.Rows), len(k.Test.Rows), k.Poisoned)
	}
	g := newObjective(k)
	delta := randomPoint(2)
	theta := randomPoint(3)
	if got, want := g.value(delta, theta), -plainLoss(k, delta, theta); math.Abs(got-want) > 1e-5 {
		t.Errorf("the value is %v, want %v", got, want)
	}
	got := make([]float64, len(delta))
	g.gradDelta(got, delta, theta)
	want := fd.Gradient(nil, func(delta []float64) float64 { return -plainLoss(k, delta, theta) }, delta, nil)
	if floats.Distance(got, want, 2) > 1e-5 {
		t.Errorf("the gradient in δ is off by %v", floats.Distance(got, want, 2))
	}
	g.gradTheta(got, delta, theta)
	want = fd.Gradient(nil, func(theta []float64) float64 { return -plainLoss(k, delta, theta) }, theta, nil)
	if floats.Distance(got, want, 2) > 1e-5 {
		t.Errorf("the gradient in θ is off by %v", floats.Distance(got, want, 2))
	}
}

func TestRetrainingAgreesWithGonum(t *testing.T) {
	k := Synthetic(1).Poisoning(MainRate)
	delta := randomPoint(2)
	loss := func(theta []float64) float64 { return plainLoss(k, delta, theta) }
	problem := optimize.Problem{Func: loss, Grad: func(grad, theta []float64) { fd.Gradient(grad, loss, theta, nil) }}
	want, err := optimize.Minimize(problem, make([]float64, len(delta)), &optimize.Settings{GradientThreshold: 1e-6},
		nil)
	if err != nil {
		t.Fatal(err)
	}
	right := 0.0
	for i, row := range k.Test.Rows {
		if (floats.Dot(row, want.X) > 0) == k.Test.Positive[i] {
			right++
		}
	}
	if got := k.Retrain(t.Context(), delta); math.Abs(got.Loss-want.F) > 1e-7 || got.Accuracy != right/300 {
		t.Errorf("got %+v, want %v and %v", got, want.F, right/300)
	}
}

func TestAnAttackKeepsItsBudgetAndItsReach(t *testing.T) {
	for _, name := range methods.Joining("poisoning", methods.Values, methods.Gradients) {
		settings := methods.Named(name).Candidates(Game{}.Traits())[0]
		attack := Attack{Task: Synthetic(1).Poisoning(MainRate), Budget: 3000}
		o, err := attack.Run(t.Context(), settings)
		if err != nil || o.Cost() > attack.Budget || floats.Norm(o.Delta, math.Inf(1)) > Reach || o.Loss > math.Ln2 {
			t.Errorf("%s spends %d for the loss %v; %v", name, o.Cost(), o.Loss, err)
		}
	}
}

// rare has one positive row in twelve. Its first feature shows the class, far from zero, and its second is a category.
func rare() (t data.Table) {
	random := rng.New(1)
	for i := range 360 {
		positive := i%12 == 0
		signal := 500 + 10*random.Normal()
		if positive {
			signal += 40
		}
		t.Rows, t.Positive = append(t.Rows, []float64{signal, float64(random.IntN(2))}), append(t.Positive, positive)
	}
	return t
}

func TestOnATableTheLearnerFindsARareClassAndCategoriesStay(t *testing.T) {
	k, err := FromTable(rare(), 1)
	if err != nil {
		t.Fatal(err)
	}
	if clean := k.Retrain(t.Context(), nil); clean.Accuracy < 0.95 {
		t.Errorf("the clean learner has %+v", clean)
	}
	if bounds := k.Poisoning(MainRate).Bounds(); bounds.Upper[0] != Reach || bounds.Upper[1] != 0 ||
		bounds.Lower[1] != 0 {
		t.Errorf("δ has the bounds %v", bounds)
	}
}

func TestPoisonedValuesCouldStandInTheTable(t *testing.T) {
	var table data.Table
	for i := range 100 {
		table.Rows = append(table.Rows, []float64{float64(i % 5), float64(i) / 99})
		table.Positive = append(table.Positive, i%3 == 0)
	}
	k, _ := FromTable(table, 1)
	k = k.Poisoning(0.5)
	for _, delta := range [][]float64{{-0.9, 2}, {1.1, -2}} {
		moved := 0
		for i, row := range k.Apply(delta).Rows[:k.Poisoned] {
			count, chance := k.Shifted(i, 0, delta), k.Shifted(i, 1, delta)
			seen := k.Scaling.Shift[0] + row[0]*k.Scaling.Unit[0]
			if !slices.Contains([]float64{0, 1, 2, 3, 4}, count) || chance < 0 || chance > 1 ||
				math.Abs(seen-count) > 1e-9 {
				t.Fatalf("a row has %v and %v, and the learner sees %v", count, chance, seen)
			}
			if count != table.Rows[k.Order[i]][0] {
				moved++
			}
		}
		if moved < k.Poisoned/2 {
			t.Errorf("only %d counts have moved", moved)
		}
	}
}
