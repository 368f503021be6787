// Package gumbel is the Gumbel-softmax gradient estimator for categorical
// samples, as the paper's last appendix describes it.
//
// It works on n samples at once. Logits are stored category by category: entry
// k·n + s belongs to category k of sample s. A length that is not a multiple of
// n is a programming error, and panics.
package gumbel

import (
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Sampler draws batches of categorical samples. It is not safe for concurrent use.
type Sampler struct {
	random     *rng.Source
	row, table []float32
}

// NewSampler returns a sampler for batches of n > 0 samples.
func NewSampler(n int, seed uint64) *Sampler {
	return &Sampler{random: rng.New(seed), row: kernel.Make(n)}
}

// scratch returns a table of the given size.
func (s *Sampler) scratch(size int) []float32 {
	if size%len(s.row) != 0 {
		panic("gumbel: the length of the logits is not a multiple of the batch size")
	}
	if len(s.table) < size {
		s.table = kernel.Make(size)
	}
	return s.table[:size]
}

// perturb returns the logits plus Gumbel noise.
func (s *Sampler) perturb(logits []float32) []float32 {
	noisy := s.scratch(len(logits))
	s.random.Open(noisy)
	kernel.Gumbel(noisy, noisy, logits)
	return noisy
}

// Max sets choices to argmax(logits + g) for fresh Gumbel noise g. This draws
// each category with its softmax probability.
func (s *Sampler) Max(choices []int, logits []float32) {
	noisy, n := s.perturb(logits), len(s.row)
	for i := range n {
		best := i
		for j := i + n; j < len(noisy); j += n {
			if noisy[j] > noisy[best] {
				best = j
			}
		}
		choices[i] = best / n
	}
}

// Relax sets soft to softmax((logits + g)/temperature) for fresh Gumbel noise g.
func (s *Sampler) Relax(soft, logits []float32, temperature float64) {
	kernel.Softmax(soft, s.perturb(logits), float32(1/temperature), s.row)
}

// Backward turns grad, the gradient of a loss with respect to a relaxed sample
// soft, into the gradient with respect to the logits that gave it.
func (s *Sampler) Backward(grad, soft []float32, temperature float64) {
	product := s.scratch(len(soft))
	kernel.Mul(product, grad, soft, 1)
	clear(s.row)
	kernel.Add(s.row, product, s.row)
	kernel.Sub(grad, grad, s.row)
	kernel.Mul(grad, grad, soft, float32(1/temperature))
}

// Schedule is a temperature that falls exponentially from Start to End, in
// Stages equal stages.
type Schedule struct {
	Start, End float64
	Stages     int
}

// At returns the temperature when the share done, from 0 to 1, of training is over.
func (s Schedule) At(done float64) float64 {
	if s.Stages < 2 {
		return s.Start
	}
	stage := min(int(done*float64(s.Stages)), s.Stages-1)
	return s.Start * portable.Pow(s.End/s.Start, float64(stage)/float64(s.Stages-1))
}
