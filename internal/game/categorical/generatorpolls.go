package categorical

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/solver"
)

// generatorPolls is the generator's solver.PollSet. A direction moves the epoch's column, in every class.
// It is random, or guided by the discriminator's values.
type generatorPolls struct {
	*oracle
	visits
	guided bool
	parts  [][]solver.Part
	// swapped has, for each category, the log-loss of each generated row with that category in the column.
	swapped [][]float32
	// The rest is scratch space.
	layer, rest, hidden []float32
	scores              []float64
}

// Min implements methods.Polls.
func (o *oracle) Min(mix methods.Mix) solver.PollSet {
	p := &generatorPolls{
		oracle: o, visits: visits{visited: solver.NoTrial}, scores: make([]float64, MostCategories),
		layer: make([]float32, o.Width*(MostCategories+1)),
		rest:  kernel.Make(o.Width * o.generator.rows()), hidden: kernel.Make(o.Width * nn.Lanes),
	}
	most := slices.Max(o.train.Sizes)
	for range mix.Pairs {
		p.parts = append(p.parts, []solver.Part{{Values: make([]float64, o.Classes*most)}})
	}
	for range most {
		p.swapped = append(p.swapped, kernel.Make(o.generator.rows()))
	}
	o.xPolls = p
	return p
}

// guide implements methods.Problem.Guide. Its direction is not random, so a poll has one pair.
func (o *oracle) guide(int) solver.PollSet {
	o.Min(methods.Mix{Pairs: 1})
	o.xPolls.guided = true
	return o.xPolls
}

// recentre fills swapped, once the generated rows have been judged.
func (p *generatorPolls) recentre(y []float64) {
	j, size, first := p.alone, p.train.Sizes[p.column], p.generator.first[p.column]
	weights := func(unit int) []float64 { return y[unit*(p.generator.inputs()+1)+1+first:][:size] }
	for unit := range p.Width {
		p.layer[unit*(size+1)] = 0
		kernel.Narrow(p.layer[unit*(size+1)+1:], weights(unit))
	}
	tile := p.Width * nn.Lanes
	for t := range p.Classes {
		kernel.Dense(p.rest[t*tile:][:tile], j.Input.Tile(t)[first*nn.Lanes:][:size*nn.Lanes], p.layer)
	}
	kernel.Sub(p.rest, j.Output().Data, p.rest) // the hidden units without the column
	added := j.hidden.Tile(0)                   // which the judge no longer needs
	for k, losses := range p.swapped[:size] {
		for unit := range p.Width {
			kernel.Scale(added[unit*nn.Lanes:][:nn.Lanes], ones[:nn.Lanes], float32(weights(unit)[k]))
		}
		for t := range p.Classes {
			kernel.Add(p.hidden, p.rest[t*tile:][:tile], added)
			kernel.Leaky(p.hidden, p.hidden, 0)
			kernel.Dense(losses[t*nn.Lanes:][:nn.Lanes], p.hidden, j.readOut)
		}
		kernel.Softplus(losses, losses, j.signs)
	}
}

// Draw implements solver.PollSet. The first direction of a guided pair is the one that the discriminator favours.
func (p *generatorPolls) Draw(x []float64, step float64, seed uint64) []solver.Direction {
	p.begin(step, seed)
	size := p.train.Sizes[p.column]
	for _, parts := range p.parts {
		direction := parts[0].Values[:p.Classes*size]
		parts[0] = solver.Part{Start: p.Classes * p.generator.first[p.column], Values: direction}
		p.addPair(parts)
		if !p.guided {
			p.visits.random.Direction(direction)
			continue
		}
		for class := range p.Classes {
			scores := p.scores[:size]
			for k := range scores {
				scores[k] = sum(p.swapped[k][class*nn.Lanes:][:nn.Lanes])
			}
			p.generator.orders[p.column].Tilt(direction[class*size:][:size], p.generator.offsets(x, p.column, class),
				scores)
		}
	}
	return p.directions
}

// trial returns the generator's loss at a point that differs from the poll's centre in the column alone.
func (p *generatorPolls) trial(x []float64) float64 {
	total := 0.0
	for class := range p.Classes {
		for lane, k := range p.generator.choose(x, p.noise, p.column, class) {
			total += float64(p.swapped[k][class*nn.Lanes+lane])
		}
	}
	return -total / float64(p.generator.rows())
}
