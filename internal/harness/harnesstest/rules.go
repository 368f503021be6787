package harnesstest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Rule shows that a verdict can come out each way. Each of its functions doctors
// the committed tables, row by row.
type Rule struct {
	// Claim begins the name of each claim that this rule judges.
	Claim string
	Holds Doctor
	// Fails has one way or more in which the claim must not hold.
	Fails []Doctor
	// Open, if set, must leave the claim inconclusive. Tables without rows always must.
	Open Doctor
}

// Doctor changes a row in place.
type Doctor func(Row)

// Row is a row of one of an experiment's tables.
type Row struct {
	Table         string
	header, cells []string
}

// Text returns a cell, or "" if the table has no such column.
func (r Row) Text(column string) string {
	if i := slices.Index(r.header, column); i >= 0 {
		return r.cells[i]
	}
	return ""
}

// Number returns a cell as a number.
func (r Row) Number(column string) float64 { return results.Parse(r.Text(column)) }

// Is reports whether a column has a value.
func (r Row) Is(column, value string) bool { return r.Text(column) == value }

// SetText changes a cell, if the table has that column.
func (r Row) SetText(column, value string) {
	if i := slices.Index(r.header, column); i >= 0 {
		r.cells[i] = value
	}
}

// Set changes a cell to a number.
func (r Row) Set(column string, value float64) { r.SetText(column, results.Number(value)) }

// Remove takes the row out of its table.
func (r Row) Remove() { clear(r.cells) }

// Sign is 1 or -1, as the whole number in a column is even or odd.
func (r Row) Sign(column string) float64 { return float64(1 - 2*(int(r.Number(column))&1)) }

// Jitter is a small number that differs between the rows of different seeds, folds or
// replications. Values that are all alike would have no interval.
func (r Row) Jitter() float64 {
	return float64(crc32.ChecksumIEEE([]byte(strings.Join(r.cells, ",")))%1000) * 1e-8
}

// If is yes or no, by a condition.
func If(condition bool, yes, no float64) float64 {
	if condition {
		return yes
	}
	return no
}

// Claims returns the claims of Report.
func Claims(t *testing.T, e harness.Experiment, doctor Doctor) []report.Claim {
	t.Helper()
	return Report(t, e, doctor).Claims
}

// Report returns an experiment's report on the committed tables, after a doctor has seen every row.
func Report(t *testing.T, e harness.Experiment, doctor Doctor) report.Report {
	t.Helper()
	return e.Report(tablesOf(t, e, filepath.Join(top, "figures"), doctor))
}

// tablesOf gives an experiment the settings of an output folder, and returns its doctored tables.
func tablesOf(t *testing.T, e harness.Experiment, folder string, doctor Doctor) harness.Tables {
	name := e.Layout().Name
	tables := harness.Tables{}
	var manifest struct {
		Settings json.RawMessage
		Empty    []string
	}
	if err := cmp.Or(json.Unmarshal([]byte(Read(t, folder, name, "manifest.json")), &manifest),
		json.Unmarshal(manifest.Settings, e)); err != nil {
		t.Fatal(err)
	}
	for _, s := range e.Layout().Tables {
		kept := [][]string{s.Header()}
		drawnOnly := slices.Contains(s.Columns, "count") // those tables are large
		if !drawnOnly && !slices.Contains(manifest.Empty, s.Name) {
			records, err := results.Records([]byte(Read(t, folder, name, s.Name+".csv")))
			if err != nil {
				t.Fatal(err)
			}
			for _, cells := range records[1:] {
				doctor(Row{s.Name, records[0], cells})
				if cells[0] != "" {
					kept = append(kept, cells)
				}
			}
		}
		var err error
		tables[s.Name], err = results.Decode(results.Encode(kept), s.Header())
		if err != nil {
			t.Fatal(err)
		}
	}
	return tables
}

// checkEverySeriesIsRead fails if the report on a quick run stays the same when a series's rows are taken away.
// The series of one method count as one across problems and budgets, of which there are hundreds.
func checkEverySeriesIsRead(t *testing.T, e harness.Experiment, folder string) {
	whole := tablesOf(t, e, folder, func(Row) {})
	with := fmt.Sprint(e.Report(whole))
	for _, s := range e.Layout().Tables {
		if !slices.Contains(s.Columns, "status") {
			continue
		}
		columns := slices.DeleteFunc(slices.Clone(s.Keys), func(column string) bool {
			return slices.Contains([]string{"seed", "fold", "replication", "problem", "budget"}, column)
		})
		for key, series := range whole[s.Name].Split(columns...) {
			without, own := maps.Clone(whole), series.Keys(columns...)[0]
			for _, other := range e.Layout().Tables {
				if slices.Equal(other.Keys, s.Keys) &&
					(other.Name == s.Name || !slices.Contains(other.Columns, "status")) {
					keys := whole[other.Name].Keys(columns...)
					without[other.Name] = whole[other.Name].Keep(func(row int) bool { return keys[row] != own })
				}
			}
			if fmt.Sprint(e.Report(without)) == with {
				t.Errorf("no report reads the series %q of %s.csv", key, s.Name)
			}
		}
	}
}

// checkRules walks all the claims of an experiment, so a new one without a Rule fails here.
func checkRules(t *testing.T, defaults func() harness.Experiment, rules []Rule) {
	for _, c := range Claims(t, defaults(), func(Row) {}) {
		if !slices.ContainsFunc(rules, func(r Rule) bool {
			return strings.HasPrefix(c.Name, r.Claim) && r.Holds != nil && len(r.Fails) > 0
		}) {
			t.Errorf("no Rule shows that %q can hold and fail", c.Statement)
		}
	}
	expect := func(claim string, doctor Doctor, want report.Verdict) {
		found := false
		for _, c := range Claims(t, defaults(), doctor) {
			if !strings.HasPrefix(c.Name, claim) {
				continue
			}
			found = true
			if c.Verdict != want {
				t.Errorf("%q: %s, want %s: %q", c.Statement, c.Verdict, want, c.Evidence)
			}
		}
		if !found {
			t.Errorf("there is no claim %q", claim)
		}
	}
	expect("", Row.Remove, report.Inconclusive)
	for _, r := range rules {
		expect(r.Claim, r.Holds, report.Holds)
		for _, doctor := range r.Fails {
			expect(r.Claim, doctor, report.Fails)
		}
		if r.Open != nil {
			expect(r.Claim, r.Open, report.Inconclusive)
		}
	}
}
