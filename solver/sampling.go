package solver

import (
	"cmp"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Sampling says how many observations are averaged into one estimate of a
// noisy objective, and which estimates share them.
//
// If Noise is zero, every estimate has Batch observations. Otherwise the number
// grows as the step size σ shrinks, as in Section 4 of the paper:
//
//	n = Noise²/σ⁴ · max(2·log(4/(1-Confidence))/Accuracy², 1/Deviation²).
//
// The first term makes two estimates with sub-Gaussian noise accurate to
// ε_f·σ² with probability p_f. The second meets the variance condition; the
// paper prints it with l_f unsquared.
type Sampling struct {
	// Batch is the fixed number of observations, or the least. Zero means 1.
	Batch int
	// Noise is σ_f, the standard deviation of one observation.
	Noise float64
	// Accuracy is ε_f. Zero means Forcing/5, which meets the theorems' conditions on c.
	Accuracy float64
	// Confidence is p_f. Zero means 0.9.
	Confidence float64
	// Deviation is l_f. Zero means Accuracy.
	Deviation float64
	// Cap is the most observations in one estimate. Zero means 10,000, or Batch
	// if that is more. [Result.Capped] tells whether it bound.
	Cap int
	// Sharing says which estimates use the same seeds.
	Sharing Sharing
}

// Sharing says which estimates see the same random samples. Noise that they
// share cancels when they are compared.
type Sharing int

const (
	// Independent gives every estimate its own samples, as in the paper.
	Independent Sharing = iota
	// PerPoll gives the current point and the trial points of a poll the same samples.
	PerPoll
	// PerEpoch gives all polls in an epoch of [MinMax] the same samples, for both
	// players if both ask for it. Elsewhere it is PerPoll.
	PerEpoch
)

func (s Sampling) resolve(forcing float64) (Sampling, error) {
	s.Batch = cmp.Or(s.Batch, 1)
	s.Accuracy = cmp.Or(s.Accuracy, forcing/5)
	s.Confidence = cmp.Or(s.Confidence, 0.9)
	s.Deviation = cmp.Or(s.Deviation, s.Accuracy)
	s.Cap = cmp.Or(s.Cap, max(10_000, s.Batch))
	return s, cmp.Or(
		require(s.Batch > 0, "Sampling.Batch", s.Batch, "positive"),
		require(s.Noise == 0 || positive(s.Noise), "Sampling.Noise", s.Noise, "zero or more"),
		require(s.Accuracy == 0 || positive(s.Accuracy), "Sampling.Accuracy", s.Accuracy, "positive"),
		require(s.Confidence > 0 && s.Confidence < 1, "Sampling.Confidence", s.Confidence, "between 0 and 1"),
		require(s.Deviation == 0 || positive(s.Deviation), "Sampling.Deviation", s.Deviation, "positive"),
		require(s.Cap >= s.Batch, "Sampling.Cap", s.Cap, "at least Batch"),
		require(s.Sharing >= Independent && s.Sharing <= PerEpoch, "Sampling.Sharing", s.Sharing,
			"Independent, PerPoll or PerEpoch"),
	)
}

// size returns the number of observations at step size sigma.
func (s Sampling) size(sigma float64) (n int, capped bool) {
	if s.Noise == 0 || s.Accuracy == 0 { // an adaptive c has no value before the first poll
		return s.Batch, false
	}
	accurate := 2 * portable.Log(4/(1-s.Confidence)) / portable.Square(s.Accuracy)
	wanted := math.Ceil(portable.Square(s.Noise/(sigma*sigma)) * max(accurate, 1/portable.Square(s.Deviation)))
	if !(wanted < float64(s.Cap)) {
		return s.Cap, wanted != float64(s.Cap)
	}
	return max(int(wanted), s.Batch), false
}
