package gan

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// polls is what the poll sets of both networks share: the pairs of directions of the
// current poll, and which of their trial points the solver is asking for.
type polls struct {
	mix    methods.Mix
	model  *nn.Model
	random rng.Source

	pairs      []pair
	directions []solver.Direction // two for each pair
	visited    int
}

// pair is two opposite moves.
type pair struct {
	shortcut    shortcut
	layer, unit int
	rotation    nn.Rotation
	span        solver.Span // covers all that moves
	// The directions are made of these parts, whose values lie in the buffer.
	parts  []solver.Part
	buffer []float64
}

// shortcut is how a trial point can be evaluated from the values at the current one.
type shortcut int

const (
	noShortcut shortcut = iota
	byUnit
	byRotation
	byRankOne
)

func newPolls(mix methods.Mix, model *nn.Model, bufferSize int) polls {
	if min(len(mix.Weight), len(mix.Scale)) == 0 { // each layer then has the same chance
		mix.Weight, mix.Scale = []float64{1, 1, 1}, []float64{1, 1, 1}
	}
	p := polls{
		mix: mix, model: model, visited: solver.NoTrial,
		pairs: make([]pair, mix.Pairs), directions: make([]solver.Direction, 2*mix.Pairs),
	}
	for i := range p.pairs {
		p.pairs[i].buffer = make([]float64, bufferSize)
	}
	return p
}

// Visit implements solver.PollSet.
func (p *polls) Visit(i int) { p.visited = i }

// atTrial reports whether the solver is asking for a trial point.
func (p *polls) atTrial() bool { return p.visited != solver.NoTrial }

// begin starts a poll around some parameters.
func (p *polls) begin(params []float64, seed uint64) {
	p.load(params)
	p.random.Seed(seed)
}

// load brings the model up to date. Only the last poll's directions can have changed it.
func (p *polls) load(params []float64) {
	for i := range p.pairs {
		p.model.LoadWithin(params, p.pairs[i].span.Start, p.pairs[i].span.End)
	}
}

// pickKind draws one of the first so many kinds of direction, by their weights.
func (p *polls) pickKind(kinds int) int {
	weights := p.mix.Weight[:min(kinds, len(p.mix.Weight), len(p.mix.Scale))]
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	left := p.random.Between(0, total)
	for kind, weight := range weights {
		left -= weight
		if left < 0 {
			return kind
		}
	}
	return 0
}

// unitStart is the index of a unit's bias, which its weights follow.
func (p *polls) unitStart(layer, unit int) int {
	return p.model.Net.Start(layer) + unit*(p.model.Net[layer].In+1)
}

// mirror makes pair i the directions ±length·v, on the parameters from start on.
func (p *polls) mirror(i, start int, v []float64, length float64) {
	own := &p.pairs[i]
	own.span = solver.Span{Start: start, End: start + len(v)}
	own.parts = append(own.parts[:0], solver.Part{Start: start, Values: v})
	p.directions[2*i] = solver.Direction{Parts: own.parts, Scale: length}
	p.directions[2*i+1] = solver.Direction{Parts: own.parts, Scale: -length}
}

// moveUnit makes pair i move a random unit of a layer along a random unit vector. It returns
// that vector, which the caller may still reshape.
func (p *polls) moveUnit(i, layer int, length float64) []float64 {
	own, l := &p.pairs[i], p.model.Net[layer]
	own.layer, own.unit = layer, p.random.IntN(l.Out)
	v := own.buffer[:l.In+1]
	if layer == 0 {
		p.random.Direction(v)
	} else { // among many inputs signs serve as well, and are cheaper to draw
		p.random.Signs(v, 1/math.Sqrt(float64(len(v))))
	}
	p.mirror(i, p.unitStart(layer, own.unit), v, length)
	return v
}

// output returns a pass's output at the trial point, whose parameters are given.
func (p *polls) output(pass *nn.Pass, params []float64) nn.Matrix {
	switch own := &p.pairs[p.visited/2]; own.shortcut {
	case byUnit:
		return pass.WithUnit(own.layer, own.unit, params)
	case byRotation:
		rotation := own.rotation
		rotation.Sin *= p.sign()
		return pass.WithRotation(rotation)
	}
	p.load(params)
	pass.Forward()
	return pass.Output()
}

// sign is 1 at the first trial point of a pair, and -1 at the second.
func (p *polls) sign() float64 { return float64(1 - 2*(p.visited%2)) }
