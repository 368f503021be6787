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
	wide []float64 // the parameters as loaded
	// The layer computes activation(scale·(Wx + b)) from narrow. So where the
	// normalisation spares the biases, narrow holds them times the norm.
	narrow   []float32
	scale    float32
	spectral *spectral

	changed     []int // when each unit last changed
	lastChanged int   // when any unit or the scale did
	lastWhole   int   // when the scale or most of the units did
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

// Load sets the parameters, and finds out which units they change.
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
		w.narrowUnit(w.narrow[j*size:], unit)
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
		w.narrowBiases()
	}
	w.lastWhole = now
	w.rescale(now)
}

func (w *weights) rescale(now int) {
	w.lastChanged = now
	if w.spectral != nil {
		w.normalise(now)
	}
}

// normalise lets the scale follow the estimate of the spectral norm.
func (w *weights) normalise(now int) {
	if scale := float32(w.Gain / w.spectral.norm()); scale != w.scale {
		w.scale, w.lastChanged, w.lastWhole = scale, now, now
		w.narrowBiases()
	}
}

// biasFactor is what a bias is multiplied by on its way into narrow.
func (w *weights) biasFactor() float64 {
	if w.spectral == nil {
		return 1
	}
	return w.Gain / float64(w.scale)
}

func (w *weights) narrowBiases() {
	factor := w.biasFactor()
	for at := 0; at < len(w.wide); at += w.In + 1 {
		w.narrow[at] = float32(factor * w.wide[at])
	}
}

func (w *weights) narrowUnit(dst []float32, unit []float64) {
	kernel.Narrow(dst, unit)
	dst[0] = float32(w.biasFactor() * unit[0])
}

// PowerIterate improves the estimate of each normalised layer's spectral norm
// by one step of power iteration. Between calls, the model is a fixed function
// of its parameters.
func (m *Model) PowerIterate() {
	m.clock++
	for i := range m.layers {
		if w := &m.layers[i]; w.spectral != nil {
			w.spectral.iterate(w.wide)
			w.normalise(m.clock)
		}
	}
}

// SingularVector returns the unit vector v by which a normalised layer estimates its norm as ‖Wv‖.
// The caller must not change it.
func (m *Model) SingularVector(layer int) []float64 { return m.layers[layer].spectral.v }

// LastChange returns a positive number that grows whenever the model becomes another function.
func (m *Model) LastChange() (last int) {
	for i := range m.layers {
		last = max(last, m.layers[i].lastChanged)
	}
	return last
}
