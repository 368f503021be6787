package main

import (
	"testing"

	"github.com/dsminmax/dsminmax/data"
)

// firstFold returns the task of the first fold of the paper's table, under the raw protocol.
func firstFold(tb testing.TB, method string) task {
	s, examples := defaults(), data.BreastCancer()
	folds, err := examples.Folds(s.Folds, 0)
	if err != nil {
		tb.Fatal(err)
	}
	return s.newTask(trial{protocol: s.Protocols[0], method: method, lambda: 0.05, rate: 0.01}, examples, folds, 0)
}

func BenchmarkFold(b *testing.B) {
	for _, name := range []string{"ds", "gda"} {
		b.Run(name, func(b *testing.B) {
			k := firstFold(b, name)
			for b.Loop() {
				o, err := methods[name].train(b.Context(), k)
				if err != nil || o.diverged {
					b.Fatal(err, o.diverged)
				}
				b.ReportMetric(float64(o.evaluations), "evaluations")
			}
		})
	}
}
