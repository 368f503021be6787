package main

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// This file asks the model a few questions beside the search. They come on top of the budget, and no journal has them.

// unsound is an error that leaves no design worth showing.
type unsound struct{ error }

// agree reports whether two outputs differ at most by the rounding of a simulation, beside a typical one.
func agree(a, b, typical float64) bool {
	const rounding = 1e-7
	near := math.Abs(a-b) <= rounding*max(math.Abs(a), math.Abs(b), math.Abs(typical))
	return a == b || near && portable.Finite(a-b)
}

// askAside returns the outputs for a request, or nil if it fails.
func (m *model) askAside(r simulator.Request) []float64 {
	reply, err := m.pool.Ask(m.ctx, r)
	if err != nil || journal.NewEntry(r, reply).Failed() {
		return nil
	}
	return journal.NewEntry(r, reply).Numbers(m.options.Constraints)
}

// checkJournal repeats some of a journal's evaluations, and refuses it if the model has changed.
func (m *model) checkJournal() error {
	const mostRepeats = 10
	if m.options.Noisy {
		return m.checkNoisyJournal(m.journal.Sample(mostRepeats / 2))
	}
	sample := m.journal.Sample(mostRepeats)
	for _, e := range sample {
		was, typical := e.Numbers(m.options.Constraints), sample[len(sample)/2].Numbers(m.options.Constraints)
		for output, is := range m.askAside(e.Request) {
			if !agree(was[output], is, typical[output]) {
				return m.anotherModel(e, output, is)
			}
		}
	}
	return nil
}

// checkNoisyJournal asks for each entry twice, since a model may ignore the seed. A change must stand out of that
// scatter.
func (m *model) checkNoisyJournal(sample []journal.Entry) error {
	const significant = 10 // times the largest scatter
	scatter := make([]float64, 1+m.options.Constraints)
	fresh := make([][]float64, len(sample))
	for i, e := range sample {
		fresh[i] = m.askAside(e.Request)
		for output, again := range m.askAside(e.Request) {
			if fresh[i] != nil {
				scatter[output] = max(scatter[output], math.Abs(again-fresh[i][output]))
			}
		}
	}
	for i, e := range sample {
		was := e.Numbers(m.options.Constraints)
		for output, is := range fresh[i] {
			if !agree(was[output], is, 0) && math.Abs(is-was[output]) > significant*scatter[output] {
				return m.anotherModel(e, output, is)
			}
		}
	}
	return nil
}

func (m *model) anotherModel(e journal.Entry, output int, now float64) error {
	return unsound{fmt.Errorf("the journal %s is of another model: at %s, %s was %.7g and is now %.7g; "+
		"restore the model, or name another file", m.options.journal, datafile.Clip(e.Point()), outputName(output),
		e.Numbers(m.options.Constraints)[output], now)}
}

// checkWorkers makes the calls of -once take turns if they disturb each other, as through a file of a fixed name.
// It asks for a few points at once, and then for each alone.
func (m *model) checkWorkers() {
	const mostPoints = 3
	o := m.options
	if !o.Once || o.program.Workers == 1 {
		return
	}
	random := rng.New(rng.Derive(o.Seed, "workers"))
	requests := make([]simulator.Request, min(o.program.Workers, mostPoints))
	together := make([][]float64, len(requests))
	var group sync.WaitGroup
	for i := range requests {
		y := o.y.Draw(random)
		if o.cases.Rows != nil {
			y = append(y, o.cases.Rows[i%len(o.cases.Rows)]...)
		}
		requests[i] = simulator.NewRequest(o.x.Draw(random), y, o.Seed)
		group.Go(func() { together[i] = m.askAside(requests[i]) })
	}
	group.Wait()
	same := func(a, b []float64) bool {
		return slices.EqualFunc(a, b, func(v, w float64) bool { return agree(v, w, 0) })
	}
	for i, r := range requests {
		if alone := m.askAside(r); !same(alone, together[i]) && same(alone, m.askAside(r)) {
			m.progress.Say("the calls disturb each other, probably through a file in the shared folder, so they " +
				"now take turns; to use all workers, give each call files of its own, as -template does")
			m.pool.KeepOne()
			return
		}
	}
}
