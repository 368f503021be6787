package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Directions is a kind of poll set in n dimensions. Its directions have unit length.
type Directions int

const (
	// Coordinates is the 2n directions ±eᵢ. Its cosine measure is 1/√n.
	Coordinates Directions = iota
	// MinimalBasis is n+1 directions at equal angles. Its cosine measure is 1/n.
	MinimalBasis
	// RotatedCoordinates is Coordinates under a new random rotation for each poll.
	RotatedCoordinates
	// RotatedMinimalBasis is MinimalBasis under a new random rotation for each poll.
	RotatedMinimalBasis
	// RandomSphere is [Search.Pairs] pairs ±d, with d uniform on the sphere. It
	// does not span, but it suits high dimensions: the cost grows as n, not n².
	RandomSphere
	// RandomSigns is like RandomSphere with entries ±1/√n, which are far cheaper to draw.
	RandomSigns
)

// Block is a run of variables for structured random directions, such as a
// layer of a network. Each poll picks one block, and each pair of directions
// moves one part of it. An objective can then reuse work that other variables feed.
type Block struct {
	// Start and Len give the variables x[Start : Start+Len].
	Start, Len int
	// Parts cuts the block into equal parts, such as units. Zero means 1.
	Parts int
	// Weight is the block's relative chance of being picked. Zero means 1.
	Weight float64
	// Scale is the length of the block's directions. Zero means 1.
	Scale float64
	// Leading, if not zero, moves only so many variables at the start of a part,
	// such as a unit's bias.
	Leading int
	// Rows, if not zero, reads a part as a matrix with so many rows, such as the units of
	// a layer. Each direction is then the outer product of two random unit vectors, so it
	// changes all outputs of that layer by one function of its inputs.
	Rows int
}

// width is the number of variables that a direction moves.
func (b Block) width() int { return cmp.Or(b.Leading, b.Len/b.Parts) }

func (s Search) checkDirections(n int) error {
	if s.Directions < Coordinates || s.Directions > RandomSigns {
		return require(false, "Directions", s.Directions, "one of this package's constants")
	}
	if len(s.Blocks) > 0 && s.Directions < RandomSphere {
		//nolint:staticcheck // the message starts with a field's name
		return errors.New("Blocks needs random directions; set Directions to RandomSphere or RandomSigns")
	}
	for i, b := range s.Blocks {
		err := cmp.Or(
			require(b.Start >= 0 && b.Start < n, "Start", b.Start, "the index of a variable"),
			require(b.Len > 0 && b.Len <= n-b.Start, "Len", b.Len, "positive and within the variables"),
			require(b.Parts >= 0 && b.Len%max(b.Parts, 1) == 0, "Parts", b.Parts, "a divisor of Len"),
			require(b.Weight == 0 || positive(b.Weight), "Weight", b.Weight, "positive"),
			require(b.Scale == 0 || positive(b.Scale), "Scale", b.Scale, "positive"),
			require(b.Leading >= 0 && b.Leading <= b.Len/max(b.Parts, 1), "Leading", b.Leading, "within one part"),
			require(b.Rows == 0 || b.Rows > 0 && b.Leading == 0 && b.Len/max(b.Parts, 1)%b.Rows == 0, "Rows", b.Rows,
				"a divisor of a part's length, with no Leading"),
		)
		if err != nil {
			return fmt.Errorf("Blocks[%d].%w", i, err)
		}
	}
	return nil
}

// direction is scale·v on the variables from start on, and zero elsewhere. One from a
// [PollSet] may have further parts, and knows its place in that set.
type direction struct {
	start   int
	v       []float64
	scale   float64
	further []Part
	place   int
}

func along(start int, v []float64, scale float64) direction {
	return direction{start: start, v: v, scale: scale}
}

// parts yields v, and then the further parts.
func (d *direction) parts(yield func(Part) bool) {
	more := yield(Part{d.start, d.v})
	for i := 0; more && i < len(d.further); i++ {
		more = yield(d.further[i])
	}
}

// standardSet draws the set 𝒟 of each poll, as [Search.Directions] and [Search.Blocks] describe it.
type standardSet struct {
	kind       Directions
	random     *rng.Source
	blocks     []Block
	weight     float64     // of all blocks
	frame      [][]float64 // an orthonormal basis
	current    []direction
	factors    []float64 // scratch space of a direction of rank one
	drawnBlock int       // the block of the current set
}

func newStandardSet(s Search, n int, random *rng.Source) *standardSet {
	p := &standardSet{kind: s.Directions, random: random}
	blocks := s.Blocks
	if len(blocks) == 0 {
		blocks = []Block{{Len: n}}
	}
	for _, b := range blocks {
		b.Parts = cmp.Or(b.Parts, 1)
		b.Weight = cmp.Or(b.Weight, 1)
		b.Scale = cmp.Or(b.Scale, 1)
		p.blocks = append(p.blocks, b)
		p.weight += b.Weight
	}
	switch s.Directions {
	case Coordinates:
		one := []float64{1}
		for i := range n {
			p.current = append(p.current, along(i, one, 1), along(i, one, -1))
		}
	case RotatedCoordinates:
		p.frame = identity(n)
		for _, axis := range p.frame {
			p.current = append(p.current, along(0, axis, 1), along(0, axis, -1))
		}
	case MinimalBasis, RotatedMinimalBasis:
		p.frame = identity(n)
		for range n + 1 {
			p.current = append(p.current, along(0, make([]float64, n), 1))
		}
		p.simplex()
	default:
		widest := slices.MaxFunc(p.blocks, func(a, b Block) int { return a.width() - b.width() })
		for range s.Pairs {
			v := make([]float64, widest.width())
			p.current = append(p.current, direction{v: v}, direction{v: v})
		}
	}
	return p
}

func (p *standardSet) drawAt([]float64, float64) []direction { return p.draw() }

// draw returns the next set, which is valid until the one after.
func (p *standardSet) draw() []direction {
	switch p.kind {
	case RotatedCoordinates:
		p.random.Rotate(p.frame)
	case RotatedMinimalBasis:
		p.random.Rotate(p.frame)
		p.simplex()
	case RandomSphere, RandomSigns:
		p.drawnBlock = p.pickBlock()
		b := p.blocks[p.drawnBlock]
		size := b.Len / b.Parts
		for i := 0; i < len(p.current); i += 2 {
			start := b.Start + size*p.random.IntN(b.Parts)
			v := p.current[i].v[:b.width()]
			p.drawPart(v, b.Rows)
			p.current[i] = along(start, v, b.Scale)
			p.current[i+1] = along(start, v, -b.Scale)
		}
	}
	return p.current
}

// drawPart sets v to a random unit vector, which is a matrix of rank one if rows is not zero.
func (p *standardSet) drawPart(v []float64, rows int) {
	if rows == 0 {
		p.drawUnit(v)
		return
	}
	columns := len(v) / rows
	p.factors = slices.Grow(p.factors[:0], rows+columns)[:rows+columns]
	left, right := p.factors[:rows], p.factors[rows:]
	p.drawUnit(left)
	p.drawUnit(right)
	for i, a := range left {
		row := v[i*columns:][:len(right)]
		for j, b := range right {
			row[j] = a * b
		}
	}
}

func (p *standardSet) drawUnit(v []float64) {
	if p.kind == RandomSphere {
		p.random.Direction(v)
	} else {
		p.random.Signs(v, 1/math.Sqrt(float64(len(v))))
	}
}

func (p *standardSet) pickBlock() int {
	left := p.random.Between(0, p.weight)
	for i, b := range p.blocks {
		left -= b.Weight
		if left < 0 {
			return i
		}
	}
	return len(p.blocks) - 1
}

// simplex sets the directions to the corners of a regular simplex in the frame.
func (p *standardSet) simplex() {
	n := len(p.frame)
	along := math.Sqrt(float64(n+1) / float64(n))
	last := p.current[n].v
	clear(last)
	for _, axis := range p.frame {
		portable.AddScaled(last, -1/math.Sqrt(float64(n)), axis)
	}
	for i, axis := range p.frame {
		v := p.current[i].v
		clear(v)
		portable.AddScaled(v, along, axis)
		portable.AddScaled(v, (math.Sqrt(float64(n+1))-1)/float64(n), last)
	}
}

func identity(n int) [][]float64 {
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
		rows[i][i] = 1
	}
	return rows
}
