package main

import (
	"fmt"
	"slices"
	"sync"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// noiseWatch stops a run without -noisy if its model is noisy. It asks for two points again, with
// other seeds: the first that has a finite value, and the answer.
type noiseWatch struct {
	model *model
	// probes is the number of those seeds. Outcomes of 0 or 1 may agree for several.
	probes int
	first  sync.Once
	// sizes are the outputs at the first point, beside which a difference may be rounding.
	sizes []float64
}

func newNoiseWatch(m *model, budget int) *noiseWatch {
	// A small budget has little to spare beside its check.
	const leastBudget, small, oneIn, most = 20, 200, 40, 20
	if m.options.Noisy || budget < leastBudget {
		return &noiseWatch{model: m}
	}
	return &noiseWatch{model: m, probes: min(max((budget-small)/oneIn, 1), most)}
}

func (w *noiseWatch) evaluate(x, y []float64) journal.Entry {
	e := w.model.evaluate(simulator.NewRequest(x, y, w.model.options.Seed))
	if e.Value != nil {
		w.first.Do(func() {
			w.sizes = e.Numbers(w.model.options.Constraints)
			w.probe(x, y, w.sizes)
		})
	}
	return e
}

// probeAnswer repeats the worst case of the objective.
func (w *noiseWatch) probeAnswer(r solver.Result) {
	known := []float64{r.Value}
	for _, e := range w.model.journal.Of(r.X) {
		if slices.Equal(e.Y, r.Y) {
			known = append(known[:1], e.Constraints...)
		}
	}
	if r.X != nil && portable.Finite(r.Value) && w.sizes != nil {
		w.probe(r.X, r.Y, known)
	}
}

func (w *noiseWatch) probe(x, y, known []float64) {
	o := w.model.options
	for k := 1; k <= w.probes && w.model.ctx.Err() == nil; k++ {
		e := w.model.evaluate(simulator.NewRequest(x, y, o.Seed+uint64(k)))
		for output, again := range e.Numbers(len(known) - 1) {
			if e.Value == nil || agree(known[output], again, w.sizes[output]) {
				continue
			}
			advice := "give -noisy, or fix the model's own seed"
			if o.program.Workers > 1 {
				advice += "; if its copies share a file, give -workers 1"
			}
			w.model.fail(unsound{fmt.Errorf("the model is noisy: at one point %s was %.7g and then %.7g; %s",
				outputName(output), known[output], again, advice)})
		}
	}
}

func outputName(output int) string {
	if output == 0 {
		return "the value"
	}
	return fmt.Sprint("constraint ", output)
}
