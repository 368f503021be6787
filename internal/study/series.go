package study

import (
	"context"
	"slices"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Series is the runs of one method that differ only in their seed. An experiment declares each
// series once: its plan lists the runs from that value, and its report finds their rows by it.
type Series struct {
	// Method has the series's role: the paper's method, its baseline, ours, a control or the user's.
	Method methods.Method
	// Style is its look in every figure.
	Style chart.Style
	// Table has a row for each run.
	Table string
	// Key tells the series from the others in its table. Recorded has further key columns, which do not.
	Key, Recorded harness.Key
	// Seeds has the last key columns of each run, such as its seed, or its replication and fold.
	Seeds []harness.Key
	// Paper marks a series that one of the paper's figures shows.
	Paper bool
	// OnRequest, if set, is a key column. The series is run only if -only asks for its value there.
	OnRequest string
	// Tuning, if set, chooses the method's settings before its first run.
	Tuning *harness.Tuning
}

// NewSeries returns a series of a method, in that method's style.
func NewSeries(m methods.Method, table string, key harness.Key, seeds []harness.Key) Series {
	return Series{Method: m, Style: Style(m), Table: table, Key: key, Seeds: seeds}
}

// Style returns the look that a method has in every figure.
func Style(m methods.Method) chart.Style { return chart.Style{Label: m.Label, Color: m.Color} }

// MostSeeds limits the flags that count seeds or replications, whose results are all held in memory.
const MostSeeds = 10_000

// Numbered returns the seeds from 0 to n-1 in a column.
func Numbered(column string, n int) (seeds []harness.Key) {
	for i := range n {
		seeds = append(seeds, harness.Key{column, results.Int(i)})
	}
	return seeds
}

// Work does the run that has a place among its series's seeds, and a whole key.
type Work func(ctx context.Context, seed int, key harness.Key) (harness.Rows, error)

// Plan returns the entry of a plan that stands for a run with each seed.
// The recipe and the seconds are as in harness.Run.
func (s Series) Plan(recipe string, seconds float64, do Work) harness.Run {
	return harness.Run{Many: func(yield func(harness.Run) bool) {
		for i, seed := range s.Seeds {
			key := slices.Concat(s.Key, s.Recorded, seed)
			if !yield(harness.Run{
				Table: s.Table, Key: key, Recipe: recipe, Cost: seconds,
				Paper: s.Paper, OnRequest: s.OnRequest, Tuning: s.Tuning,
				Do: func(ctx context.Context) (harness.Rows, error) { return do(ctx, i, key) },
			}) {
				return
			}
		}
	}}
}

// Rows returns the series's rows in one of its experiment's tables, such as that of the curves.
func (s Series) Rows(table results.Table) results.Table {
	for pair := range slices.Chunk(s.Key, 2) {
		if table.Names(pair[0]) { // a column with one value in the whole table is not written
			table = table.Where(pair...)
		}
	}
	return table
}

// Attempts returns the row of each run.
func (s Series) Attempts(t harness.Tables) results.Table { return s.Rows(t[s.Table]) }

// Runs returns the row of each run that has not failed.
func (s Series) Runs(t harness.Tables) results.Table {
	return s.Attempts(t).Without("status", harness.Failed)
}
