package nn

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
)

// chunk is the number of tiles whose gradient is summed in float32. Chunks are
// added in float64.
const chunk = 8

// backward is the scratch space of back-propagation.
type backward struct {
	delta      []Matrix    // the gradient at each layer, for one chunk
	transposed [][]float32 // each layer's Wᵀ, with zero biases
	ones, sums []float32
	scratch    []float32
}

func newBackward(net Net) *backward {
	b := &backward{ones: slices.Repeat([]float32{1}, chunk*Lanes)}
	most := 0
	for _, l := range net {
		b.delta = append(b.delta, NewMatrix(l.Out, chunk*Lanes))
		b.transposed = append(b.transposed, make([]float32, l.In*(l.Out+1)))
		most = max(most, l.Size())
	}
	b.sums = make([]float32, most)
	b.scratch = kernel.Make(kernel.OuterScratch(most, 1))
	return b
}

// Backward takes dOut, the gradient of a loss with respect to the output of the
// last Forward, and sets grad to the gradient with respect to the parameters.
// Padding rows of dOut must be zero.
func (p *Pass) Backward(grad []float64, dOut Matrix) {
	clear(grad)
	if suitsRectified(p.model.Net) {
		p.backwardRectified(grad, dOut)
		return
	}
	p.propagate(grad, Matrix{}, dOut)
	for i := range p.model.layers {
		if w := &p.model.layers[i]; w.spectral != nil {
			w.backwardNorm(p.model.Net.Part(grad, i))
		}
	}
}

// BackwardLast is like Backward for the last layer alone, which must be linear. The rest of grad is zero.
func (p *Pass) BackwardLast(grad []float64, dOut Matrix) {
	clear(grad)
	net := p.model.Net
	last := len(net) - 1
	for from := 0; from < dOut.Tiles(); from += chunk {
		end := min(from+chunk, dOut.Tiles())
		p.scratch().accumulate(net.Part(grad, last), net[last], dOut.span(from, end), p.source(last).span(from, end))
	}
}

// BackwardInput is like Backward for the gradient with respect to the input.
func (p *Pass) BackwardInput(dIn, dOut Matrix) { p.propagate(nil, dIn, dOut) }

func (p *Pass) scratch() *backward {
	if p.back == nil {
		p.back = newBackward(p.model.Net)
	}
	return p.back
}

func (p *Pass) propagate(grad []float64, dIn, dOut Matrix) {
	b, layers := p.scratch(), p.model.layers
	for i := range layers {
		if i > 0 || grad == nil {
			layers[i].transpose(b.transposed[i])
		}
	}
	for from := 0; from < dOut.Tiles(); from += chunk {
		tiles := min(chunk, dOut.Tiles()-from)
		for t := range tiles {
			incoming := dOut.Tile(from + t)
			for i := len(layers) - 1; i >= 0; i-- {
				delta := b.delta[i].Tile(t)
				layers[i].deactivate(delta, incoming, p.tiles[from+t][i].out)
				if i > 0 {
					incoming = b.delta[i-1].Tile(t)
					kernel.Dense(incoming, delta, b.transposed[i])
				} else if grad == nil {
					kernel.Dense(dIn.Tile(from+t), delta, b.transposed[0])
				}
			}
		}
		for i := 0; i < len(layers) && grad != nil; i++ {
			b.accumulate(p.model.Net.Part(grad, i), layers[i].Layer, b.delta[i].span(0, tiles),
				p.source(i).span(from, from+tiles))
		}
	}
}

// accumulate adds one chunk's share to the gradient of a layer.
func (b *backward) accumulate(grad []float64, l Layer, delta, input []float32) {
	biases, weights := b.sums[:l.Out], b.sums[l.Out:]
	kernel.Outer(biases, delta, b.ones, l.Out, 1, b.scratch)
	kernel.Outer(weights, delta, input, l.Out, l.In, b.scratch)
	for j, bias := range biases {
		unit := grad[j*(l.In+1):][:l.In+1]
		unit[0] += float64(bias)
		for k, sum := range weights[j*l.In:][:l.In] {
			unit[k+1] += float64(sum)
		}
	}
}

func (w *weights) transpose(dst []float32) {
	for j := range w.Out {
		for k, weight := range w.narrow[j*(w.In+1)+1:][:w.In] {
			dst[k*(w.Out+1)+j+1] = weight
		}
	}
}

// deactivate carries a gradient back through the activation and the scale.
func (w *weights) deactivate(dst, grad, out []float32) {
	switch w.Activation {
	case Tanh:
		kernel.TanhBack(dst, grad, out, w.scale)
	case Leaky:
		kernel.LeakyBack(dst, grad, out, float32(w.Slope))
	default:
		kernel.Scale(dst, grad, w.scale)
	}
}
