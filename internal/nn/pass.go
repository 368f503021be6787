package nn

import "github.com/dsminmax/dsminmax/internal/kernel"

// Pass is a model applied to one batch of rows. It keeps every activation.
type Pass struct {
	// Input is the batch. Call Invalidate after changing it.
	Input Matrix

	model    *Model
	pre, out []Matrix // before and after each activation; the same matrix unless normalised
	seen     int      // the model's clock at the last Forward, or 0
	stale    []int
	back     *backward
}

// NewPass applies m to input, which it keeps.
func NewPass(m *Model, input Matrix) *Pass {
	p := &Pass{Input: input, model: m}
	for _, l := range m.Net {
		out := NewMatrix(l.Out, input.Rows)
		pre := out
		if l.Gain != 0 {
			pre = NewMatrix(l.Out, input.Rows)
		}
		p.pre, p.out = append(p.pre, pre), append(p.out, out)
	}
	return p
}

// Output is the last layer's values, as of the last Forward.
func (p *Pass) Output() Matrix { return p.out[len(p.out)-1] }

// Invalidate tells p that its input has changed.
func (p *Pass) Invalidate() { p.seen = 0 }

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
	for t := range p.Input.Tiles() {
		if whole > first {
			p.patch(first, t)
		}
		for i := whole; i < len(layers); i++ {
			pre := p.pre[i].Tile(t)
			kernel.Dense(pre, p.source(i).Tile(t), layers[i].narrow)
			layers[i].activate(p.out[i].Tile(t), pre)
		}
	}
	return true
}

// patch recomputes the stale units of layer i in tile t.
func (p *Pass) patch(i, t int) {
	w, pre := &p.model.layers[i], p.pre[i].Tile(t)
	for _, j := range p.stale {
		unit := pre[j*Lanes:][:Lanes]
		kernel.Dense(unit, p.source(i).Tile(t), w.narrow[j*(w.In+1):])
		if w.spectral == nil {
			w.activate(unit, unit)
		}
	}
	if w.spectral != nil { // the scale has changed for every unit
		w.activate(p.out[i].Tile(t), pre)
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
