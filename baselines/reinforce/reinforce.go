// Package reinforce is the REINFORCE, or score-function, gradient estimator for
// categorical samples, as the paper's last appendix describes it.
//
// It works on n samples at once. Logits are stored category by category: entry
// k·n + s belongs to category k of sample s. A length that is not a multiple of
// n is a programming error, and panics.
package reinforce

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Sampler draws batches of categorical samples. It is not safe for concurrent use.
type Sampler struct {
	random    *rng.Source
	row, left []float32
}

// NewSampler returns a sampler for batches of n > 0 samples.
func NewSampler(n int, seed uint64) *Sampler {
	return &Sampler{random: rng.New(seed), row: kernel.Make(n)}
}

// Sample sets probabilities to the softmax of the logits, and draws each
// sample's choice from them.
func (s *Sampler) Sample(choices []int, probabilities, logits []float32) {
	n := len(s.row)
	kernel.Softmax(probabilities, logits, 1, s.row)
	s.left = slices.Grow(s.left[:0], len(logits))[:len(logits)]
	// Row k of left is a uniform number less the first k probabilities. The choice is the last that is not negative.
	s.random.Open(s.left[:n])
	for at := n; at < len(s.left); at += n {
		kernel.Sub(s.left[at:][:n], s.left[at-n:][:n], probabilities[at-n:][:n])
	}
	clear(choices[:n])
	for span := len(logits) / n; span > 1; span -= span / 2 { // a binary search, for all samples at once
		for i, k := range choices[:n] {
			negative := int(math.Float32bits(s.left[(k+span/2)*n+i]) >> 31)
			choices[i] = k + (1-negative)*(span/2)
		}
	}
}

// Gradient sets grad to reward·∇log P(choice) for each sample. This is an
// unbiased estimate of the gradient of the expected reward with respect to the logits.
func Gradient(grad, probabilities []float32, choices []int, rewards []float32) {
	kernel.Mul(grad, probabilities, rewards, -1)
	for i, k := range choices {
		grad[k*len(rewards)+i] += rewards[i]
	}
}

// Reward is the paper's reward 2(D - 0.5) for a sample that the discriminator
// takes to be real with probability D.
func Reward(d float32) float32 { return 2 * (d - 0.5) }
