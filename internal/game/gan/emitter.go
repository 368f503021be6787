package gan

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// emitter turns the generator's parameters into a batch of points. It keeps the logits of the
// last full pass. A step a ⊗ v in one variable's projection adds aₖ·(v·h) to logit k,
// for the hidden values h, and that takes a tenth of the arithmetic of the projection.
type emitter struct {
	game  *game
	stale bool      // whether the batch is newer than the last full pass
	base  []float64 // the parameters of that pass, which has left its points in the game

	shifted     nn.Matrix
	change      []float64
	left, right []float32 // a with a label before each entry, and v
}

func newEmitter(g *game, x []float64) *emitter {
	return &emitter{
		game: g, stale: true, base: slices.Clone(x), shifted: nn.NewMatrix(2, g.Batch),
		change: make([]float64, metric.Levels*(g.Width+1)),
		left:   make([]float32, 2*metric.Levels), right: make([]float32, g.Width+1),
	}
}

func (e *emitter) forget() { e.stale = true }

// emit returns the generated points, which last until the next call.
func (e *emitter) emit(x []float64) nn.Matrix {
	g := e.game
	if head, ok := g.head.(*argmaxHead); ok && g.RankOne && !g.ordinal() && !e.stale {
		if variable, ok := e.factorise(x); ok {
			return e.shift(variable, head.levels[variable][:])
		}
	}
	g.generator.model.Load(x)
	if g.generator.refresh(x) {
		g.head.emit(g.fake.Input, g.generator.output)
		g.fake.Invalidate()
	}
	copy(e.base, x)
	e.stale = false
	return g.fake.Input
}

// factorise reports whether x differs from the base only by a matrix of rank one in the
// projection of one variable. If so, it sets the two factors.
func (e *emitter) factorise(x []float64) (variable int, ok bool) {
	size := len(e.change)
	first := kernel.Difference(x, e.base) - (len(x) - 2*size)
	if first < 0 || first == 2*size {
		return 0, false
	}
	variable = first / size
	start := len(x) - (2-variable)*size
	if rest := x[start+size:]; kernel.Difference(rest, e.base[start+size:]) < len(rest) {
		return 0, false
	}
	kernel.Step(e.change, x[start:], -1, e.base[start:], math.Inf(1))

	// The row with the largest change in its bias gives v, and the biases give a.
	columns, pivot := len(e.right), 0
	for at := 0; at < size; at += columns {
		if math.Abs(e.change[at]) > math.Abs(e.change[pivot]) {
			pivot = at
		}
	}
	v := e.change[pivot:][:columns]
	kernel.Narrow(e.right, v)
	const rounding = 1e-7 // about that of the logits
	tolerance := rounding * math.Abs(v[0])
	for k := range metric.Levels {
		row := e.change[k*columns:][:columns]
		a := row[0] / v[0]
		e.left[2*k+1] = float32(a)
		for j, entry := range row {
			if !(math.Abs(entry-float64(a*v[j])) <= tolerance) {
				return 0, false
			}
		}
	}
	return variable, true
}

// shift returns the points after the factors' step in one variable.
func (e *emitter) shift(variable int, levels []float32) nn.Matrix {
	generator := e.game.generator
	copy(e.shifted.Data, e.game.fake.Input.Data)
	for k, level := range levels {
		e.left[2*k] = level
	}
	for t := range e.shifted.Tiles() {
		own := group(e.shifted.Tile(t), variable, 2)
		kernel.Dense(own, generator.pass.Hidden(1).Tile(t), e.right)
		kernel.ShiftedArgmax(own, group(generator.output.Tile(t), variable, 2), e.left)
	}
	return e.shifted
}
