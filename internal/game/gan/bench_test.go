package gan

import "testing"

func BenchmarkRing(b *testing.B) {
	for b.Loop() {
		result, err := Train(b.Context(), Tuned(Aided, "ring", "ds"), Watch{Samples: 10_000}, 0)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(result.Last().Evaluations), "evaluations")
	}
}
