package data

import (
	"cmp"
	"fmt"
	"slices"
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
		r.notes = append(r.notes, fmt.Sprintf("left out %d of %d rows for missing values: %s",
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
