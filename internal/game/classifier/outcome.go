package classifier

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/metric"
)

// Outcome is what a run found. The numbers about the game are NaN for a classifier that plays none.
type Outcome struct {
	Test, Train metric.Errors
	// Scores is positive for each test row that is predicted positive.
	Scores []float64
	// OneClass reports that every training row is predicted to have one class.
	OneClass bool
	Diverged bool

	Epochs, Evaluations int
	// Cost is the values plus GradientCost times the gradients.
	Cost int
	// Objective is the max over p at the last θ. The gradients' norms are at the last θ and p.
	Objective, GradientTheta, GradientP float64
	// LeastP is the least pᵢ at the end of any epoch. NegativeP is the fraction that end
	// negative, and DistanceP how far p ends from its maximiser, over that one's norm.
	LeastP, NegativeP, DistanceP float64

	Theta []float64
	Curve []Point
}

// Point is a run's state after an epoch.
type Point struct {
	Epoch, Evaluations, Cost     int
	Error, TrainError, Objective float64
}

// referenceOutcome returns the outcome of a classifier that plays no game, from its scores.
func referenceOutcome(k Task, train, test []float64) Outcome {
	none := math.NaN()
	o := Outcome{Objective: none, GradientTheta: none, GradientP: none, LeastP: none, NegativeP: none, DistanceP: none}
	o.score(k, train, test)
	return o
}

func (o *Outcome) score(k Task, train, test []float64) {
	o.Train = metric.ZeroOne(k.Train.Positive, func(i int) bool { return train[i] > 0 })
	o.Test = metric.ZeroOne(k.Test.Positive, func(i int) bool { return test[i] > 0 })
	o.Scores = test
	o.OneClass = !slices.ContainsFunc(train, func(v float64) bool { return (v > 0) != (train[0] > 0) })
}

// settledWithin is the change in training error that no longer counts.
const settledWithin = 0.01

// Settled returns the first epoch of the curve from which the training error
// stays near its last value, or NaN if there is no curve.
func (o Outcome) Settled() float64 {
	epoch := math.NaN()
	for _, p := range slices.Backward(o.Curve) {
		if math.Abs(p.TrainError-o.Train.All) > settledWithin {
			break
		}
		epoch = float64(p.Epoch)
	}
	return epoch
}
