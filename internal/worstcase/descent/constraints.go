package descent

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/minimax"
)

// spoiler returns the output whose planes were most wrong about a trial, in their share of its merit.
func (e *Exchange) spoiler(trial *archive.Design, proposal minimax.Solution) (output int) {
	most := trial.Value() - proposal.Value
	for k := 1; k < len(trial.Worst); k++ {
		if excess := e.price * (trial.Worst[k].Value/e.scale.Spreads[k] - proposal.Violation); excess > most {
			output, most = k, excess
		}
	}
	return output
}

// learnCurvatures notes how far each constraint has ended above its planes, for the square of the step.
func (e *Exchange) learnCurvatures(trial *archive.Design, proposal minimax.Solution) {
	for k := 1; k < len(trial.Worst); k++ {
		planned := math.Inf(-1)
		for _, c := range e.cuts {
			if c.output == k {
				planned = max(planned, e.plane(c).At(proposal.Step)-e.margins[k])
			}
		}
		if miss := trial.Worst[k].Value/e.scale.Spreads[k] - planned; portable.Finite(miss) {
			e.curvatures[k] = max(miss/portable.Dot(proposal.Step, proposal.Step), 0)
		}
	}
}

// aimInside corrects a step for the curvatures of the constraints, so that the designs on the
// way are feasible even where a constraint curves.
func (e *Exchange) aimInside(proposal minimax.Solution) (minimax.Solution, bool) {
	const caution, tries = 1.2, 4
	ok := true
	for try := 0; try < tries && e.archive.Outputs() > 1 && ok; try++ {
		promised := e.Expected
		for k, curvature := range e.curvatures {
			e.margins[k] = leastMargin + float64(caution*curvature*portable.Dot(proposal.Step, proposal.Step))
		}
		corrected, solved := e.solve()
		if solved && e.Expected > promised/finer {
			return corrected, true
		}
		e.quadratic.shorten(proposal.Step, promised) // the curvatures would eat the gain
		e.clearMargins()
		proposal, ok = e.solve()
	}
	return proposal, ok
}

func (e *Exchange) clearMargins() {
	e.margins = slices.Repeat([]float64{leastMargin}, e.archive.Outputs())
}
