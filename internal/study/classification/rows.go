package classification

import (
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/results"
)

// The columns of a run's own row, and of its curve.
var (
	Columns = []string{
		"status", "error", "error_positive", "error_negative", "train_error", "least_p", "epochs", "evaluations",
	}
	GameColumns = []string{
		"objective", "gradient_theta", "gradient_p", "negative_p", "distance_p", "one_class", "settled", "cost",
	}
	CurveColumns     = []string{"epoch", "evaluations", "error"}
	GameCurveColumns = []string{"objective", "cost"}
)

// Row returns the cells of Columns and GameColumns.
func Row(o classifier.Outcome) []string {
	return []string{
		harness.Status(o.Diverged), results.Number(o.Test.All), results.Number(o.Test.Positive),
		results.Number(o.Test.Negative),
		results.Number(o.Train.All), results.Number(o.LeastP), results.Int(o.Epochs), results.Int(o.Evaluations),
		results.Number(o.Objective), results.Short(o.GradientTheta), results.Short(o.GradientP),
		results.Short(o.NegativeP), results.Short(o.DistanceP),
		results.Bit(o.OneClass), results.Number(o.Settled()), results.Int(o.Cost),
	}
}

// CurveRows returns the cells of CurveColumns and GameCurveColumns for the last
// point, and for every so many before it.
func CurveRows(o classifier.Outcome, every int) (rows [][]string) {
	for i, p := range o.Curve {
		if (len(o.Curve)-1-i)%every == 0 {
			rows = append(rows,
				[]string{
					results.Int(p.Epoch), results.Int(p.Evaluations), results.Short(p.Error),
					results.Short(p.Objective), results.Int(p.Cost),
				})
		}
	}
	return rows
}
