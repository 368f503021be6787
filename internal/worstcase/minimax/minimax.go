// Package minimax finds the step that is best against the highest of some planes.
//
// It minimises, over a step d within a box,
//
//	max of the objective's planes + price·max(0, the constraints' planes) + dᵀHd/2.
//
// That is a small quadratic program, which an active-set method solves exactly.
package minimax

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Plane is Height + Slope·d.
type Plane struct {
	Height float64
	Slope  []float64
	// Constraint is set if the plane is to stay at or below zero.
	Constraint bool
}

// At returns the plane's value after a step.
func (p Plane) At(step []float64) float64 { return p.Height + portable.Dot(p.Slope, step) }

// Problem needs at least one plane of the objective, a positive definite Hessian, and a box.
type Problem struct {
	Planes       []Plane
	Hessian      [][]float64
	Lower, Upper []float64
	Price        float64
}

// Solution is the best step.
type Solution struct {
	Step []float64
	// Weights holds each plane's multiplier. Those of the objective add up to 1.
	Weights []float64
	// Value and Violation are the highest plane of each kind after the step. The latter is at least 0.
	Value, Violation float64
}

// row is the inequality normal·z ≤ limit, where z is the step, the value and the violation.
type row struct {
	normal []float64
	limit  float64
}

// Solve starts from the point of the box that is nearest to zero.
func (p Problem) Solve() Solution {
	n := len(p.Hessian)
	z := make([]float64, n+2)
	for i := range n {
		z[i] = min(max(0, p.Lower[i]), p.Upper[i])
	}
	rows, active := p.start(z)
	weights := make([]float64, len(p.Planes))
	// Each round adds or drops one row. The limit ends the cycles that rounding can cause.
	const roundsPerRow = 4
	for range roundsPerRow * len(rows) {
		move, multipliers := p.moveWithin(rows, active, z)
		if move == nil {
			break
		}
		length, blocker := longestMove(rows, active, z, move)
		portable.AddScaled(z, length, move)
		if blocker >= 0 {
			active = append(active, blocker)
			continue
		}
		clear(weights)
		for j, r := range active {
			if r < len(weights) {
				weights[r] = max(multipliers[j], 0)
			}
		}
		const negligible = 1e-12
		weakest := slices.Index(multipliers, slices.Min(multipliers))
		if multipliers[weakest] > -negligible {
			break
		}
		active = slices.Delete(active, weakest, weakest+1)
	}
	s := p.After(z[:n])
	s.Weights = weights
	return s
}

// After returns the value and the violation that the planes give after a step.
func (p Problem) After(step []float64) Solution {
	s := Solution{Step: step, Value: math.Inf(-1)}
	for _, plane := range p.Planes {
		if plane.Constraint {
			s.Violation = max(s.Violation, plane.At(step))
		} else {
			s.Value = max(s.Value, plane.At(step))
		}
	}
	return s
}

// start returns all inequalities, with the planes first. It sets the value and the
// violation in z as low as they can be, and returns the two rows that hold them.
func (p Problem) start(z []float64) (rows []row, active []int) {
	n := len(p.Hessian)
	add := func(limit float64) []float64 {
		rows = append(rows, row{make([]float64, n+2), limit})
		return rows[len(rows)-1].normal
	}
	active = []int{0, len(p.Planes)}
	z[n] = math.Inf(-1)
	for j, plane := range p.Planes {
		kind := 0
		if plane.Constraint {
			kind = 1
		}
		normal := add(-plane.Height)
		copy(normal, plane.Slope)
		normal[n+kind] = -1
		if height := plane.At(z); height > z[n+kind] {
			z[n+kind], active[kind] = height, j
		}
	}
	add(0)[n+1] = -1
	for i := range n {
		add(p.Upper[i])[i] = 1
		add(-p.Lower[i])[i] = -1
	}
	return rows, active
}

// moveWithin returns the best move from z that keeps the active rows tight, with their
// multipliers. The move is nil if those rows depend on each other.
func (p Problem) moveWithin(rows []row, active []int, z []float64) (move, multipliers []float64) {
	n := len(p.Hessian)
	size := len(z) + len(active)
	system := slices.Collect(slices.Chunk(make([]float64, size*(size+1)), size+1))
	for i, h := range p.Hessian {
		copy(system[i], h)
		system[i][size] = -portable.Dot(h, z)
	}
	system[n][size] = -1
	system[n+1][size] = -p.Price
	for j, r := range active {
		copy(system[len(z)+j], rows[r].normal)
		for i, v := range rows[r].normal {
			system[i][len(z)+j] = v
		}
	}
	solution := eliminate(system)
	if solution == nil {
		return nil, nil
	}
	return solution[:len(z)], solution[len(z):]
}

// longestMove returns the share of a move that keeps every inequality, and the row that stops it, or -1.
func longestMove(rows []row, active []int, z, move []float64) (length float64, blocker int) {
	// A row that the move runs along, up to rounding, depends on the active ones.
	const parallel = 1e-11
	length, blocker = 1, -1
	size := portable.Norm(move)
	for r, own := range rows {
		rate := portable.Dot(own.normal, move)
		if rate <= parallel*size || len(active) == len(z) || slices.Contains(active, r) {
			continue
		}
		if room := max(own.limit-portable.Dot(own.normal, z), 0) / rate; room < length {
			length, blocker = room, r
		}
	}
	return length, blocker
}

// eliminate solves linear equations, whose rows end in their right-hand sides, by
// Gauss's method with pivots. It returns nil if they have no single solution.
func eliminate(system [][]float64) []float64 {
	size := len(system)
	for k := range size {
		for i := k + 1; i < size; i++ {
			if math.Abs(system[i][k]) > math.Abs(system[k][k]) {
				system[i], system[k] = system[k], system[i]
			}
		}
		for _, below := range system[k+1:] {
			if below[k] != 0 {
				portable.AddScaled(below[k:], -below[k]/system[k][k], system[k][k:])
			}
		}
	}
	solution := make([]float64, size)
	for k, own := range slices.Backward(system) {
		solution[k] = (own[size] - portable.Dot(own[k+1:size], solution[k+1:])) / own[k]
		if !portable.Finite(solution[k]) {
			return nil
		}
	}
	return solution
}
