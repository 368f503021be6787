// Package report holds what an experiment found, and writes it as Markdown and
// as plain text.
package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf8"

	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Report is an experiment's findings. Every string but Page is plain text, never markup.
type Report struct {
	// Title names the data set, if there is one.
	Title string
	// Page is a template of Markdown, which places the rest by name; see page.go.
	Page    string
	Facts   map[string]string
	Figures []Figure
	Tables  []Table
	Claims  []Claim
	// Answers are the experiment's rows on the front page, and Findings its sentences there.
	Answers  []Answer
	Findings []string
	// Contrasts are the rows of comparison.csv. Compare sets them.
	Contrasts []Contrast
	// Notes open the page. They describe the data, and say what the tables cannot give.
	// Choices follow them, with what tuning chose for the user's methods, and are printed in the terminal too.
	Notes, Choices []string
}

// Fact sets a number or a name that the page can place.
func (r *Report) Fact(name, text string) {
	if r.Facts == nil {
		r.Facts = map[string]string{}
	}
	r.Facts[name] = text
}

// Needs reports whether a table has a column. If it comes from a release that
// had none, the report says what is left out.
func (r *Report) Needs(t results.Table, column, what string) bool {
	if !t.Has(column) {
		r.Notes = append(r.Notes,
			fmt.Sprintf("This page leaves out %s. Its tables come from an earlier release, and lack the column %s.",
				what, column))
	}
	return t.Has(column)
}

// Figure is a chart and its place.
type Figure struct {
	// Name is the file's name without its extension.
	Name string
	// Paper is the number of the paper's figure that this reproduces, or zero.
	Paper int          `json:",omitzero"`
	Chart chart.Figure `json:"-"`
}

// Table is a small table. Its first row is the header.
type Table struct {
	// Name is how a page refers to it. One with a Title is printed in the terminal too.
	Name, Title string
	Rows        [][]string
}

// NewTable returns a table with only its header.
func NewTable(name, title string, header ...string) Table {
	return Table{name, title, [][]string{header}}
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Capital returns a name as it begins a sentence.
func Capital(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(first)) + name[size:]
}

// Fixed writes v with so many decimals, or a dash for NaN.
func Fixed(v float64, decimals int) string { return number(v, 'f', decimals) }

// Digits writes v with so many digits, or a dash for NaN.
func Digits(v float64, digits int) string { return number(v, 'g', digits) }

// Percent writes a share as a whole percentage, or a dash for NaN.
func Percent(share float64) string {
	if math.IsNaN(share) {
		return "-"
	}
	return Fixed(100*share, 0) + "%"
}

func number(v float64, form byte, precision int) string {
	if math.IsNaN(v) {
		return "-"
	}
	return strconv.FormatFloat(v, form, precision, 64)
}

// Print writes the main tables and the verdicts for a terminal.
func (r Report) Print(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, choice := range r.Choices {
		fmt.Fprintf(w, "%s\n\n", choice)
	}
	for _, t := range r.Tables {
		if t.Title == "" || len(t.Rows) == 1 {
			continue
		}
		fmt.Fprintf(w, "%s\n", t.Title)
		for _, row := range t.Rows {
			fmt.Fprintf(w, "  %s\n", strings.Join(row, "\t"))
		}
		fmt.Fprintln(w)
	}
	for _, c := range slices.DeleteFunc(slices.Clone(r.Claims), func(c Claim) bool { return !c.measured() }) {
		fmt.Fprintf(w, "%s\t%s. %s\n", c.Verdict, c.Statement, c.Finding)
	}
	fmt.Fprintln(w)
	return w.Flush()
}
