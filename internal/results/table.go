// Package results reads, writes and filters result tables. Cells are text, so a
// table that is read and written again keeps its bytes.
package results

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
)

// Table is a set of rows with named columns.
type Table struct {
	frame  dataframe.DataFrame
	absent []string
}

// Encode returns records as CSV.
func Encode(records [][]string) []byte {
	var b bytes.Buffer
	_ = csv.NewWriter(&b).WriteAll(records) // a buffer takes every write
	return b.Bytes()
}

// Records parses CSV that has at least a header.
func Records(text []byte) ([][]string, error) {
	records, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(text, []byte("\uFEFF")))).ReadAll()
	if err == nil && len(records) == 0 {
		err = errors.New("the table is empty")
	}
	return records, err
}

// Decode parses CSV whose header holds at least the given columns. Those that
// are optional may be absent, and are then empty.
func Decode(text []byte, columns []string, optional ...string) (Table, error) {
	records, err := Records(text)
	if err != nil {
		return Table{}, err
	}
	var absent []string
	var all []series.Series
	for _, name := range columns {
		c := slices.Index(records[0], name)
		cells := make([]string, len(records)-1)
		switch {
		case c >= 0:
			for i, record := range records[1:] {
				cells[i] = record[c]
			}
		case slices.Contains(optional, name):
			absent = append(absent, name)
		default:
			return Table{}, fmt.Errorf("the column %q is missing", name)
		}
		all = append(all, series.New(cells, series.String, name))
	}
	frame := dataframe.New(all...)
	return Table{frame, absent}, frame.Err
}

// Has reports whether the table's file had one of its columns.
func (t Table) Has(column string) bool { return !slices.Contains(t.absent, column) }

// Names reports whether the table has a column of some name.
func (t Table) Names(column string) bool { return slices.Contains(t.frame.Names(), column) }

// Records returns the header and the rows.
func (t Table) Records() [][]string { return t.frame.Records() }

// Len is the number of rows.
func (t Table) Len() int { return t.frame.Nrow() }

// Where keeps the rows that match each pair of a column and a value.
func (t Table) Where(pairs ...string) Table {
	for pair := range slices.Chunk(pairs, 2) {
		t = t.filter(pair[0], series.Eq, pair[1])
	}
	return t
}

// Without drops the rows that have a value in a column.
func (t Table) Without(column, value string) Table { return t.filter(column, series.Neq, value) }

func (t Table) filter(column string, test series.Comparator, value string) Table {
	frame := t.frame.Filter(dataframe.F{Colname: column, Comparator: test, Comparando: value})
	if frame.Err != nil {
		panic("results: column " + column + ": " + frame.Err.Error())
	}
	return Table{frame, t.absent}
}

// Keep returns the rows for which a test of their place is true.
func (t Table) Keep(test func(row int) bool) Table {
	kept := []int{}
	for row := range t.Len() {
		if test(row) {
			kept = append(kept, row)
		}
	}
	return Table{t.frame.Subset(kept), t.absent}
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

// Differences returns a's values minus b's, for the rows that agree in the column by.
func Differences(a, b Table, by, column string) []float64 {
	return Paired(a, b, by, column, func(a, b float64) float64 { return a - b })
}

// Paired is Differences with another way to combine two values.
func Paired(a, b Table, by, column string, combine func(a, b float64) float64) []float64 {
	var combined []float64
	keys := b.Strings(by)
	first := a.Floats(column)
	second := b.Floats(column)
	for i, key := range a.Strings(by) {
		if j := slices.Index(keys, key); j >= 0 {
			combined = append(combined, combine(first[i], second[j]))
		}
	}
	return combined
}

// Parse returns the number in a cell, or NaN.
func Parse(cell string) float64 {
	v, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// Number writes v with all its digits, and NaN as an empty cell.
func Number(v float64) string { return format(v, -1) }

// Short writes v with five digits, for long tables.
func Short(v float64) string { return format(v, 5) }

func format(v float64, digits int) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}

// Int writes n.
func Int(n int) string { return strconv.Itoa(n) }

// Text returns a user's text as a cell that no spreadsheet takes for a formula. A number stays as it is.
func Text(cell string) string {
	if cell != "" && strings.ContainsAny(cell[:1], "=+-@\t\r") && math.IsNaN(Parse(cell)) {
		return "'" + cell
	}
	return cell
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

// YesNo writes a truth value.
func YesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// Bit writes a truth value as 1 or 0.
func Bit(set bool) string {
	if set {
		return "1"
	}
	return "0"
}
