package gan

import (
	"cmp"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// The kinds of direction for the discriminator, in the order of a recipe's Weight and Scale.
// The first three move one unit of each layer freely.
const (
	// rotateUnits turns two units of the middle layer toward each other. A free move of one unit lets
	// that layer collapse to a low rank, and its spectral norm then flattens it. A rotation keeps every singular value.
	rotateUnits = 3 + iota
	// slideFirstUnit moves a unit of the first layer at right angles to that layer's singular vector.
	// The estimate of the norm then stays as it is, and so do the other units, which makes the trial cheap.
	slideFirstUnit
	discriminatorKinds
)

// discriminatorPolls is the discriminator's solver.PollSet. All directions of a poll are of one kind.
type discriminatorPolls struct {
	polls
	biasStep float64
}

func newDiscriminatorPolls(g *networks, mix methods.Mix) *discriminatorPolls {
	const rowsOfRotations = 4 // two units, each way
	return &discriminatorPolls{
		polls: newPolls(mix, g.discriminator, rowsOfRotations*(g.Width+1)), biasStep: cmp.Or(g.BiasStep, 1),
	}
}

// Draw implements solver.PollSet.
func (p *discriminatorPolls) Draw(y []float64, step float64, seed uint64) []solver.Direction {
	p.begin(y, seed)
	kind := p.pickKind(discriminatorKinds)
	if kind == rotateUnits && p.model.Net[1].Out == 1 { // a lone unit has none to turn toward
		kind = 1
	}
	length := p.mix.Scale[kind]
	for i := range p.pairs {
		switch kind {
		case rotateUnits:
			p.rotate(i, y, step, length)
		case slideFirstUnit:
			p.slide(i, length)
		default:
			p.moveFreely(i, kind, length)
		}
	}
	return p.directions
}

func (p *discriminatorPolls) moveFreely(i, layer int, length float64) []float64 {
	p.pairs[i].shortcut = noShortcut
	v := p.moveUnit(i, layer, length)
	if layer == 0 {
		v[0] *= p.biasStep
	}
	return v
}

func (p *discriminatorPolls) slide(i int, length float64) {
	weights, singular := p.moveFreely(i, 0, length)[1:], p.model.SingularVector(0)
	portable.AddScaled(weights, -portable.Dot(weights, singular), singular)
	p.pairs[i].shortcut = byUnit
}

// rotate makes pair i the two chords along which a step turns two units by about ±step·length radians.
func (p *discriminatorPolls) rotate(i int, y []float64, step, length float64) {
	own, units, size := &p.pairs[i], p.model.Net[1].Out, p.model.Net[1].In+1
	first := p.random.IntN(units)
	second := (first + 1 + p.random.IntN(units-1)) % units
	halfTangent := min(step*length/2, widestHalfTangent)
	sin := 2 * halfTangent / (1 + portable.Square(halfTangent))
	versine := float64(sin * halfTangent) // 1 - cos
	own.shortcut = byRotation
	own.rotation = nn.Rotation{Units: [2]int{first, second}, Sin: sin, Cos: 1 - versine}

	starts := [2]int{p.unitStart(1, first), p.unitStart(1, second)}
	own.span = solver.Span{Start: min(starts[0], starts[1]), End: max(starts[0], starts[1]) + size}
	own.parts = own.parts[:0]
	for k, start := range [4]int{starts[0], starts[1], starts[0], starts[1]} {
		own.parts = append(own.parts, solver.Part{Start: start, Values: own.buffer[k*size:][:size]})
	}
	across, inward := sin/step, versine/step
	for k := range size {
		a, b := y[starts[0]+k], y[starts[1]+k]
		acrossA, acrossB := float64(across*b), float64(across*a)
		inwardA, inwardB := float64(inward*a), float64(inward*b)
		own.buffer[k], own.buffer[size+k] = acrossA-inwardA, -acrossB-inwardB
		own.buffer[2*size+k], own.buffer[3*size+k] = -acrossA-inwardA, acrossB-inwardB
	}
	p.directions[2*i] = solver.Direction{Parts: own.parts[:2], Scale: 1}
	p.directions[2*i+1] = solver.Direction{Parts: own.parts[2:], Scale: 1}
}

// widestHalfTangent keeps a rotation well below the right angle at which its shortcut would divide by zero.
const widestHalfTangent = 0.5
