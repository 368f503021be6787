package harness

import (
	"context"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/report/results"
)

// Run is one unit of work, with one row in a table such as runs.csv.
type Run struct {
	// Table is the table that has the run's own row and names its key columns.
	// Empty means "runs".
	Table string
	// Key holds pairs of a key column and its value.
	Key Key
	// Recipe spells out everything else that the result depends on: settings,
	// seeds and the data's checksum. A stored run is reused only if it is the same.
	Recipe string
	// Cost is a rough guess of the seconds it takes, for scheduling and progress.
	Cost float64
	// Paper marks the runs that the paper's own figures need.
	Paper bool
	Do    func(context.Context) (Rows, error)
}

// Key is a list of column, value, column, value and so on.
type Key []string

// Get returns the value of a column, and whether the key has that column.
func (k Key) Get(column string) (string, bool) {
	for pair := range slices.Chunk(k, 2) {
		if pair[0] == column {
			return pair[1], true
		}
	}
	return "", false
}

// String returns the key in the form that -only takes.
func (k Key) String() string {
	var parts []string
	for pair := range slices.Chunk(k, 2) {
		parts = append(parts, pair[0]+"="+pair[1])
	}
	return strings.Join(parts, ",")
}

// kind is the key without its last column, the seed or fold. Runs of one kind take about as long.
func (k Key) kind() string { return k[:max(len(k)-2, 0)].String() }

// Rows holds what a run adds to each table, without the key columns.
type Rows map[string][][]string

// Add appends a row to a table.
func (r Rows) Add(name string, cells ...string) { r[name] = append(r[name], cells) }

// The values of the column status.
const (
	OK       = "ok"
	Diverged = "diverged"
	Failed   = "failed" // by an error or a panic; its other cells are empty
)

// Schema describes a table. If runs have their own rows in it, its first
// column after the keys is status.
type Schema struct {
	Name          string
	Keys, Columns []string
	// Later is the columns, after all others, that a folder of format 1 lacks.
	// A table with only such columns is one that it lacks altogether.
	Later []string
	// Since is the format that brought the table, if that is 3 or more.
	Since int
	// Implied holds key columns that have one value in the whole table, and are not
	// written. They come first in a run's key.
	Implied Key
}

// absentFrom reports whether a folder of some format lacks the whole table.
func (s Schema) absentFrom(format int) bool {
	return format < s.Since || format == 1 && len(s.Columns) == 0
}

func (s Schema) columnsAbsentFrom(format int) []string {
	switch {
	case format < s.Since:
		return slices.Concat(s.Columns, s.Later)
	case format == 1:
		return s.Later
	}
	return nil
}

// Header returns the names of all columns, in order.
func (s Schema) Header() []string { return slices.Concat(s.Keys, s.Columns, s.Later) }

func (s Schema) file() string { return s.Name + ".csv" }

func (s Schema) keyCells(k Key) []string {
	cells := make([]string, len(s.Keys))
	for i, column := range s.Keys {
		cells[i], _ = k.Get(column)
	}
	return cells
}

// key returns the key that a row starts with.
func (s Schema) key(cells []string) (k Key) {
	k = slices.Clone(s.Implied)
	for i, cell := range cells[:min(len(cells), len(s.Keys))] {
		k = append(k, s.Keys[i], cell)
	}
	return k
}

// fits reports whether a run can have rows in the table: whether it has just these keys.
func (s Schema) fits(r Run) bool { return slices.Equal(r.Key, s.key(s.keyCells(r.Key))) }

func (r Run) owns(s Schema) bool { return r.Table == s.Name || (r.Table == "" && s.Name == "runs") }

// tabulate returns each table as CSV, with the runs in the order of the plan.
func (j *job) tabulate(runs []Run, outcomes []result) map[string][]byte {
	files := map[string][]byte{}
	for _, s := range j.layout.Tables {
		records := [][]string{s.Header()}
		for i, run := range runs {
			rows := outcomes[i].Rows[s.Name]
			if outcomes[i].err != nil && run.owns(s) {
				rows = [][]string{append([]string{Failed}, make([]string, len(s.Columns)+len(s.Later)-1)...)}
			}
			for _, row := range rows {
				records = append(records, append(s.keyCells(run.Key), row...))
			}
		}
		files[s.Name] = results.Encode(records)
	}
	return files
}
