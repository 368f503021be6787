package journal

import (
	"slices"
	"sync"

	"github.com/dsminmax/dsminmax/internal/simulator"
)

// Record holds the evaluations that need not be paid for again: those of the journal,
// and for the global method on an exact model, those of this run too.
type Record struct {
	exact bool
	// KeepsAll is set if it holds the evaluations of this run too.
	KeepsAll bool

	mu      sync.Mutex
	byKey   map[string]*recorded
	entries []Entry
}

type recorded struct {
	Entry
	counted bool
}

// NewRecord returns an empty record for a run.
func NewRecord(o Settings) *Record {
	return &Record{exact: !o.Noisy, KeepsAll: !o.Noisy && o.Method == Global, byKey: map[string]*recorded{}}
}

// key ignores the seed for an exact model.
func (c *Record) key(r simulator.Request) string {
	if c.exact {
		r.Seed = 0
	}
	return r.Line()
}

// Load takes in a journal's entries. Those of its earlier stages have been counted.
func (c *Record) Load(j *Journal) {
	c.entries = slices.Clone(j.entries)
	for i, e := range j.entries {
		if c.byKey[c.key(e.Request)] == nil {
			c.byKey[c.key(e.Request)] = &recorded{e, i < j.earlier}
		}
	}
}

// Find returns the entry of a request, and whether the caller must count it as an evaluation of this stage.
func (c *Record) Find(r simulator.Request) (e Entry, uncounted, found bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	known := c.byKey[c.key(r)]
	if known == nil {
		return Entry{}, false, false
	}
	uncounted = !known.counted
	known.counted = known.counted || c.KeepsAll
	return known.Entry, uncounted, true
}

// Add takes in an evaluation of this run.
func (c *Record) Add(e Entry) {
	if !c.KeepsAll {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = append(c.entries, e)
	if c.byKey[c.key(e.Request)] == nil {
		c.byKey[c.key(e.Request)] = &recorded{e, true}
	}
}

// Of returns all entries of a design.
func (c *Record) Of(x []float64) []Entry {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(c.entries), func(e Entry) bool { return !slices.Equal(e.X, x) })
}
