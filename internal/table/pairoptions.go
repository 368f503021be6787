package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// PairOptions settles what a file leaves open. Its fields are as their flags give them.
type PairOptions struct {
	Sheet, Counts             string   `json:",omitzero"`
	Columns, Missing, Ordered []string `json:",omitzero"`
	AsWritten                 bool     `json:",omitzero"`
	datafile.Extent
}

// noCounts is the value of -counts that says that each row is one example.
const noCounts = "none"

// Flags binds the options to flags.
func (o *PairOptions) Flags(f *cli.Flags) {
	f.Names(&o.Columns, "columns", "the two columns, by name or by number from 1 (default: the only two that are "+
		"categorical)")
	f.StringVar(&o.Counts, "counts", "", "`column` that says how often each row occurs, or none")
	f.Names(&o.Ordered, "ordered", "columns whose categories have an order: NAME for numbers, or NAME=LOW:MIDDLE:HIGH")
	f.Names(&o.Missing, "na", "further values that mean missing; their rows are left out")
	f.BoolVar(&o.AsWritten, "as-written", false, "keep categories such as NA, and those that differ only in case")
	f.EachIndex("header", "the line with the columns' names, or 0 if there is none (default: found)", func(line int) {
		o.Header = line
		if line == 0 {
			o.Header = datafile.NoHeader
		}
	})
	f.Count(&o.Last, "last-line", 1, "the last line of data (default: found)")
	f.StringVar(&o.Sheet, "sheet", "", "`sheet` of an .xlsx file, by name or by number from 1")
}

// find returns the column that has a name or a number, or -1.
func find(sheet *datafile.Sheet, name string) int {
	c := slices.IndexFunc(sheet.Names, func(own string) bool { return strings.EqualFold(own, name) })
	if n, err := strconv.Atoi(name); c < 0 && err == nil && n >= 1 && n <= len(sheet.Names) {
		return n - 1
	}
	return c
}

// choose returns the columns that were asked for, or the only two that are categorical.
func (o PairOptions) choose(sheet *datafile.Sheet) (columns []int, _ error) {
	var categorical []int
	var titles []string
	sizes, numeric := make([]int, len(sheet.Names)), 0
	for c := range sheet.Names {
		sizes[c] = len(o.levels(sheet, c))
		counts := countsIn(sheet, c) != nil
		if counts {
			numeric++
		}
		if c == find(sheet, o.Counts) && o.Counts != "" || counts && countName.MatchString(sheet.Names[c]) {
			continue
		}
		repeats := sizes[c] < len(sheet.Rows) || len(sheet.Names) == 2 || len(sheet.Names) == 3 && !counts
		if sizes[c] > 1 && sizes[c] <= MostLevels && repeats {
			categorical, titles = append(categorical, c), append(titles, sheet.Column(c))
		}
	}
	switch {
	case o.Columns != nil:
	case numeric > 1 && numeric == len(sheet.Names)-1 && sizes[0] == len(sheet.Rows) && countsIn(sheet, 0) == nil &&
		len(sheet.Rows) <= MostLevels:
		return nil, errors.New("this looks like a cross table of counts; give a row for each pair and name its count " +
			"with -counts, or name two columns of categories with -columns")
	case len(categorical) == 2:
		return categorical, nil
	case len(categorical) > 2:
		return nil, fmt.Errorf("%s could each be categorical; choose two, such as with -columns %d,%d, and name "+
			"a column of counts with -counts", datafile.List(titles), categorical[0]+1, categorical[1]+1)
	default:
		return nil, fmt.Errorf("fewer than two columns have from 2 to %d categories; merge the rare ones, "+
			"round the numbers, or keep categories such as NA with -as-written", MostLevels)
	}
	for _, name := range o.Columns {
		c := find(sheet, name)
		switch {
		case c < 0:
			return nil, fmt.Errorf("-columns: there is no column %q; choose from %s", name, datafile.List(titles))
		case sizes[c] < 2 || sizes[c] > MostLevels:
			return nil, fmt.Errorf("-columns: %s has %d categories; it needs from 2 to %d, so merge the rare ones or "+
				"name another", sheet.Column(c), sizes[c], MostLevels)
		case slices.Contains(columns, c):
			return nil, fmt.Errorf("-columns names %s twice; name two different ones", sheet.Column(c))
		}
		columns = append(columns, c)
	}
	return columns, nil
}

var (
	countName = regexp.MustCompile(`(?i)(^|[ _(])(counts?|n|freq|frequency|weights?|total|cases|anzahl|tally)($|[ _)])`)
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}([., ']\d{3})+$`)
	ungrouped = strings.NewReplacer(".", "", ",", "", " ", "", "'", "")
)

// countsIn returns a column's numbers if all are whole and not negative, and otherwise nil. An empty cell is 0.
func countsIn(sheet *datafile.Sheet, c int) (counts []float64) {
	decimals := !slices.ContainsFunc(sheet.Rows, func(r datafile.Row) bool {
		return !strings.HasSuffix(r.Cells[c], ".000")
	})
	for _, row := range sheet.Rows {
		cell := row.Cells[c]
		if thousands.MatchString(cell) && !decimals {
			cell = ungrouped.Replace(cell)
		}
		v, ok := sheet.Number(cell)
		if cell != "" && (!ok || v < 0 || v != float64(int64(v))) {
			return nil
		}
		counts = append(counts, v)
	}
	return counts
}

// weights returns how often each row occurs. It refuses a table in which a column that no flag names may say that.
func (o PairOptions) weights(sheet *datafile.Sheet, columns []int) ([]float64, error) {
	if c := find(sheet, o.Counts); c >= 0 && o.Counts != "" && !slices.Contains(columns, c) {
		if counts := countsIn(sheet, c); counts != nil {
			return counts, nil
		}
	}
	if o.Counts != "" && o.Counts != noCounts {
		return nil, fmt.Errorf("-counts: %q is no further column of whole numbers from 0 up; name one, or give none",
			o.Counts)
	}
	pairs := map[[2]string]bool{}
	for _, row := range sheet.Rows {
		pairs[[2]string{o.key(row.Cells[columns[0]]), o.key(row.Cells[columns[1]])}] = true
	}
	for c := range sheet.Names {
		counts := countsIn(sheet, c)
		if counts == nil || slices.Contains(columns, c) || o.Counts == noCounts || slices.Max(counts) == 0 {
			continue
		}
		numbersRows := slices.IsSorted(counts) && counts[len(counts)-1]-counts[0] == float64(len(counts)-1)
		if countName.MatchString(sheet.Names[c]) || len(pairs) == len(sheet.Rows) && !numbersRows {
			return nil, fmt.Errorf("%s may count how often each row occurs; give -counts %d if it does, "+
				"or -counts none if each row is one example", sheet.Column(c), c+1)
		}
	}
	return slices.Repeat([]float64{1}, len(sheet.Rows)), nil
}
