package plot

import (
	"fmt"
	"testing"

	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/solver"
)

func TestTheBestSoFarCountsOnlyFeasibleDesigns(t *testing.T) {
	panel := Figure{Trace: []solver.State{
		{Value: 1, Evaluations: 5, Infeasible: true}, {Value: 4, Evaluations: 10}, {Value: 3, Evaluations: 20},
	}}.progressPanel()
	best, infeasible := panel.Marks[0].(chart.Line), panel.Marks[1].(chart.Line)
	if got := fmt.Sprint(best.X, best.Y, infeasible.X); got != "[10 20 20] [4 4 3] [5]" {
		t.Errorf("got %s", got)
	}
}
