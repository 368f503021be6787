package harnesstest

import (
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

// If is yes or no, by a condition.
func If(condition bool, yes, no float64) float64 {
	if condition {
		return yes
	}
	return no
}

// Claims returns the claims of Report.
func Claims(t *testing.T, c harness.Command, doctor Doctor) []report.Claim {
	t.Helper()
	return Report(t, c, doctor).Claims
}

// Report returns an experiment's report on the committed tables, after a doctor has seen every row.
func Report(t *testing.T, c harness.Command, doctor Doctor) report.Report {
	t.Helper()
	return c.Report(doctored(Load(t, c, committed), doctor))
}

// doctored returns a copy of some results, in which a doctor has seen every row.
func doctored(in report.Results, doctor Doctor) report.Results {
	out := report.Results{Plan: in.Plan, Rows: map[string]results.Table{}}
	for name, table := range in.Rows {
		if table.Names("count") { // those tables are large, and only drawn
			continue
		}
		records := table.Records()
		for _, cells := range records[1:] {
			doctor(Row{name, records[0], cells})
		}
		out.Rows[name] = results.New(slices.DeleteFunc(records, func(cells []string) bool { return cells[0] == "" }))
	}
	return out
}

// checkRules walks all the claims of an experiment, so a new one without a Rule fails here.
func checkRules(t *testing.T, command harness.Command, rules []Rule) {
	in := Load(t, command, committed)
	claims := func(doctor Doctor) []report.Claim { return command.Report(doctored(in, doctor)).Claims }
	for _, c := range claims(func(Row) {}) {
		if c.Name != "untested" && !slices.ContainsFunc(rules, func(r Rule) bool {
			return strings.HasPrefix(c.Name, r.Claim) && r.Holds != nil && len(r.Fails) > 0
		}) {
			t.Errorf("no Rule shows that %q can hold and fail", c.Statement)
		}
	}
	expect := func(claim string, doctor Doctor, want report.Verdict) {
		found := false
		for _, c := range claims(doctor) {
			if !strings.HasPrefix(c.Name, claim) || c.Name == "untested" {
				continue
			}
			found = true
			if c.Verdict != want {
				t.Errorf("%q: %s, want %s", c.Statement, c.Verdict, want)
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
