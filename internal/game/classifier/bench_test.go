package classifier

import (
	"testing"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// paperGame is on the paper's table, with unscaled features and an exact loss.
func paperGame() Game {
	return Game{
		Examples: data.BreastCancer(), Training: Training{Folds: 10, Hidden: 50}, Lambda: 0.05,
		Configuration: Configuration{Slope: 0.01}, Limit: methods.Limit{Epochs: 1},
	}
}

func firstFold(tb testing.TB) Task {
	k, err := paperGame().Task(0, 0, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return k
}

func BenchmarkFold(b *testing.B) {
	k := firstFold(b)
	k.Configuration, k.Lambda = Clamped, 100 // as in Figure 1
	for name, settings := range map[string]methods.Solver{
		"ds": methods.Named("ds").Candidates(Game{}.Traits())[0], "gda": methods.PlainGDA(0.0005),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				k.Epochs = map[string]int{"ds": 2000, "gda": 10_000}[name]
				o, err := k.Solve(b.Context(), settings)
				if err != nil || o.Diverged {
					b.Fatal(err, o.Diverged)
				}
				b.ReportMetric(float64(o.Evaluations), "evaluations")
			}
		})
	}
}

// BenchmarkNumerics compares the time of a run under the two losses, with everything else alike.
func BenchmarkNumerics(b *testing.B) {
	for name, loss := range map[string]nn.Numerics{"exact": Standardized.Loss, "clamped": nn.Clamped} {
		k := firstFold(b)
		k.Configuration.Loss, k.Epochs = loss, 300
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				o, err := k.Solve(b.Context(), methods.Named("ds").Candidates(Game{}.Traits())[0])
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(o.Evaluations), "evaluations")
			}
		})
	}
}
