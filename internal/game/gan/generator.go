package gan

import (
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// generator is the generator's network on one latent batch, up to its logits.
type generator struct {
	Setup
	model *nn.Model
	pass  *nn.Pass
	// output is the coordinates, or the logits.
	output nn.Matrix

	// With an ordinal projection, toLogits and its transpose toReadOut are dense layers.
	points              [][2]float64
	toLogits, toReadOut []float32
	sharpnessAt         float64 // the parameter that they were made for
	dReadOut            nn.Matrix
}

func newGenerator(s Setup, x []float64, rows int) *generator {
	g := &generator{Setup: s, model: nn.NewModel(s.generator(), x)}
	if s.ordinal() {
		g.points = s.points()
		g.toLogits = make([]float32, 3*len(g.points))
		g.toReadOut = make([]float32, 2*(len(g.points)+1))
		g.project(s.Ordinal)
	}
	g.resize(rows)
	return g
}

func (g *generator) resize(rows int) {
	g.pass = nn.NewPass(g.model, nn.NewMatrix(2, rows))
	g.output = g.pass.Output()
	if g.ordinal() {
		g.output = nn.NewMatrix(len(g.points), rows)
		g.dReadOut = nn.NewMatrix(2, rows)
	}
}

// project sets logit k to S·(2vₖ·u - ‖vₖ‖²), which is largest for the level nearest to u.
func (g *generator) project(sharpness float64) {
	for k, v := range g.points {
		across, up := float32(2*sharpness*v[0]), float32(2*sharpness*v[1])
		g.toLogits[3*k] = float32(-sharpness * (portable.Square(v[0]) + portable.Square(v[1])))
		g.toLogits[3*k+1] = across
		g.toLogits[3*k+2] = up
		g.toReadOut[1+k], g.toReadOut[len(g.points)+2+k] = across, up
	}
}

// grow sets the scale of the hidden layers, for the time after some epochs.
func (g *generator) grow(epochs int) {
	for layer, growth := range g.Growth {
		g.model.Scale(layer, portable.Exp(growth*float64(epochs)/float64(g.Epochs)))
	}
}

// forward computes the output for the parameters x.
func (g *generator) forward(x []float64) {
	g.model.Load(x)
	g.refresh(x)
}

// refresh brings the output up to date once x is loaded, and reports whether it has changed.
func (g *generator) refresh(x []float64) bool {
	changed := g.pass.Forward()
	if at := x[len(x)-1]; g.sharpens() && at != g.sharpnessAt {
		g.project(g.sharpness(x))
		g.sharpnessAt, changed = at, true
	}
	for t := 0; changed && g.ordinal() && t < g.output.Tiles(); t++ {
		kernel.Dense(g.output.Tile(t), g.pass.Output().Tile(t), g.toLogits)
	}
	return changed
}

// backward carries a gradient at the output back to the parameters.
func (g *generator) backward(grad []float64, dOutput nn.Matrix) {
	if !g.ordinal() {
		g.pass.Backward(grad, dOutput)
		return
	}
	for t := range dOutput.Tiles() {
		kernel.Dense(g.dReadOut.Tile(t), dOutput.Tile(t), g.toReadOut)
	}
	g.pass.Backward(grad, g.dReadOut)
	if g.sharpens() { // the logits are proportional to S
		grad[len(grad)-1] = float64(kernel.Dot(dOutput.Data, g.output.Data))
	}
}
