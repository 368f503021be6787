// Package plan describes what an experiment runs, as plain data. The manifest stores the plan,
// and a report reads nothing but the plan and the tables.
package plan

import (
	"encoding/json"
	"slices"
)

// Plan is every series of an experiment, after tuning.
type Plan struct {
	Seed  uint64
	Quick bool
	// Warning says why the runs are not those of a whole experiment.
	Warning string `json:",omitzero"`
	Data    Data   `json:",omitzero"`
	// Notes say what the experiment's page leaves out, and Choices what tuning chose for this very run.
	Notes, Choices []string `json:",omitzero"`
	Tables         []Table
	Series         []Series
}

// Series is the runs of one method in one game.
type Series struct {
	// Table has a row for each run.
	Table string
	Key   Key
	Over  []Axis
	// Paper marks a series that one of the paper's figures shows.
	Paper bool `json:",omitzero"`
	// Tuned marks, among the series of a method at several rates, the one that tuning chose.
	Tuned bool `json:",omitzero"`
	// Game and Hyperparameters hold all that a result depends on, beside its key and the seed.
	Game            json.RawMessage
	Hyperparameters json.RawMessage `json:",omitzero"`
}

// Count is the number of values on the axis of a column.
func (s Series) Count(column string) int {
	for _, axis := range s.Over {
		if axis.Column == column {
			return len(axis.Values)
		}
	}
	return 0
}

// Table describes a CSV file. If runs have their own rows in it, its first column after the keys is status.
type Table struct {
	Name          string
	Keys, Columns []string
	// Implied holds key columns that have one value in the whole table, and are not written.
	// They come first in a run's key.
	Implied Key `json:",omitzero"`
	// Holds is the name under which a game returns the table's rows, unless that is Name.
	Holds string `json:",omitzero"`
}

// Header returns the names of all columns, in order.
func (t Table) Header() []string { return slices.Concat(t.Keys, t.Columns) }

// File is the name of the table's file.
func (t Table) File() string { return t.Name + ".csv" }

// HasRuns reports whether the table has one row for each run.
func (t Table) HasRuns() bool { return t.Columns[0] == "status" }

// Cells returns the cells with which a run's rows start.
func (t Table) Cells(k Key) []string {
	cells := make([]string, len(t.Keys))
	for i, column := range t.Keys {
		cells[i] = k.Get(column)
	}
	return cells
}

// Key returns the key of the run that a row belongs to.
func (t Table) Key(row []string) Key {
	key := slices.Clone(t.Implied)
	for i, column := range t.Keys {
		key = append(key, column, row[i])
	}
	return key
}

// Fits reports whether a run has just the key columns of the table.
func (t Table) Fits(k Key) bool { return slices.Equal(k, t.Key(t.Cells(k))) }
