package classifier

import (
	"testing"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// firstFold returns the first fold of the paper's table, under the raw protocol.
func firstFold(tb testing.TB) Task {
	split, err := PaperTraining().Split(data.BreastCancer(), 0)
	if err != nil {
		tb.Fatal(err)
	}
	return split.Task(Raw(), 0.05, 0, 0, nil)
}

func BenchmarkFold(b *testing.B) {
	k := firstFold(b)
	k.Protocol, k.Lambda = Clamped(), Clamped().Middle() // as in Figure 1
	for name, settings := range map[string]methods.Solver{
		"ds": methods.Named("ds").Candidates(Traits)[0], "gda": methods.PlainGDA(0.0005),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				o, err := Train(b.Context(), k, k.LimitOf(methods.Named(name)), settings)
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
	for name, loss := range map[string]nn.Numerics{"exact": Standardized().Loss, "clamped": nn.Clamped} {
		k := firstFold(b)
		k.Protocol.Loss = loss
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				o, err := Train(b.Context(), k, Limit{Epochs: 300}, methods.Named("ds").Candidates(Traits)[0])
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(o.Evaluations), "evaluations")
			}
		})
	}
}
