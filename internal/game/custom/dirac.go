package custom

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

var withinTwo = solver.Bounds{Lower: []float64{-2}, Upper: []float64{2}}

// dirac is the Dirac-GAN of Mescheder, Geiger and Nowozin (2018), whose equilibrium is at 0.
var dirac = Definition{
	X:     methods.Player{Start: []float64{1}, Bounds: withinTwo},
	Y:     methods.Player{Start: []float64{1}, Bounds: withinTwo},
	F:     func(x, y []float64, _ uint32) float64 { return -portable.Log(1 + portable.Exp(-x[0]*y[0])) },
	GradX: func(grad, x, y []float64, _ uint32) { grad[0] = y[0] / (1 + portable.Exp(x[0]*y[0])) },
	GradY: func(grad, x, y []float64, _ uint32) { grad[0] = x[0] / (1 + portable.Exp(x[0]*y[0])) },
	Score: func(x, y []float64) float64 { return math.Abs(x[0]) + math.Abs(y[0]) },
}
