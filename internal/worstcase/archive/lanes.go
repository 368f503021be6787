package archive

import (
	"iter"
	"slices"
)

// A lane is a task that runs until it needs a new value, and then waits while others
// run. Their points make one batch, which workers can share. Only one lane runs at a
// time, in a fixed order, so the result does not depend on the workers.

// Lanes gathers the points of a batch.
type Lanes struct {
	budget *Budget
	record func(*Entry) // takes each entry that has been made

	queue  []*Entry    // what the running lane, and those beside it, have asked for
	pause  func() bool // suspends the running lane, or is nil outside all lanes
	closed bool        // whether the running lane is being ended

	size  int // of a batch, or a multiple of it
	spare []*spareLane
}

// spareLane is a task that gets only the places that would stay empty in a batch.
type spareLane struct {
	lane
	queue []*Entry
}

type lane struct {
	resume func() (struct{}, bool)
	stop   func()
}

func (ls *Lanes) enqueue(e *Entry) {
	e.waiting = true
	ls.queue = append(ls.queue, e)
}

// wait returns once the queue has been evaluated, or refused.
func (ls *Lanes) wait() {
	switch {
	case ls.closed:
		ls.queue = ls.queue[:0]
	case ls.pause == nil:
		ls.flush()
	case !ls.pause():
		ls.closed, ls.budget.refused = true, true
	}
}

func (ls *Lanes) newLane(task func()) lane {
	resume, stop := iter.Pull(func(yield func(struct{}) bool) {
		var pause func() bool
		pause = func() bool {
			going := yield(struct{}{})
			ls.pause = pause
			return going
		}
		ls.pause = pause
		task()
	})
	return lane{resume, stop}
}

// advance runs a lane until it waits, and reports whether it has more to do.
func (ls *Lanes) advance(l lane) bool {
	outer := ls.pause
	_, going := l.resume()
	ls.pause = outer
	return going
}

// Together does task(0) to task(n-1) in lanes, so that they share their batches.
func (ls *Lanes) Together(n int, task func(i int)) {
	if n <= 1 {
		for i := range n {
			task(i)
		}
		return
	}
	running := make([]lane, n)
	for i := range running {
		running[i] = ls.newLane(func() { task(i) })
	}
	for {
		running = slices.DeleteFunc(running, func(l lane) bool { return !ls.advance(l) })
		if len(running) == 0 {
			return
		}
		ls.wait()
	}
}

// Fill makes each batch up to a multiple of size, with the points of some spare tasks.
// They must end once the archive has Halted. The function that it returns ends them.
func (ls *Lanes) Fill(size int, tasks ...func()) (end func()) {
	ls.size = size
	for _, task := range tasks {
		ls.spare = append(ls.spare, &spareLane{lane: ls.newLane(task)})
	}
	return func() {
		refused := ls.budget.refused
		for _, l := range ls.spare {
			l.stop()
			ls.pause, ls.closed = nil, false
		}
		ls.spare, ls.queue = nil, ls.queue[:0]
		ls.budget.refused = refused
	}
}

// flush evaluates the queue, as far as the budget allows.
func (ls *Lanes) flush() {
	asked, left := ls.queue, ls.budget.Left()
	ls.queue = nil
	batch := gather(make([]*Entry, 0, len(asked)+ls.size), asked, left)
	if len(ls.spare) > 0 {
		batch = ls.fill(batch, min(left, (len(batch)+ls.size-1)/ls.size*ls.size))
	}
	ls.budget.model.Evaluate(batch)
	for _, e := range batch {
		e.batched, e.waiting = false, false
		if e.Made {
			ls.record(e)
			ls.budget.lookups = 0
		}
	}
	for _, e := range asked {
		ls.budget.refused = ls.budget.refused || !e.Made
	}
	ls.queue = asked[:0]
}

// gather adds the entries that still wait to a batch, until it has a size.
func gather(batch, entries []*Entry, size int) []*Entry {
	for _, e := range entries {
		if len(batch) < size && e.waiting && !e.batched {
			e.batched = true
			batch = append(batch, e)
		}
	}
	return batch
}

// fill adds points of the spare lanes to a batch. A lane goes on once all that it has asked for is known.
func (ls *Lanes) fill(batch []*Entry, size int) []*Entry {
	for _, l := range ls.spare {
		if len(batch) == size || ls.budget.Halted() {
			break
		}
		if !slices.ContainsFunc(l.queue, func(e *Entry) bool { return e.waiting }) {
			ls.queue = l.queue[:0]
			ls.advance(l.lane)
			l.queue, ls.queue = ls.queue, nil
		}
		batch = gather(batch, l.queue, size)
	}
	return batch
}
