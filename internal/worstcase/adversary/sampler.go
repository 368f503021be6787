package adversary

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// fewAxes is the most variables of y that samples can cover.
const fewAxes = 2

// Sampler deals fresh cases from a box.
type Sampler struct {
	ys       *localsearch.Box
	axes     []int
	random   *rng.Source
	sequence *localsearch.Sequence
	corners  int // that have been dealt
	place    int // in the list of cases, of the next sample
}

// NewSampler returns a sampler that begins with the corners.
func NewSampler(ys *localsearch.Box, random *rng.Source) *Sampler {
	axes := ys.Movable()
	return &Sampler{ys: ys, axes: axes, random: random, sequence: localsearch.NewSequence(len(axes), random)}
}

// Next returns so many fresh cases. With few variables, the corners come first, and
// the others cover the box evenly and reach its sides. A list is gone through in turn.
func (s *Sampler) Next(count int) [][]float64 {
	const (
		margin      = 0.06 // of the range, by which samples overshoot and so land on a side
		cornerEvery = 4    // with many variables, one sample in so many is a random corner
	)
	few := len(s.axes) <= fewAxes
	ys := make([][]float64, count)
	for k := range ys {
		var own []float64
		switch {
		case few && s.corners < 1<<len(s.axes):
			for bit := range s.axes {
				own = append(own, float64(s.corners>>bit&1))
			}
			s.corners++
		case few:
			own = s.sequence.Next(margin)
		default:
			for range s.axes {
				share := s.random.Float64()
				if k%cornerEvery == 0 {
					share = math.Round(share)
				}
				own = append(own, share)
			}
		}
		shares := make([]float64, s.ys.Dim())
		for j, i := range s.axes {
			shares[i] = own[j]
		}
		ys[k] = s.ys.Place(shares)
		if listed := s.ys.Listed(); listed > 0 {
			ys[k][len(shares)-1] = float64(s.place % listed)
			s.place++
		}
	}
	return ys
}

// Rewind makes the next samples begin with the corners again, as a design far from the last one needs.
func (s *Sampler) Rewind() { s.corners = 0 }

// allCorners deals every corner of a box with few variables.
func (s *Sampler) allCorners() [][]float64 {
	s.Rewind()
	return s.Next(1 << len(s.axes))
}
