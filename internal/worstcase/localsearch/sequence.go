package localsearch

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Sequence deals points that cover the unit cube evenly, however many are taken. Each
// variable advances by an irrational share: a power of the root of φⁿ⁺¹ = φ + 1, which
// for one variable is the golden ratio.
type Sequence struct{ at, stride []float64 }

// NewSequence starts at a random point in n dimensions.
func NewSequence(n int, random *rng.Source) *Sequence {
	const iterations = 40 // each gains at least one bit of the root
	root := 2.0
	for range iterations {
		root = portable.Pow(1+root, 1/float64(n+1))
	}
	s, stride := &Sequence{}, 1.0
	for range n {
		stride /= root
		s.at = append(s.at, random.Float64())
		s.stride = append(s.stride, stride)
	}
	return s
}

// Next returns the next point, in a cube that reaches by a margin past each side of the unit one.
func (s *Sequence) Next(margin float64) []float64 {
	shares := make([]float64, len(s.at))
	for i, stride := range s.stride {
		_, s.at[i] = math.Modf(s.at[i] + stride)
		shares[i] = float64(s.at[i]*(1+float64(2*margin))) - margin
	}
	return shares
}
