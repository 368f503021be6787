// Package metric scores classifiers and generators.
package metric

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Levels is the number of values to which each coordinate in [-1, 1] is rounded.
const Levels = 51

// Level returns the value of level k.
func Level(k int) float64 { return float64(2*k-(Levels-1)) / (Levels - 1) }

// Nearest returns the level nearest to v. The ends take whatever lies beyond them.
func Nearest(v float64) int {
	if !(v > -1) {
		return 0
	}
	return int(float64((min(v, 1)+1)*((Levels-1)/2)) + 0.5)
}

// Mixture is an equal-weight mixture of round Gaussians in the plane.
type Mixture struct {
	Centres [][2]float64
	StdDev  float64
}

// Cells holds a count or a probability for each pair of levels.
type Cells [Levels][Levels]float64

// Probabilities returns the exact probability of each cell under m.
func Probabilities(m Mixture) *Cells {
	var p Cells
	for _, centre := range m.Centres {
		across := marginal(centre[0], m.StdDev)
		up := marginal(centre[1], m.StdDev)
		for i := range p {
			portable.AddScaled(p[i][:], across[i]/float64(len(m.Centres)), up[:])
		}
	}
	return &p
}

func marginal(mean, stdDev float64) (p [Levels]float64) {
	below := 0.0
	for k := range Levels - 1 {
		upTo := max(below, portable.NormalCDF((Level(k)+1.0/(Levels-1)-mean)/stdDev))
		p[k], below = upTo-below, upTo
	}
	p[Levels-1] = 1 - below
	return p
}

// Total is the sum over all cells.
func (c *Cells) Total() float64 {
	total := 0.0
	for i := range c {
		for _, v := range c[i] {
			total += v
		}
	}
	return total
}

// Hellinger is the Hellinger distance between two tables, each scaled to sum to 1.
func Hellinger(p, q *Cells) float64 {
	sum := 0.0
	totalP := p.Total()
	totalQ := q.Total()
	for i := range p {
		for j := range p[i] {
			sum += portable.Square(math.Sqrt(p[i][j]/totalP) - math.Sqrt(q[i][j]/totalQ))
		}
	}
	return math.Sqrt(sum / 2)
}

// Bandwidth is the width of the Gaussian kernel of MMD.
const Bandwidth = 0.1

// MMD is the maximum mean discrepancy, not squared, between two tables, each
// scaled to sum to 1. The kernel K⊗K is separable, so with D = p - q the square
// is the sum of the entries of KD times those of DK.
func MMD(p, q *Cells) float64 {
	var kernel, difference Cells
	var byDistance [Levels]float64
	for d := range byDistance {
		byDistance[d] = portable.Exp(-portable.Square((Level(d)+1)/Bandwidth) / 2)
	}
	totalP, totalQ := p.Total(), q.Total()
	for i := range p {
		for j := range p[i] {
			kernel[i][j] = byDistance[max(i-j, j-i)]
			difference[i][j] = p[i][j]/totalP - q[i][j]/totalQ
		}
	}
	sum := 0.0
	for i := range p {
		var left, right [Levels]float64
		for k := range p {
			portable.AddScaled(left[:], kernel[i][k], difference[k][:])
			portable.AddScaled(right[:], difference[i][k], kernel[k][:])
		}
		sum += portable.Dot(left[:], right[:])
	}
	return math.Sqrt(max(sum, 0))
}
