package nn

import "github.com/dsminmax/dsminmax/internal/numeric/kernel"

// Model is a network with its current parameters. It notes when each unit last
// changed, so that any number of passes can tell what is stale.
type Model struct {
	Net    Net
	layers []weights
	clock  int
}

// weights is one layer of a Model.
type weights struct {
	Layer
	wide     []float64 // the parameters as loaded
	narrow   []float32
	scale    float32 // s in the layer's formula
	spectral *spectral
	held     bool // whether only PowerIterate changes the scale

	changed     []int // when each unit last changed
	lastChanged int   // when any unit or the scale did
	lastScaled  int   // when the scale of a normalised layer did
	lastWhole   int   // when most of the units did
}

// NewModel returns net with the given parameters.
func NewModel(net Net, params []float64) *Model {
	m := &Model{Net: net}
	for i, l := range net {
		w := weights{
			Layer: l, wide: make([]float64, l.Size()), narrow: make([]float32, l.Size()), scale: 1,
			changed: make([]int, l.Out),
		}
		if l.Gain != 0 {
			w.spectral = newSpectral(l, net.Part(params, i))
		}
		m.layers = append(m.layers, w)
	}
	m.Reload(params)
	return m
}

// Load sets the parameters, and finds out which units they change. Values past the network's own are ignored.
func (m *Model) Load(params []float64) { m.LoadWithin(params, 0, len(params)) }

// LoadWithin is Load for parameters that can have changed only from start up to end.
func (m *Model) LoadWithin(params []float64, start, end int) {
	m.clock++
	offset := 0
	for i := range m.layers {
		w := &m.layers[i]
		part := params[offset:][:len(w.wide)]
		from, to := max(start-offset, 0), min(end-offset, len(part))
		if from < to {
			w.load(part, from, to, m.clock)
		}
		offset += len(part)
	}
}

// Reload sets the parameters and treats every one as changed.
func (m *Model) Reload(params []float64) {
	m.clock++
	for i := range m.layers {
		m.layers[i].loadWhole(m.Net.Part(params, i), m.clock)
	}
}

// fewUnits is the most changed units that are worth handling one by one.
const fewUnits = 4

// load takes the units whose parameters differ between the indices from and to.
func (w *weights) load(part []float64, from, to, now int) {
	size, count := w.In+1, 0
	for from < to {
		from += kernel.Difference(part[from:to], w.wide[from:to])
		if from == to {
			break
		}
		count++
		if count > fewUnits {
			w.loadWhole(part, now)
			return
		}
		j := from / size
		unit := part[j*size:][:size]
		copy(w.wide[j*size:], unit)
		kernel.Narrow(w.narrow[j*size:], unit)
		w.changed[j] = now
		if w.spectral != nil {
			w.spectral.project(j, j+1, w.wide)
		}
		from = (j + 1) * size
	}
	if count > 0 {
		w.rescale(now)
	}
}

func (w *weights) loadWhole(part []float64, now int) {
	copy(w.wide, part)
	kernel.Narrow(w.narrow, part)
	if w.spectral != nil {
		w.spectral.project(0, w.Out, w.wide)
	}
	w.lastWhole = now
	w.rescale(now)
}

func (w *weights) rescale(now int) {
	w.lastChanged = now
	if w.spectral != nil && !w.held {
		w.scale = float32(w.Gain / w.spectral.norm())
		w.lastScaled = now
	}
}

// Scale sets s in the formula of a tanh layer that is not normalised.
func (m *Model) Scale(layer int, s float64) {
	if w := &m.layers[layer]; w.scale != float32(s) {
		m.clock++
		w.scale, w.lastChanged, w.lastWhole = float32(s), m.clock, m.clock
	}
}

// HoldNorms keeps the scale of each normalised layer fixed from one PowerIterate
// to the next. A change to one unit then leaves the other units' values as they are.
func (m *Model) HoldNorms() {
	for i := range m.layers {
		m.layers[i].held = true
	}
}

// PowerIterate improves the estimate of each normalised layer's spectral norm
// by one step of power iteration. Between calls, the model is a fixed function
// of its parameters.
func (m *Model) PowerIterate() {
	m.clock++
	for i := range m.layers {
		if w := &m.layers[i]; w.spectral != nil {
			w.spectral.iterate(w.wide)
			w.scale = float32(w.Gain / w.spectral.norm())
			w.lastChanged = m.clock
			w.lastScaled = m.clock
		}
	}
}
