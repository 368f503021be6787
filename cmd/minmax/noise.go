package main

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// noiseWatch notices a noisy model in a run without -noisy. It asks for two points
// again, with another seed: the first that has a finite value, and the answer.
type noiseWatch struct {
	model   *model
	off     bool
	first   sync.Once
	warning string
}

// noiseProbes is the evaluations that this takes from a budget of at least leastForProbes.
const noiseProbes, leastForProbes = 2, 20

func (w *noiseWatch) evaluate(x, y []float64) journal.Entry {
	e := w.model.evaluate(simulator.NewRequest(x, y, w.model.options.Seed))
	if e.Value != nil {
		w.first.Do(func() { w.probe(e.Evaluation(w.model.options.Constraints)) })
	}
	return e
}

// probeAnswer repeats the worst case of the objective.
func (w *noiseWatch) probeAnswer(r solver.Result) {
	known := solver.Evaluation{X: r.X, Y: r.Y, Value: r.Value}
	for _, e := range w.model.journal.Of(r.X) {
		if slices.Equal(e.Y, r.Y) {
			known.Constraints = e.Constraints
		}
	}
	w.probe(known)
}

func (w *noiseWatch) probe(known solver.Evaluation) {
	const rounding = 1e-9
	if w.off || w.warning != "" || known.X == nil || !portable.Finite(known.Value) || w.model.ctx.Err() != nil {
		return
	}
	e := w.model.evaluate(simulator.NewRequest(known.X, known.Y, w.model.options.Seed+1))
	if e.Failed() {
		return
	}
	again := e.Evaluation(len(known.Constraints))
	compare := func(name string, first, second float64) {
		if w.warning == "" && math.Abs(second-first) > rounding*max(math.Abs(first), math.Abs(second)) {
			w.warning = fmt.Sprintf("the model seems noisy: at one point %s was %.6g and then %.6g, "+
				"so the answer may rest on luck; give -noisy", name, first, second)
			w.model.progress.Say("the model seems noisy; consider starting again with -noisy")
		}
	}
	compare("the value", known.Value, again.Value)
	for k, first := range known.Constraints {
		compare(fmt.Sprint("constraint ", k+1), first, again.Constraints[k])
	}
}
