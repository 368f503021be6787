package main

import (
	"fmt"
	"math"
	"sync"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// noiseWatch notices a noisy model in a run without -noisy. It asks for two points
// again, with another seed: the first that has a finite value, and the answer.
type noiseWatch struct {
	model   *model
	off     bool
	first   sync.Once
	probed  string // the last request
	warning string
}

// noiseProbes is the evaluations that this takes from a budget of at least leastForProbes.
const noiseProbes, leastForProbes = 2, 20

func (w *noiseWatch) evaluate(x, y []float64) entry {
	e := w.model.evaluate(newRequest(x, y, w.model.options.Seed))
	if e.Value != nil {
		w.first.Do(func() { w.probe(x, y, *e.Value) })
	}
	return e
}

func (w *noiseWatch) probe(x, y []float64, value float64) {
	const rounding = 1e-9
	if w.off || w.warning != "" || x == nil || !portable.Finite(value) || w.model.ctx.Err() != nil {
		return
	}
	again := w.repeat(newRequest(x, y, w.model.options.Seed+1)).value()
	if math.Abs(again-value) > rounding*max(math.Abs(value), math.Abs(again)) {
		w.warning = fmt.Sprintf("the model seems noisy: one point gave %.6g and then %.6g, "+
			"so the answer may rest on luck; give -noisy", value, again)
		w.model.progress.say("the model seems noisy; consider starting again with -noisy")
	}
}

// repeat pays for a known point again, unless this very request has been recorded.
func (w *noiseWatch) repeat(r request) entry {
	m := w.model
	if w.probed == r.line() {
		return entry{}
	}
	w.probed = r.line()
	e, uncounted, found := m.journal.find(r)
	if !found {
		return m.pay(r)
	}
	if uncounted {
		m.progress.add(e)
	}
	return e
}
