package tuning

import (
	"cmp"
	"embed"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"sync"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/migrate"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Row is one candidate.
type Row struct {
	Key
	game.Score
	Chosen bool
	// Trials is the number of runs behind the score.
	Trials int
	// Settings is the hyperparameters as JSON.
	Settings string
}

// Table is the stored form of tuning.
type Table []Row

// Format is the version of a table, which each row has in its first column.
const Format = 1

var header = []string{"version", "problem", "method", "lambda", "chosen", "loss", "objective", "trials", "settings"}

//go:embed tables/*.csv
var tables embed.FS

// Committed returns what cmd/tune has found for the project's own games.
var Committed = sync.OnceValue(func() (all Table) {
	names, _ := fs.Glob(tables, "tables/*.csv") // the pattern is sound
	for _, name := range names {
		text, _ := tables.ReadFile(name) // it has just been listed
		table, _, err := decode(text)
		if err != nil {
			panic(fmt.Errorf("%s: %w", name, err)) // the file is compiled in
		}
		all = append(all, table...)
	}
	return all
})

// Decode reads a table of any version.
func Decode(text []byte) (Table, error) {
	table, migrated, err := decode(text)
	if !migrated {
		return table, err
	}
	// Such a file repeats the committed rows, which say nothing of the user's own table.
	return slices.DeleteFunc(slices.Clone(table), func(r Row) bool { return table.Of(r.Key).repeatsCommitted() }), err
}

func (t Table) repeatsCommitted() bool {
	return slices.EqualFunc(t, Committed().Of(t[0].Key), func(own, committed Row) bool {
		return own.Score == committed.Score || math.IsNaN(committed.Loss)
	})
}

func decode(text []byte) (t Table, migrated bool, _ error) {
	records, err := results.Records(text)
	if err == nil && !slices.Contains(records[0], header[0]) {
		migrated = true
		records, err = migrate.TuningTable(records)
	}
	if err == nil {
		records, err = results.Project(records, header)
	}
	if err != nil {
		return nil, false, err
	}
	for _, cells := range records[1:] {
		if cells[0] != results.Int(Format) {
			return nil, false, fmt.Errorf("it has the version %q, and this dsminmax reads %d; update", cells[0], Format)
		}
		t = append(t, Row{
			Key: Key{cells[1], cells[2], results.Parse(cmp.Or(cells[3], "0"))}, Chosen: cells[4] == "yes",
			Score:  game.Score{Loss: results.Parse(cells[5]), Objective: results.Parse(cells[6])},
			Trials: int(results.Parse(cmp.Or(cells[7], "0"))), Settings: cells[8],
		})
	}
	return t, migrated, nil
}

// Encode returns the table as CSV.
func (t Table) Encode() []byte {
	records := [][]string{header}
	for _, r := range t {
		records = append(records, []string{
			results.Int(Format), r.Problem, r.Method, results.Number(r.Lambda), results.YesNo(r.Chosen),
			results.Short(r.Loss), results.Short(r.Objective), results.Int(r.Trials), r.Settings,
		})
	}
	return results.Encode(records)
}

// Of returns the rows of one problem.
func (t Table) Of(key Key) (rows Table) {
	for _, r := range t {
		if r.Key == key {
			rows = append(rows, r)
		}
	}
	return rows
}

// With returns the table with the rows of one problem, in place of any that it had.
func (t Table) With(rows Table) Table {
	same := func(r Row) bool { return r.Key == rows[0].Key }
	at := slices.IndexFunc(t, same)
	if at < 0 {
		return slices.Concat(t, rows)
	}
	return slices.Insert(slices.DeleteFunc(slices.Clone(t), same), at, rows...)
}

// Chosen returns the row of a problem that is marked, and whether there is one.
func (t Table) Chosen() (Row, bool) {
	if i := slices.IndexFunc(t, func(r Row) bool { return r.Chosen }); i >= 0 {
		return t[i], true
	}
	return Row{}, false
}

// Choose marks the best row of a problem, and returns its place. Of equal ones it takes the first.
func (t Table) Choose() (best int) {
	for i, r := range t {
		t[i].Chosen = false
		if compare(r.Score, t[best].Score) < 0 {
			best = i
		}
	}
	t[best].Chosen = true
	return best
}
