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

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// Report is an experiment's findings. Every string is plain text, never markup.
type Report struct {
	// Title names the data set, if there is one.
	Title string
	Intro []string // paragraphs
	// Answers are the findings in plain words. They open the report and the index.
	Answers   []string
	Figures   []Figure
	Summaries []Summary
	Claims    []Claim
	// Omitted says which figures and verdicts the tables cannot give, and why.
	Omitted []string
}

// Needs reports whether a table has a column. If it comes from a release that
// had none, the report says what is left out.
func (r *Report) Needs(t results.Table, column, what string) bool {
	if !t.Has(column) {
		r.Omitted = append(r.Omitted,
			fmt.Sprintf("Left out: %s. These tables come from an earlier release, and lack the column %s.",
				what, column))
	}
	return t.Has(column)
}

// Figure is a chart and its place.
type Figure struct {
	// Name is the file's name without its extension.
	Name string
	// Paper is the number of the paper's figure that this reproduces, or zero.
	Paper int `json:",omitzero"`
	// Compare says what the paper's figure shows.
	Compare string       `json:",omitzero"`
	Chart   chart.Figure `json:"-"`
}

// Summary is a small table. Its first row is the header.
type Summary struct {
	Title string
	Rows  [][]string
}

// Add appends a row.
func (s *Summary) Add(cells ...string) { s.Rows = append(s.Rows, cells) }

// Claim is a statement, the rule that tests it, and the outcome.
type Claim struct {
	Statement string
	// Section is where the paper makes the claim, or Ours. A folder of format 1 or 2 has none.
	Section string `json:",omitzero"`
	Verdict Verdict
	// Finding gives the deciding numbers in a sentence. It stands beside the verdict.
	Finding string `json:",omitzero"`
	Rule    string
	// Hindsight says what in the rule was chosen with results in view.
	Hindsight string `json:",omitzero"`
	Evidence  []string
}

// Ours is the section of a question that the paper does not ask.
const Ours = "ours"

// Verdict is the outcome of a test.
type Verdict string

// The verdicts.
const (
	Holds        Verdict = "holds"
	Fails        Verdict = "does not hold"
	Inconclusive Verdict = "inconclusive"
	// NoVerdict is for a claim of the paper that the runs cannot test. Its finding says why.
	NoVerdict Verdict = "no verdict"
)

// Check adds one case to a claim. The claim holds if it is shown in all its
// cases, and fails if it is refuted in any.
func (c *Claim) Check(shown, refuted bool, evidence string) {
	switch {
	case refuted:
		c.Verdict = Fails
	case shown && len(c.Evidence) == 0:
		c.Verdict = Holds
	case !shown && c.Verdict != Fails:
		c.Verdict = Inconclusive
	}
	c.Evidence = append(c.Evidence, evidence)
}

// Positive adds a case in which the claim says that a gap is above zero. An interval
// that does not show this refutes it if it rules out a gap of margin.
func (c *Claim) Positive(gap stats.Interval, margin float64, evidence string) {
	c.Check(gap.Low > 0, gap.Low <= 0 && gap.High < margin, evidence)
}

// NewClaim returns a claim with no cases, which is inconclusive.
func NewClaim(section, statement, rule string) Claim {
	return Claim{Section: section, Statement: statement, Verdict: Inconclusive, Rule: rule}
}

// Ratio writes a ratio with its interval, given those of its logarithm.
func Ratio(log stats.Interval) string {
	if math.IsNaN(log.Low) {
		return times(log.Mean)
	}
	return fmt.Sprintf("%s (%s to %s)", times(log.Mean), times(log.Low), times(log.High))
}

// times writes a ratio, given its logarithm, to three digits. Thousands are written out.
func times(log float64) string {
	rounded := results.Parse(Digits(portable.Exp(log), 3))
	return Digits(rounded, 6)
}

// Ahead names the side whose value is lower, given an interval for the first's minus the second's.
func Ahead(gap stats.Interval, first, second string) string {
	switch {
	case gap.High < 0:
		return Capital(first) + " is ahead"
	case gap.Low > 0:
		return Capital(second) + " is ahead"
	}
	return "Neither is clearly ahead"
}

// Capital returns a name as it begins a sentence.
func Capital(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(first)) + name[size:]
}

// Fixed writes v with so many decimals, or a dash for NaN.
func Fixed(v float64, decimals int) string { return number(v, 'f', decimals) }

// Digits writes v with so many digits, or a dash for NaN.
func Digits(v float64, digits int) string { return number(v, 'g', digits) }

func number(v float64, form byte, precision int) string {
	if math.IsNaN(v) {
		return "-"
	}
	return strconv.FormatFloat(v, form, precision, 64)
}

// Print writes the summaries and verdicts for a terminal.
func (r Report) Print(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, s := range r.Summaries {
		fmt.Fprintf(w, "%s\n", s.Title)
		for _, row := range s.Rows {
			fmt.Fprintf(w, "  %s\n", strings.Join(row, "\t"))
		}
		fmt.Fprintln(w)
	}
	for _, c := range r.Claims {
		fmt.Fprintf(w, "%s\t%s. %s\n", c.Verdict, c.Statement, c.Finding)
	}
	for _, paragraph := range slices.Concat(r.Answers, r.Omitted) {
		fmt.Fprintf(w, "\n%s\n", paragraph)
	}
	fmt.Fprintln(w)
	return w.Flush()
}
