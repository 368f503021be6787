package gan

import (
	"cmp"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stripes"
	"github.com/dsminmax/dsminmax/solver"
)

// guidedPolls is the generator's solver.PollSet under guidance, which needs the class start. A direction
// widens the stripes of one class and variable where the discriminator takes the samples for real.
type guidedPolls struct {
	*oracle
	cells  *cellValues
	orders [variables]stripes.Order
	random rng.Source

	// moves has one for each class and variable, and drawn those of the current poll.
	moves, drawn []*guidedMove
	directions   []solver.Direction // two for each that is drawn
	pairs        int
	visited      int
	step, centre float64
}

// guidedMove is the direction of one class and variable.
type guidedMove struct {
	shift
	// parts is the same direction in the projection's weights.
	parts []solver.Part
	class int
	// before is the loss of the class's tiles at the centre of the poll.
	before float64
}

// slicesPerDirection is the number of a class's samples beside which a direction reads all categories.
const slicesPerDirection = 4

// guide implements methods.Problem.Guide.
func (o *oracle) guide(pairs int) solver.PollSet {
	p := &guidedPolls{oracle: o, cells: o.values.(*cellValues), visited: solver.NoTrial}
	for v := range variables {
		// The start has given each category its rank as a weight on the variable's noise.
		p.orders[v] = stripes.NewOrder(metric.Levels, &p.random)
		slope := func(k int) float64 { return p.weights(o.last, v, k)[1+v] }
		slices.SortFunc(p.orders[v], func(a, b int) int { return cmp.Compare(slope(a), slope(b)) })
		for class := range o.classes() {
			m := &guidedMove{class: class}
			m.shift = shift{variable: v, factors: factors{make([]float64, metric.Levels), make([]float64, o.Width+1)}}
			m.v[firstClassWeight+class] = 1
			start := o.generator.Net.Start(projection) + v*metric.Levels*(o.Width+1)
			m.parts = []solver.Part{{Start: start, Values: make([]float64, metric.Levels*(o.Width+1))}}
			p.moves = append(p.moves, m)
		}
	}
	p.pairs = min(pairs, len(p.moves))
	o.xPolls, o.sorted = p, true
	return p
}

// weights returns the bias and the weights of a category's logit.
func (p *guidedPolls) weights(x []float64, variable, category int) []float64 {
	return p.generator.Net.Part(x, projection)[(variable*metric.Levels+category)*(p.Width+1):][:p.Width+1]
}

// Draw implements solver.PollSet. The first direction of each pair is the one that the discriminator favours.
func (p *guidedPolls) Draw(x []float64, step float64, seed uint64) []solver.Direction {
	p.random.Seed(seed)
	p.step, p.centre = step, p.cells.meanLoss()
	p.drawn, p.directions = p.drawn[:0], p.directions[:0]
	first := p.random.IntN(len(p.moves))
	for i := range p.pairs {
		m := p.moves[(first+i)%len(p.moves)]
		p.aim(m, x)
		p.drawn = append(p.drawn, m)
		p.directions = append(p.directions, solver.Direction{Parts: m.parts, Scale: 1},
			solver.Direction{Parts: m.parts, Scale: -1})
	}
	return p.directions
}

// aim sets a move's direction, by the discriminator's values along some rows or columns of cells.
func (p *guidedPolls) aim(m *guidedMove, x []float64) {
	var scores, offsets [metric.Levels]float64
	losses, from, end := p.cells.losses.current(), p.classStarts[m.class], p.classStarts[m.class+1]
	stride := cellPart(m.variable, metric.Level(1))
	for i := 0; i < slicesPerDirection && from < end; i++ {
		other := keptParts[1-m.variable][p.cells.fakeCells[from+p.random.IntN(end-from)]]
		for k := range cell(metric.Levels) {
			scores[k] += float64(losses[other+k*stride])
		}
		p.samples += metric.Levels
	}
	unit, scale := firstClassWeight+m.class, p.Spread[projection]
	for k := range offsets {
		weights := p.weights(x, m.variable, k)
		offsets[k] = (weights[0] + weights[unit]) / scale
	}
	p.orders[m.variable].Tilt(m.a, offsets[:], scores[:])
	portable.Scale(m.a, scale)
	for k, change := range m.a {
		m.parts[0].Values[k*(p.Width+1)+unit] = change
	}
	m.before = p.cells.lossWithin(p.tilesOf(m))
}

// tilesOf returns the tiles that hold the rows of a move's class.
func (p *guidedPolls) tilesOf(m *guidedMove) (from, end int) {
	return p.classStarts[m.class] / nn.Lanes, (p.classStarts[m.class+1] + nn.Lanes - 1) / nn.Lanes
}

// Visit implements solver.PollSet.
func (p *guidedPolls) Visit(i int) { p.visited = i }

func (p *guidedPolls) atTrial() bool { return p.visited != solver.NoTrial }

// trial is the generator's loss at the trial point. Only one class's rows can change.
func (p *guidedPolls) trial([]float64) float64 {
	m := p.drawn[p.visited/2]
	m.length = p.step * p.directions[p.visited].Scale
	from, end := p.tilesOf(m)
	return p.centre - m.before + p.cells.shiftedLoss(m.shift, from, end)
}
