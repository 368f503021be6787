package gan

import (
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/solver"
)

// The kinds of direction for the generator are its three layers.
const generatorKinds, projection = 3, 2

// pollsPerWhitening is the number of polls after which the next unit's second moments are renewed.
// They drift slowly, and a renewal costs about as much as a poll.
const pollsPerWhitening = 20

// generatorPolls is the generator's solver.PollSet. A direction moves one unit, or the whole projection
// to the logits of one variable.
type generatorPolls struct {
	polls
	networks *networks
	// whiteners has one for each unit of the middle layer, and then one for the last layer. Each may be nil.
	whiteners []*whitener
	drawn     int
	// step is that of the current poll, and factors has the two vectors of each pair that is of rank one.
	step    float64
	factors []factors
}

// factors is the matrix a ⊗ v, which adds aₖ·(v·h) to logit k for the hidden values h.
type factors struct{ a, v []float64 }

func newGeneratorPolls(g *networks, mix methods.Mix) *generatorPolls {
	inputs := g.Width + 1
	p := &generatorPolls{
		polls: newPolls(mix, g.generator, metric.Levels*max(inputs, 3)), networks: g,
		whiteners: make([]*whitener, g.Width+1),
	}
	for unit := range p.whiteners {
		if ridge := g.WhitePolls[unit/g.Width]; ridge > 0 {
			p.whiteners[unit] = newWhitener(g.Width, ridge)
		}
	}
	for range p.pairs {
		p.factors = append(p.factors, factors{make([]float64, metric.Levels), make([]float64, inputs)})
	}
	return p
}

// Draw implements solver.PollSet.
func (p *generatorPolls) Draw(x []float64, step float64, seed uint64) []solver.Direction {
	p.begin(x, seed)
	p.renewWhiteners()
	p.step = step
	discrete := p.networks.Head != Continuous
	layer := p.pickKind(generatorKinds)
	for i := range p.pairs {
		if i > 0 && !discrete { // a discrete game has no shortcut for a unit, and cannot mix those that have one in
			layer = p.pickKind(generatorKinds)
		}
		if discrete && layer == projection {
			p.moveProjection(i)
			continue
		}
		v := p.moveUnit(i, layer, p.mix.Scale[layer])
		p.whiten(v, layer, p.pairs[i].unit)
		p.pairs[i].shortcut = byUnit
		if discrete {
			p.pairs[i].shortcut = noShortcut
		}
	}
	return p.directions
}

func (p *generatorPolls) renewWhiteners() {
	pass := p.networks.generated
	for unit, w := range p.whiteners {
		due := p.drawn == 0 || p.drawn%(pollsPerWhitening*len(p.whiteners)) == pollsPerWhitening*unit
		switch {
		case w == nil || !due:
		case unit == p.networks.Width:
			w.observe(pass.Hidden(1), nil)
		default:
			w.observe(pass.Hidden(0), squaredSlopes(pass.Hidden(1), unit))
		}
	}
	p.drawn++
}

// whiten reshapes a unit's direction, so that all directions change its output about equally.
func (p *generatorPolls) whiten(v []float64, layer, unit int) {
	if layer == projection {
		unit = p.networks.Width
	}
	if w := p.whiteners[unit]; layer > 0 && w != nil {
		w.apply(v)
	}
}

// moveProjection makes pair i a matrix of rank one, which changes all logits of one variable
// by one function of the hidden values.
func (p *generatorPolls) moveProjection(i int) {
	own, f := &p.pairs[i], p.factors[i]
	own.shortcut, own.layer, own.unit = byRankOne, projection, p.random.IntN(2)
	if p.networks.RankOne {
		p.random.Direction(f.a)
	} else {
		clear(f.a)
		f.a[p.random.IntN(len(f.a))] = 1
	}
	p.random.Direction(f.v)
	p.whiten(f.v, projection, 0)
	matrix := own.buffer[:len(f.a)*len(f.v)]
	for k, a := range f.a {
		row := matrix[k*len(f.v):][:len(f.v)]
		for j, v := range f.v {
			row[j] = a * v
		}
	}
	p.mirror(i, p.unitStart(projection, own.unit*metric.Levels), matrix, p.mix.Scale[projection])
}

// shift is a change of rank one in the logits of a variable.
type shift struct {
	variable int
	factors
	length float64
}

// rankOne returns the change that the trial point makes, if it is of that kind.
func (p *generatorPolls) rankOne() (shift, bool) {
	i := p.visited / 2
	length := p.step * p.directions[p.visited].Scale
	return shift{p.pairs[i].unit, p.factors[i], length}, p.pairs[i].shortcut == byRankOne
}
