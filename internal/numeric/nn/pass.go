package nn

import "github.com/dsminmax/dsminmax/internal/numeric/kernel"

// Pass is a model applied to one batch of rows. It keeps every activation.
type Pass struct {
	// Input is the batch. Call Invalidate after changing it.
	Input Matrix

	model     *Model
	pre, out  []Matrix
	tiles     [][]tile // by tile and layer
	seen      int      // the model's clock at the last Forward, or 0
	stale     []int
	back      *backward
	rectified *rectified
	trial     *trial
}

// tile is one layer's input, and its values before and after the activation.
// The last two are one slice unless a trial needs both.
type tile struct{ in, pre, out []float32 }

// NewPass applies m to input, which it keeps.
func NewPass(m *Model, input Matrix) *Pass {
	p := &Pass{Input: input, model: m, tiles: make([][]tile, input.Tiles())}
	for i, l := range m.Net {
		out := NewMatrix(l.Out, input.Rows)
		pre := out
		if i > 0 && (l.Gain != 0 || l.Activation == Tanh) {
			pre = NewMatrix(l.Out, input.Rows)
		}
		for t := range p.tiles {
			p.tiles[t] = append(p.tiles[t], tile{input.Tile(t), pre.Tile(t), out.Tile(t)})
		}
		p.pre = append(p.pre, pre)
		p.out, input = append(p.out, out), out
	}
	return p
}

// Output is the last layer's values, as of the last Forward.
func (p *Pass) Output() Matrix { return p.out[len(p.out)-1] }

// Hidden is the values of a hidden layer, as of the last Forward.
func (p *Pass) Hidden(layer int) Matrix { return p.out[layer] }

// Limit makes Forward skip the tiles that lie after so many rows. Like Invalidate, it forgets all values.
func (p *Pass) Limit(rows int) {
	p.tiles = p.tiles[:(rows+Lanes-1)/Lanes]
	p.Invalidate()
}

// Invalidate tells p that its input has changed.
func (p *Pass) Invalidate() { p.seen, p.rectified = 0, nil }

// Forward brings the output up to date, and reports whether there was work to do.
func (p *Pass) Forward() bool {
	layers, seen := p.model.layers, p.seen
	p.seen = p.model.clock
	first := 0
	for first < len(layers) && layers[first].lastChanged <= seen {
		first++
	}
	if first == len(layers) {
		return false
	}
	whole := first
	if layers[first].lastWhole <= seen {
		p.stale, whole = p.stale[:0], first+1
		for j, changed := range layers[first].changed {
			if changed > seen {
				p.stale = append(p.stale, j)
			}
		}
	}
	// One tile goes through all layers before the next, to stay in the first-level cache.
	for _, t := range p.tiles {
		if whole > first {
			layers[first].patch(&t[first], p.stale)
		}
		for i := whole; i < len(layers); i++ {
			kernel.Dense(t[i].pre, t[i].in, layers[i].narrow)
			layers[i].activate(t[i].out, t[i].pre)
		}
	}
	return true
}

// patch recomputes some units of a tile.
func (w *weights) patch(t *tile, units []int) {
	for _, j := range units {
		unit := t.pre[j*Lanes:][:Lanes]
		kernel.Dense(unit, t.in, w.narrow[j*(w.In+1):])
		w.activate(t.out[j*Lanes:][:Lanes], unit)
	}
}

func (p *Pass) source(layer int) Matrix {
	if layer == 0 {
		return p.Input
	}
	return p.out[layer-1]
}

func (w *weights) activate(out, pre []float32) {
	switch {
	case w.Activation == Tanh:
		kernel.Tanh(out, pre, w.scale)
	case w.Activation == Leaky:
		kernel.Leaky(out, pre, float32(w.Slope))
	case w.spectral != nil:
		kernel.Scale(out, pre, w.scale)
	}
}
