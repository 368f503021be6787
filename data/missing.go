package data

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// completeRows returns the rows to use, by the rule for missing values.
func (r *reading) completeRows() []int {
	needed := r.features
	for _, c := range []*column{r.group, r.label} {
		if c != nil {
			needed = append([]*column{c}, needed...)
		}
	}
	if cmp.Or(r.Missing, Refuse) == Refuse {
		r.refuseGaps(needed)
	}
	var rows, dropped, imputed []int
	for i, row := range r.Rows {
		switch gap := slices.IndexFunc(needed, func(c *column) bool { return c.missing(i) }); {
		case gap < 0:
			rows = append(rows, i)
		case r.Missing == Drop || needed[gap] == r.label || needed[gap] == r.group:
			dropped = append(dropped, row.Line)
		default:
			rows = append(rows, i)
			imputed = append(imputed, row.Line)
		}
	}
	if len(dropped) > 0 {
		r.noteLoss(fmt.Sprintf("%d of %d rows for missing values: %s",
			len(dropped), len(r.Rows), datafile.Lines(dropped)))
	}
	if len(imputed) > 0 {
		r.notes = append(r.notes, fmt.Sprintf("will impute from each training fold in %d of %d rows: %s",
			len(imputed), len(r.Rows), datafile.Lines(imputed)))
	}
	r.notes = append(r.notes, r.doubtfulGaps()...)
	return rows
}

// refuseGaps names the first missing value, and all columns that have one.
func (r *reading) refuseGaps(needed []*column) {
	gappy := where(needed, func(c *column) bool { return c.firstGap() < len(r.Rows) })
	if len(gappy) == 0 {
		return
	}
	c := slices.MinFunc(gappy, func(a, b *column) int { return a.firstGap() - b.firstGap() })
	others := ""
	if len(gappy) > 1 {
		others = "; values are missing in " + titles(gappy)
	}
	r.settle(datafile.At(r.Rows[c.firstGap()].Line,
		"%s has a missing value, %q; use -missing drop to leave out such rows, or -missing impute to fill them in%s",
		c.title, c.cell(c.firstGap()), strings.Join(append([]string{others}, r.doubtfulGaps()...), "; ")))
	r.Missing = Impute
}

// firstGap returns the first row that has no value, or the number of rows.
func (c *column) firstGap() (row int) {
	for row < len(c.numbers) && !c.missing(row) {
		row++
	}
	return row
}

// doubtfulGaps points out the text columns in which NA was taken for a missing value.
func (r *reading) doubtfulGaps() (notes []string) {
	for _, c := range r.features {
		if !c.numeric && !c.literal && slices.ContainsFunc(r.Rows, func(row datafile.Row) bool {
			return strings.EqualFold(row.Cells[c.index], "NA")
		}) {
			notes = append(notes, fmt.Sprintf("if NA is a category of %s, say so with -categorical %s",
				c.title, r.reference(c)))
		}
	}
	return notes
}

// marksOf returns the entries of -na that apply to a column: the plain ones, and those of the form COLUMN=VALUE for it.
func (r *reading) marksOf(c *column) (marks []string) {
	for _, entry := range r.NA {
		name, value, qualified := strings.Cut(entry, "=")
		if !qualified || name == "" {
			marks = append(marks, entry)
			continue
		}
		named, err := r.find("-na", name)
		switch {
		case err != nil:
			r.block(err)
		case named == c:
			marks = append(marks, value)
		}
	}
	return marks
}

// markIn returns the entry of -na that marks a value in one column only.
func (r *reading) markIn(c *column, value string) string { return r.readableReference(c) + "=" + value }

// safeMark returns the entry of -na for a stand-in. It names the column if the value stands
// for itself in another, or in the label.
func (r *reading) safeMark(c *column, mark float64) string {
	value := strconv.FormatFloat(mark, 'f', -1, 64)
	for _, other := range r.all {
		theirs, count := other.sentinel()
		marksThere := count > 0 && theirs == mark && other != r.label
		if !marksThere && slices.ContainsFunc(r.Rows, func(row datafile.Row) bool {
			v, ok := other.number(row.Cells[other.index])
			return ok && v == mark
		}) {
			return r.markIn(c, value)
		}
	}
	return value
}

// settleMarks advises to take the few unusable cells among many numbers for missing values, which
// keeps the column. It reports whether they are so few.
func (r *reading) settleMarks(c *column, first int) bool {
	const mostMarks, leastValues = 3, 10
	var marks []string
	for i, v := range c.numbers {
		unusable := math.IsNaN(v) && !c.missing(i) || math.Abs(v) > largest
		if mark := r.markIn(c, c.cell(i)); unusable && !slices.Contains(marks, mark) {
			marks = append(marks, mark)
		}
		if len(marks) > mostMarks || unusable && strings.Contains(c.cell(i), ",") {
			return false
		}
	}
	if len(c.levels)-len(marks) < leastValues {
		return false
	}
	fault := fmt.Sprintf("holds numbers, but here it has %q", datafile.Clip(c.cell(first)))
	if math.Abs(c.numbers[first]) > largest {
		fault = fmt.Sprintf("has %v, beyond the limit of %v", c.numbers[first], largest)
	}
	r.settle(datafile.At(r.Rows[first].Line, "%s %s; mend the cell, or take it for a missing value with -na %q",
		c.title, fault, datafile.Clip(datafile.Printable(marks[0]))))
	r.NA = append(r.NA, marks...)
	r.Missing = cmp.Or(r.Missing, Impute)
	return true
}
