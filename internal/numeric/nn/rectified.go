package nn

import (
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
)

// rectified is the backward pass of a network with one hidden layer of leaky
// rectifiers and one output. With δ the gradient at the output and v the output's
// weights, the gradient of hidden unit j is
//
//	vⱼ·(slope·Σ δᵢxᵢ + (1 - slope)·Σ δᵢxᵢ over the rows i on which j is positive),
//
// and kernel.Selection finds those sums with additions alone.
type rectified struct {
	selection *kernel.Selection
	// rows holds the input, with a 1 for the bias before each row, in strips of
	// kernel.Width columns.
	rows [][]float32
	sums [][]float32 // for each strip
}

// suitsRectified reports whether a network has that shape, with enough inputs for it to pay.
func suitsRectified(net Net) bool {
	return len(net) == 2 && net[0].Activation == Leaky && net[0].In >= 12 && net[1].Out == 1 &&
		net[1].Activation == Linear && net[1].Gain == 0
}

func newRectified(input Matrix, hidden int) *rectified {
	r := &rectified{selection: kernel.NewSelection(hidden)}
	for first := 0; first <= input.Units; first += kernel.Width {
		strip := kernel.Make(input.Tiles() * Lanes * kernel.Width)
		for row := range input.Rows {
			for c := first; c < min(first+kernel.Width, input.Units+1); c++ {
				strip[row*kernel.Width+c-first] = 1
				if c > 0 {
					strip[row*kernel.Width+c-first] = input.At(row, c-1)
				}
			}
		}
		r.rows, r.sums = append(r.rows, strip), append(r.sums, kernel.Make(r.selection.Sums()*kernel.Width))
	}
	return r
}

func (p *Pass) backwardRectified(grad []float64, dOut Matrix) {
	hidden, output := &p.model.layers[0], &p.model.layers[1]
	if p.rectified == nil {
		p.rectified = newRectified(p.Input, hidden.Out)
	}
	r := p.rectified
	for from := 0; from < dOut.Tiles(); from += chunk {
		end := min(from+chunk, dOut.Tiles())
		for t := from; t < end; t++ {
			r.selection.Select(p.tiles[t][0].out)
			for i, strip := range r.rows {
				r.selection.Add(r.sums[i], strip[t*Lanes*kernel.Width:], dOut.Tile(t))
			}
		}
		r.flush(grad, hidden.Layer, output.narrow[1:])
		p.scratch().accumulate(grad[hidden.Size():], output.Layer, dOut.span(from, end), p.out[0].span(from, end))
	}
}

// flush adds one chunk's sums to the gradient, and clears them.
func (r *rectified) flush(grad []float64, l Layer, v []float32) {
	var always [kernel.Width]float64
	for i, sums := range r.sums {
		columns := min(kernel.Width, l.In+1-i*kernel.Width)
		for c, total := range sums[l.Out*kernel.Width:][:columns] {
			always[c] = float64(l.Slope * float64(total))
		}
		for j := range l.Out {
			unit := grad[j*(l.In+1)+i*kernel.Width:][:columns]
			own := sums[j*kernel.Width:][:columns]
			weight := float64(v[j])
			rest := 1 - l.Slope
			for c, a := range always[:columns] {
				unit[c] += float64(weight * (a + float64(rest*float64(own[c]))))
			}
		}
		clear(sums)
	}
}
