package categorical

import (
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// visits notes which trial point of a poll the solver is asking for.
type visits struct {
	directions []solver.Direction // two for each pair
	visited    int
	step       float64
	random     rng.Source
}

// Visit implements solver.PollSet.
func (v *visits) Visit(i int) { v.visited = i }

func (v *visits) atTrial() bool { return v.visited != solver.NoTrial }

func (v *visits) begin(step float64, seed uint64) {
	v.random.Seed(seed)
	v.step, v.directions = step, v.directions[:0]
}

func (v *visits) addPair(parts []solver.Part) {
	v.directions = append(v.directions, solver.Direction{Parts: parts, Scale: 1},
		solver.Direction{Parts: parts, Scale: -1})
}

// discriminatorPolls is the discriminator's solver.PollSet. A poll moves single weights: those of one category of
// the epoch's column, in some hidden units. Only that category's rows can change, and they stand together.
type discriminatorPolls struct {
	*oracle
	visits
	parts    [][]solver.Part
	category int
	// weights are those of the last poll, before it. The judge's values, and value, belong to them.
	weights []weight
	value   float64
	// before is the log-loss of the category's tiles.
	before                float64
	pre, hidden, newLogit []float32
}

// weight is one of the discriminator's.
type weight struct {
	unit, index int
	value       float64
}

// Max implements methods.Polls.
func (o *oracle) Max(mix methods.Mix) solver.PollSet {
	rows := o.both.Input.Rows
	o.yPolls = &discriminatorPolls{
		oracle: o, visits: visits{visited: solver.NoTrial},
		pre: kernel.Make(rows), hidden: kernel.Make(rows), newLogit: kernel.Make(rows),
	}
	for range min(mix.Pairs, o.Width) {
		o.yPolls.parts = append(o.yPolls.parts, []solver.Part{{Values: []float64{1}}})
	}
	return o.yPolls
}

// recentre notes that the judge is up to date, at some value.
func (p *discriminatorPolls) recentre(value float64) { p.value, p.weights = value, p.weights[:0] }

// Draw implements solver.PollSet.
func (p *discriminatorPolls) Draw(y []float64, step float64, seed uint64) []solver.Direction {
	for _, w := range p.weights {
		if by := y[w.index] - w.value; by != 0 { // the last poll has succeeded
			p.value = p.moved(w, by)
			p.keep(w.unit)
		}
	}
	p.begin(step, seed)
	p.category = (p.category + 1) % p.train.Sizes[p.column]
	p.weights = p.weights[:0]
	first := p.visits.random.IntN(p.Width)
	for i, parts := range p.parts {
		unit := (first + i) % p.Width
		parts[0].Start = unit*(p.generator.inputs()+1) + 1 + p.input()
		p.weights = append(p.weights, weight{unit, parts[0].Start, y[parts[0].Start]})
		p.addPair(parts)
	}
	from, end := p.tiles()
	p.before = sum(p.both.losses[from*nn.Lanes : end*nn.Lanes])
	return p.directions
}

// input is the category's place in a one-hot row.
func (p *discriminatorPolls) input() int { return p.generator.first[p.column] + p.category }

// tiles returns those that hold the category's rows.
func (p *discriminatorPolls) tiles() (from, end int) {
	from = min(p.starts[p.category]/nn.Lanes, p.both.Input.Tiles()-1)
	return from, max((p.starts[p.category+1]+nn.Lanes-1)/nn.Lanes, from+1)
}

func (p *discriminatorPolls) trial() float64 {
	return p.moved(p.weights[p.visited/2], p.step*p.directions[p.visited].Scale)
}

// moved returns the game's value after a move of one weight.
func (p *discriminatorPolls) moved(w weight, by float64) float64 {
	j := p.both
	from, end := p.tiles()
	rows := (end - from) * nn.Lanes
	pre, change, logits := p.pre[:rows], p.hidden[:rows], p.newLogit[:rows]
	kernel.AddScaled(pre, j.Output().Column(w.unit, from), j.Input.Column(p.input(), from), float32(by))
	kernel.Leaky(change, pre, 0)
	kernel.AddScaled(change, kernel.Whole(change), j.hidden.Column(w.unit, from), -1)
	kernel.AddScaled(logits, j.logits.Column(0, from), kernel.Whole(change), j.readOut[1+w.unit])
	losses := change
	kernel.Softplus(losses, logits, j.signs[from*nn.Lanes:][:rows])
	penalty := float64(p.L2D * by * (float64(2*w.value) + by))
	return p.value - (sum(losses)-p.before)/float64(p.generator.rows()) - penalty
}

// keep gives the judge the values of the last move, which was of some unit.
func (p *discriminatorPolls) keep(unit int) {
	j := p.both
	from, end := p.tiles()
	for t := from; t < end; t++ {
		pre := p.pre[(t-from)*nn.Lanes:][:nn.Lanes]
		copy(j.Output().Tile(t)[unit*nn.Lanes:], pre)
		kernel.Leaky(j.hidden.Tile(t)[unit*nn.Lanes:][:nn.Lanes], pre, 0)
	}
	copy(j.logits.Data[from*nn.Lanes:end*nn.Lanes], p.newLogit)
	copy(j.losses[from*nn.Lanes:end*nn.Lanes], p.hidden)
	j.Invalidate() // the model has not seen this move, so the next whole value must start afresh
}
