// Package results reads, writes and filters result tables. Cells are text, so a
// table that is read and written again keeps its bytes.
package results

import (
	"iter"
	"slices"
	"strconv"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
)

// Table is a set of rows with named columns. The zero value has no rows, in any column.
type Table struct{ frame dataframe.DataFrame }

// New returns the table that has some records, of which the first is the header.
func New(records [][]string) Table {
	var columns []series.Series
	for c, name := range records[0] {
		cells := make([]string, len(records)-1)
		for i, record := range records[1:] {
			cells[i] = record[c]
		}
		columns = append(columns, series.New(cells, series.String, name))
	}
	return Table{dataframe.New(columns...)}
}

// Has reports whether any row has a value in a column.
func (t Table) Has(column string) bool {
	return slices.ContainsFunc(t.Strings(column), func(cell string) bool { return cell != "" })
}

// Names reports whether the table has a column of some name.
func (t Table) Names(column string) bool { return slices.Contains(t.frame.Names(), column) }

// Records returns the header and the rows.
func (t Table) Records() [][]string { return t.frame.Records() }

// Len is the number of rows.
func (t Table) Len() int { return t.frame.Nrow() }

// Where keeps the rows that match each pair of a column and a value.
// The cells are compared here, since gota takes the text NaN for a missing value.
func (t Table) Where(pairs ...string) Table {
	differs := make([]bool, t.Len())
	for pair := range slices.Chunk(pairs, 2) {
		for row, cell := range t.Strings(pair[0]) {
			differs[row] = differs[row] || cell != pair[1]
		}
	}
	return t.Keep(func(row int) bool { return !differs[row] })
}

// Without drops the rows that have a value in a column.
func (t Table) Without(column, value string) Table {
	cells := t.Strings(column)
	return t.Keep(func(row int) bool { return cells[row] != value })
}

// Keep returns the rows for which a test of their place is true.
func (t Table) Keep(test func(row int) bool) Table {
	kept := []int{}
	for row := range t.Len() {
		if test(row) {
			kept = append(kept, row)
		}
	}
	if len(kept) == t.Len() {
		return t
	}
	return Table{t.frame.Subset(kept)}
}

// Keys returns for each row a text that is the same for rows that agree in some columns.
func (t Table) Keys(columns ...string) []string {
	keys := make([]string, t.Len())
	for _, column := range columns {
		for row, cell := range t.Strings(column) {
			keys[row] += strconv.Quote(cell)
		}
	}
	return keys
}

// Strings returns a column. An unknown name is a programming error, and panics.
func (t Table) Strings(column string) []string {
	if t.frame.Ncol() == 0 {
		return nil
	}
	s := t.frame.Col(column)
	if s.Err != nil {
		panic("results: column " + column + ": " + s.Err.Error())
	}
	return s.Records()
}

// Floats returns a column as numbers, with NaN for any other cell.
func (t Table) Floats(column string) []float64 {
	values := make([]float64, t.Len())
	for i, cell := range t.Strings(column) {
		values[i] = Parse(cell)
	}
	return values
}

// Distinct returns the values of a column in the order of their first rows.
func (t Table) Distinct(column string) []string {
	var values []string
	seen := map[string]bool{}
	for _, cell := range t.Strings(column) {
		if !seen[cell] {
			seen[cell], values = true, append(values, cell)
		}
	}
	return values
}

// Split yields the rows for each combination of values in some columns, in the order of their first rows.
func (t Table) Split(columns ...string) iter.Seq2[[]string, Table] {
	return func(yield func([]string, Table) bool) {
		if len(columns) == 0 {
			yield(nil, t)
			return
		}
		for _, value := range t.Distinct(columns[0]) {
			for rest, part := range t.Where(columns[0], value).Split(columns[1:]...) {
				if !yield(append([]string{value}, rest...), part) {
					return
				}
			}
		}
	}
}

// Groups returns the numbers in column x, in rising order, and for each the
// values of column y in its rows.
func (t Table) Groups(x, y string) (xs []float64, groups [][]float64) {
	at, ys := t.Floats(x), t.Floats(y)
	xs = slices.Compact(slices.Sorted(slices.Values(at)))
	groups = make([][]float64, len(xs))
	for i, v := range at {
		g, _ := slices.BinarySearch(xs, v)
		groups[g] = append(groups[g], ys[i])
	}
	return xs, groups
}

// Shared returns the rows whose values in some columns, such as the fold, are in another table too.
func (t Table) Shared(other Table, columns ...string) Table {
	present := map[string]bool{}
	for _, key := range other.Keys(columns...) {
		present[key] = true
	}
	keys := t.Keys(columns...)
	return t.Keep(func(row int) bool { return present[keys[row]] })
}

// Mean is the mean of a column, and NaN if there are no rows.
func (t Table) Mean(column string) float64 { return stats.Mean(t.Floats(column)) }

// Median is the median of a column, and NaN if there are no rows.
func (t Table) Median(column string) float64 { return stats.Median(t.Floats(column)) }
