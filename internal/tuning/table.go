// Package tuning chooses the settings of a method for any game, on seeds that no experiment reports.
// Candidates are tried in runs, and a table stores each one's score and which was chosen.
package tuning

import (
	"cmp"
	"embed"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/dsminmax/dsminmax/internal/results"
)

// tables is what cmd/tune found for each game.
//
//go:embed tables/*.csv
var tables embed.FS

// Key names a method on one problem of a game. Only the classifier has a λ.
type Key struct {
	Problem, Method string
	Lambda          float64
}

// Score is a candidate's loss. Objective is a second measure, which breaks ties.
type Score struct{ Loss, Objective float64 }

// Goal is the measure for which settings are chosen.
type Goal int

// The goals.
const (
	BestLoss Goal = iota
	LeastObjective
)

// Row is one candidate.
type Row struct {
	Key
	Score
	Candidate int
	// Settings is JSON.
	Settings string
	// Chosen says for each goal whether this candidate was best at it.
	Chosen [2]bool
	// AtEdge names the settings that lie at an end of the list of candidates.
	AtEdge string
	// Runs is the number of runs behind the score.
	Runs int
}

// Table is the stored form of all tuning.
type Table struct {
	Rows   []Row
	header []string
}

// columns is the header of a table. The classifier's has the same columns in another order, and three
// under other names, because programs read them so.
var (
	columns = []string{
		"method", "candidate", "chosen", "loss", "settings", "problem", "lambda", "objective", "chosen_for_objective",
		"at_edge", "runs",
	}
	otherNames = map[string]string{"protocol": "problem", "error": "loss", "folds": "runs"}
)

// NewTable returns a table with the usual columns.
func NewTable(rows ...Row) Table { return Table{rows, columns} }

func usualName(column string) string { return cmp.Or(otherNames[column], column) }

// Committed returns the project's table for a game: classifier, poisoning or benchmark.
func Committed(game string) Table {
	text, err := tables.ReadFile("tables/" + game + ".csv")
	t, decodeErr := Decode(text)
	if err := cmp.Or(err, decodeErr); err != nil {
		panic(err) // the file is compiled in
	}
	return t
}

// Open returns the committed table for a game. The rows in a user's file, if the path names one, go before its own.
func Open(game, path string) (Table, error) {
	t := Committed(game)
	if path == "" {
		return t, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return t, fmt.Errorf("-tuning: %w; name a file that cmd/tune has written", err)
	}
	own, err := Decode(text)
	if err != nil {
		return t, fmt.Errorf("-tuning: %s: %w; name a file that cmd/tune has written", path, err)
	}
	t.Rows = append(slices.DeleteFunc(t.Rows, func(r Row) bool { return own.Of(r.Key) != nil }), own.Rows...)
	return t, nil
}

// Decode reads a table. One from an earlier release may lack columns.
func Decode(text []byte) (Table, error) {
	records, err := results.Records(text)
	if err != nil {
		return Table{}, err
	}
	for _, needed := range []string{"method", "chosen", "settings"} {
		if !slices.Contains(records[0], needed) {
			return Table{}, fmt.Errorf("the column %q is missing", needed)
		}
	}
	t := Table{header: records[0]}
	for _, record := range records[1:] {
		cells := map[string]string{}
		for i, column := range t.header {
			cells[usualName(column)] = record[i]
		}
		orZero := func(column string) float64 { return results.Parse(cmp.Or(cells[column], "0")) }
		t.Rows = append(t.Rows, Row{
			Key:       Key{cells["problem"], cells["method"], orZero("lambda")},
			Score:     Score{results.Parse(cells["loss"]), results.Parse(cells["objective"])},
			Candidate: int(orZero("candidate")), Settings: cells["settings"],
			Chosen: [2]bool{cells["chosen"] == "yes", cells["chosen_for_objective"] == "yes"},
			AtEdge: cells["at_edge"], Runs: int(orZero("runs")),
		})
	}
	return t, nil
}

// Encode returns the table as CSV.
func (t Table) Encode() []byte {
	records := [][]string{t.header}
	for _, r := range t.Rows {
		cells := []string{
			r.Method, results.Int(r.Candidate), results.YesNo(r.Chosen[BestLoss]), results.Short(r.Loss), r.Settings,
			r.Problem, results.Number(r.Lambda), results.Short(r.Objective), results.YesNo(r.Chosen[LeastObjective]),
			r.AtEdge, results.Int(r.Runs),
		}
		var record []string
		for _, column := range t.header {
			record = append(record, cells[slices.Index(columns, usualName(column))])
		}
		records = append(records, record)
	}
	return results.Encode(records)
}

// Put replaces the rows that have the key of some new ones.
func (t *Table) Put(rows []Row) {
	t.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(r Row) bool { return r.Key == rows[0].Key })
	t.Rows = append(t.Rows, rows...)
}

// Of returns the rows of a method on a problem, at the tuned λ that is nearest to the key's.
func (t Table) Of(key Key) []Row {
	var rows []Row
	var lambdas []float64
	for _, r := range t.Rows {
		if r.Problem == key.Problem && r.Method == key.Method {
			rows, lambdas = append(rows, r), append(lambdas, r.Lambda)
		}
	}
	if len(rows) == 0 {
		return nil
	}
	lambda := lambdas[Nearest(lambdas, key.Lambda)]
	return slices.DeleteFunc(rows, func(r Row) bool { return r.Lambda != lambda })
}

// Chosen returns the row that is marked for a goal, and whether the method was tuned at all.
func (t Table) Chosen(key Key, goal Goal) (row Row, tuned bool) {
	rows := t.Of(key)
	if len(rows) == 0 {
		return Row{}, false
	}
	if i := slices.IndexFunc(rows, func(r Row) bool { return r.Chosen[goal] }); i >= 0 {
		return rows[i], true
	}
	// A table from an earlier release marks none for the objective.
	return slices.MinFunc(rows, func(a, b Row) int {
		return cmp.Compare(orWorst(a.Objective), orWorst(b.Objective))
	}), true
}

// Trials is the number of runs that have tuned a method on a problem.
func (t Table) Trials(key Key) (n int) {
	for _, r := range t.Of(key) {
		n += r.Runs
	}
	return n
}

func orWorst(v float64) float64 {
	if math.IsNaN(v) {
		return math.Inf(1)
	}
	return v
}

// Nearest returns the index of the positive value that is nearest to a target, by their ratio.
func Nearest(values []float64, target float64) (best int) {
	ratio := func(v float64) float64 { return max(v/target, target/v) }
	for i, v := range values {
		if ratio(v) < ratio(values[best]) {
			best = i
		}
	}
	return best
}
