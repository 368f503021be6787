package nn

import "github.com/dsminmax/dsminmax/internal/numeric/kernel"

// The methods of this file give a network's output after a small move of its parameters. They start
// from the values that the pass holds, and change neither those nor the model. So they agree with a
// full pass up to rounding, provided that the move leaves every spectral norm as it is.
// The matrix that they return lasts until the next such call.

// trial is their scratch space.
type trial struct {
	output Matrix
	column []float32   // one unit on all tiles
	tiles  [][]float32 // one tile of each layer
	params []float32
	fanOut []float32 // a dense layer from one unit to those that it feeds
}

func (p *Pass) beginTrial() *trial {
	p.Forward()
	if p.trial != nil {
		return p.trial
	}
	output := p.Output()
	p.trial = &trial{output: NewMatrix(output.Units, output.Rows), column: kernel.Make(output.Tiles() * Lanes)}
	widest := 0
	for _, l := range p.model.Net {
		p.trial.tiles = append(p.trial.tiles, kernel.Make(l.Out*Lanes))
		widest = max(widest, l.In, l.Out)
	}
	p.trial.params = make([]float32, widest+1)
	p.trial.fanOut = make([]float32, 2*widest)
	return p.trial
}

// WithUnit returns the output if one unit took its bias and weights from params, which are a whole network's.
// The layers after it must be tanh or linear.
func (p *Pass) WithUnit(layer, unit int, params []float64) Matrix {
	s, layers := p.beginTrial(), p.model.layers
	w := &layers[layer]
	w.narrowUnit(s.params, p.model.Net.Part(params, layer)[unit*(w.In+1):][:w.In+1])
	moved := s.column[:Lanes]
	if layer+1 < len(layers) {
		next := &layers[layer+1]
		for j := range next.Out {
			s.fanOut[2*j+1] = next.narrow[j*(next.In+1)+1+unit]
		}
	}
	for t, held := range p.tiles {
		kernel.Dense(moved, held[layer].in, s.params)
		w.activate(moved, moved)
		output := s.output.Tile(t)
		if layer+1 == len(layers) {
			copy(output, held[layer].out)
			copy(output[unit*Lanes:], moved)
			continue
		}
		kernel.Sub(moved, moved, held[layer].out[unit*Lanes:][:Lanes])
		next := s.tiles[layer+1]
		kernel.Dense(next, moved, s.fanOut)
		kernel.Add(next, next, held[layer+1].pre)
		layers[layer+1].activate(next, next)
		p.finishTile(output, next, layer+2)
	}
	return s.output
}

// finishTile takes one tile through the layers from first on.
func (p *Pass) finishTile(output, values []float32, first int) {
	for i := first; i < len(p.model.layers); i++ {
		w, next := &p.model.layers[i], p.trial.tiles[i]
		kernel.Dense(next, values, w.narrow)
		w.activate(next, next)
		values = next
	}
	copy(output, values)
}

// WithInput returns the output for other rows, as many as the pass has. It needs none of the pass's values.
func (p *Pass) WithInput(input Matrix) Matrix {
	if p.trial == nil {
		p.beginTrial()
	}
	for t := range input.Tiles() {
		p.finishTile(p.trial.output.Tile(t), input.Tile(t), 0)
	}
	return p.trial.output
}

// Rotation turns the parameters a and b of two units into cos·a + sin·b and cos·b - sin·a.
type Rotation struct {
	Units    [2]int
	Sin, Cos float64
}

// WithRotation returns the output after a rotation by less than a right angle in the
// last hidden layer, which is tanh and feeds a single linear unit.
func (p *Pass) WithRotation(r Rotation) Matrix {
	s, last := p.beginTrial(), len(p.model.layers)-1
	hidden, readOut := &p.model.layers[last-1], &p.model.layers[last]
	rows := len(p.tiles) * Lanes
	output, turned := s.output.Data[:rows], s.column[:rows]
	sum := kernel.Whole(p.Output().Data)
	tangent := float32(r.Sin / r.Cos)
	for i, unit := range r.Units {
		kernel.AddScaled(turned, p.pre[last-1].Column(unit, 0), p.pre[last-1].Column(r.Units[1-i], 0), tangent)
		kernel.Tanh(turned, turned, hidden.scale*float32(r.Cos))
		kernel.AddScaled(turned, kernel.Whole(turned), p.out[last-1].Column(unit, 0), -1)
		kernel.AddScaled(output, sum, kernel.Whole(turned), readOut.scale*readOut.narrow[1+unit])
		sum, tangent = kernel.Whole(output), -tangent
	}
	return s.output
}
