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

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report/chart"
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
	// Findings are the experiment's sentences on the front page.
	Findings []string
	// Score is what the runs in the first table are judged by. A sweep plots it.
	Score Measure
	// Contrasts are the rows of comparison.csv. Compare sets them.
	Contrasts []Contrast
	// Files are further files for the experiment's folder, by name.
	Files files.Set
	// Notes open the page, and Choices end it with what tuning chose. Warning says why the runs are no result.
	Notes, Choices []string
	Warning        string
}

// Fact sets a number or a name that the page can place.
func (r *Report) Fact(name, text string) {
	if r.Facts == nil {
		r.Facts = map[string]string{}
	}
	r.Facts[name] = text
}

// Of completes a report with what its plan says. A quick run gets no verdict, since no method has learned much in it.
func (r Report) Of(p plan.Plan) Report {
	if p.Data.File != "" && p.Series != nil {
		r.Notes = slices.Concat(p.Data.Describe(), r.Notes)
	}
	r.Notes = slices.Concat(r.Notes, p.Notes)
	r.Choices, r.Warning = p.Choices, p.Warning
	r.Figures = slices.DeleteFunc(r.Figures, func(f Figure) bool { return len(f.Chart.Rows) == 0 })
	for i := 0; i < len(r.Claims) && p.Quick; i++ {
		r.Claims[i] = r.Claims[i].Unless("A quick run is too short to judge it.")
	}
	if p.Quick {
		r.Findings = nil
	}
	return r
}

// Figure is a chart and its place.
type Figure struct {
	// Name is the file's name without its extension.
	Name  string
	Paper Published    `json:",omitzero"`
	Chart chart.Figure `json:"-"`
}

// Published sets one of our figures beside the paper's.
type Published struct {
	// Number is the paper's, or zero for a figure that it does not have. Section is where that stands.
	Number  int
	Section string
	// Says is what its caption and text say that it shows, and Ours what ours shows, in its own numbers.
	Says, Ours string
	// Differs is how and why the two differ.
	Differs string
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

// List joins some items as a sentence does.
func List(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// Fixed writes v with so many decimals, or a dash for NaN.
func Fixed(v float64, decimals int) string { return number(v, 'f', decimals) }

// Digits writes v with so many digits, or a dash for NaN.
func Digits(v float64, digits int) string { return number(v, 'g', digits) }

// Percent writes a fraction as a whole percentage, or a dash for NaN.
func Percent(fraction float64) string {
	if math.IsNaN(fraction) {
		return "-"
	}
	return Fixed(100*fraction, 0) + "%"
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
