package nn

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// spectral estimates a layer's largest singular value as ‖Wv‖, where the unit
// vector v follows W by power iteration (Miyato et al., ICLR 2018).
type spectral struct {
	v, wv []float64
}

func newSpectral(l Layer, params []float64) *spectral {
	s := &spectral{v: make([]float64, l.In), wv: make([]float64, l.Out)}
	rng.New(0).Direction(s.v)
	s.project(0, l.Out, params)
	for range 100 {
		s.iterate(params)
	}
	return s
}

// row returns the weights of unit j, without its bias.
func (s *spectral) row(params []float64, j int) []float64 {
	return params[j*(len(s.v)+1)+1:][:len(s.v)]
}

// project updates Wv for the units from to end-1.
func (s *spectral) project(from, end int, params []float64) {
	for j := from; j < end; j++ {
		s.wv[j] = portable.Dot(s.row(params, j), s.v)
	}
}

func (s *spectral) norm() float64 { return math.Max(portable.Norm(s.wv), 1e-12) }

func (s *spectral) iterate(params []float64) {
	if portable.Norm(s.wv) == 0 {
		return
	}
	clear(s.v)
	for j, u := range s.wv {
		portable.AddScaled(s.v, u, s.row(params, j))
	}
	portable.Scale(s.v, 1/portable.Norm(s.v))
	s.project(0, len(s.wv), params)
}

// backwardNorm turns grad, the gradient in the narrow parameters at a fixed scale, into that in the
// layer's own. The loss depends on the divided parameters over ‖Wv‖, and ∂‖Wv‖/∂W = Wv·vᵀ/‖Wv‖.
func (w *weights) backwardNorm(grad []float64) {
	s := w.spectral
	divided := portable.Dot(grad, w.wide)
	factor := w.biasFactor()
	for at := 0; at < len(grad); at += w.In + 1 {
		divided -= float64(grad[at] * w.wide[at])
		grad[at] *= factor
	}
	k := -divided / portable.Square(s.norm())
	for j, u := range s.wv {
		portable.AddScaled(s.row(grad, j), k*u, s.v)
	}
}
