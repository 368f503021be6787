package harness

import (
	"context"
	"iter"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/results"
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
	// OnRequest, if set, is a key column. The run is done only if -only asks for its value there.
	OnRequest string
	// Tuning, if set, must be done first. Many runs may share one.
	Tuning *Tuning
	Do     func(context.Context) (Rows, error)

	// Many, if set, makes this value stand for other runs, which take no memory until they are selected.
	Many iter.Seq[Run]
}

// Each yields the runs of a plan.
func Each(plan []Run) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for i, entry := range plan {
			runs := entry.Many
			if runs == nil {
				runs = slices.Values(plan[i : i+1])
			}
			for r := range runs {
				if !yield(r) {
					return
				}
			}
		}
	}
}

// Tuning is the trials that choose a method's settings. They are stored like any other run, but are in no table.
type Tuning struct {
	Trials []Run
	// Choose takes the rows of each trial, which are nil if it failed.
	Choose func([]Rows)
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

// Status returns that of a run that has not failed.
func Status(diverged bool) string {
	if diverged {
		return Diverged
	}
	return OK
}

// Schema describes a table. If runs have their own rows in it, its first
// column after the keys is status.
type Schema struct {
	Name          string
	Keys, Columns []string
	// Later holds the columns that follow those, by the folder format that brought them.
	Later Later
	// Since is the format that brought the table, unless that is the first.
	Since int
	// Implied holds key columns that have one value in the whole table, and are not
	// written. They come first in a run's key.
	Implied Key
	// Expected has the table written even without rows, since programs rely on a release that always filled it.
	Expected bool
}

// Later maps a folder format to the columns that it appended to a table.
type Later map[int][]string

// absentFrom reports whether a folder of some format lacks the whole table.
func (s Schema) absentFrom(format int) bool { return format < s.Since }

// headerIn returns the columns that the table has in a folder of some format.
func (s Schema) headerIn(format int) []string {
	header := slices.Concat(s.Keys, s.Columns)
	for earlier := range format + 1 {
		header = append(header, s.Later[earlier]...)
	}
	return header
}

func (s Schema) columnsAbsentFrom(format int) []string {
	if s.absentFrom(format) {
		return s.Header()[len(s.Keys):]
	}
	return s.Header()[len(s.headerIn(format)):]
}

// Header returns the names of all columns, in order.
func (s Schema) Header() []string { return s.headerIn(folderFormat) }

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

// tabulate returns each table as CSV in a folder format, with the runs in the order of the plan.
func (j *job) tabulate(runs []Run, outcomes []result, format int) map[string][]byte {
	files := map[string][]byte{}
	for _, s := range j.layout.Tables {
		records := [][]string{s.headerIn(format)}
		for i, run := range runs {
			rows := outcomes[i].Rows[s.Name]
			if outcomes[i].err != nil && run.owns(s) {
				rows = [][]string{append([]string{Failed}, make([]string, len(s.Header())-len(s.Keys)-1)...)}
			}
			for _, row := range rows {
				records = append(records, append(s.keyCells(run.Key), row...)[:len(records[0])])
			}
		}
		files[s.Name] = results.Encode(records)
	}
	return files
}
