package table

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/categorical"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// Categorical is the flags that name a table of categories. Its fields are as the flags give them.
type Categorical struct {
	// File is the table's name, or empty if there is none.
	File             string   `json:",omitzero"`
	Sheet, Counts    string   `json:",omitzero"`
	Columns, Missing []string `json:",omitzero"`
	AsWritten        bool     `json:",omitzero"`
	datafile.Extent

	path string
}

// Flags binds the table and its reading to flags.
func (o *Categorical) Flags(f *cli.Flags) {
	f.Under(cli.Data)
	f.Func("data", "`file` with your own categorical columns (default: the paper's ring)", func(path string) error {
		if path == "" || o.path != "" && o.path != path {
			return errors.New("give one file")
		}
		o.path, o.File = path, datafile.Printable(filepath.Base(path))
		return nil
	})
	f.Names(&o.Columns, "columns", "the columns to learn, by name or by number from 1 (default: all)")
	f.StringVar(&o.Counts, "counts", "", "`column` that says how often each row occurs, or none")
	f.Names(&o.Missing, "na", "further values that mean missing; their rows are left out")
	f.BoolVar(&o.AsWritten, "as-written", false, "keep categories such as NA, and those that differ only in case")
	f.EachIndex("header", "the line with the columns' names, or 0 if there is none (default: found)", func(line int) {
		o.Header = cmp.Or(line, datafile.NoHeader)
	})
	f.Count(&o.Last, "last-line", 1, "the last line of data (default: found)")
	f.StringVar(&o.Sheet, "sheet", "", "`sheet` of an .xlsx file, by name or by number from 1")
}

// Check refuses flags that describe a file if there is none.
func (o *Categorical) Check() error {
	if o.path == "" && !reflect.ValueOf(*o).IsZero() {
		return errors.New("-columns, -counts and the like describe a file; name it with -data")
	}
	return nil
}

// Read reads the table, and says what it holds. A row that lacks a value is left out.
func (o *Categorical) Read(log io.Writer) (t categorical.Table, d plan.Data, _ error) {
	sheet, err := datafile.ReadFile(o.path, func(raw []byte) (*datafile.Sheet, error) {
		return datafile.ParseCategories(raw, o.Sheet, o.Extent)
	})
	if err != nil {
		return t, d, err
	}
	r := &categoryReader{Categorical: o, sheet: sheet, notes: sheet.Notes}
	t, d, err = r.read()
	if err != nil {
		return t, d, datafile.In(o.path, err)
	}
	d.File, d.Rows, d.Notes = o.File, t.Len(), r.notes
	d.Checksum = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, t.Sizes, t.Encode())))
	fmt.Fprintln(log, strings.Join(d.Describe(), "\n  "))
	return t, d, nil
}

// categoryReader is a sheet on its way to becoming a table of categories.
type categoryReader struct {
	*Categorical
	sheet   *datafile.Sheet
	notes   []string
	columns []int
	// counts says how often each row occurs. It is zero for one that is left out.
	counts []float64
}

func (r *categoryReader) read() (t categorical.Table, d plan.Data, _ error) {
	for _, step := range []func() error{r.chooseColumns, r.findCounts, r.dropRows} {
		if err := step(); err != nil {
			return t, d, err
		}
	}
	var places []map[string]int
	for _, c := range r.columns {
		categories := r.categories(c)
		if n := len(categories); n < 2 || n > categorical.MostCategories {
			return t, d, fmt.Errorf("%s has %d categories, and the limits are 2 and %d; merge the rare ones, "+
				"or choose other columns with -columns", r.sheet.Column(c), n, categorical.MostCategories)
		}
		place := map[string]int{}
		for k, category := range categories {
			place[r.key(category)] = k
		}
		places = append(places, place)
		t.Sizes = append(t.Sizes, len(categories))
		d.Columns = append(d.Columns, cmp.Or(r.sheet.Names[c], r.sheet.Column(c)))
		d.Categories = append(d.Categories, categories)
	}
	cells := make([]uint8, len(r.columns))
	for i, row := range r.sheet.Rows {
		for j, c := range r.columns {
			cells[j] = uint8(places[j][r.key(row.Cells[c])])
		}
		t.Cells = append(t.Cells, slices.Repeat(cells, int(r.counts[i]))...)
	}
	return t, d, nil
}

// find returns the column that has a name or a number, or -1.
func (r *categoryReader) find(name string) int {
	c := slices.IndexFunc(r.sheet.Names, func(own string) bool { return own != "" && strings.EqualFold(own, name) })
	if n, err := strconv.Atoi(name); c < 0 && err == nil && n >= 1 && n <= len(r.sheet.Names) {
		return n - 1
	}
	return c
}

// chooseColumns takes those that were asked for. Otherwise it takes all but the counts and those that say nothing.
func (r *categoryReader) chooseColumns() error {
	for _, name := range r.Columns {
		c := r.find(name)
		switch {
		case c < 0:
			return fmt.Errorf("-columns: there is no column %q; choose from %s", name, datafile.List(r.sheet.Names))
		case slices.Contains(r.columns, c):
			return fmt.Errorf("-columns names %s twice; name each once", r.sheet.Column(c))
		}
		r.columns = append(r.columns, c)
	}
	if r.Columns == nil && r.isCrossTable() {
		return errors.New("this looks like a cross table of counts; give a row for each cell and name its count " +
			"with -counts, or name the columns of categories with -columns")
	}
	sparse := r.sparseColumns()
	for c := 0; c < len(r.sheet.Names) && r.Columns == nil; c++ {
		switch n := len(r.categories(c)); {
		case c == r.find(r.Counts), r.Counts == "" && r.mayCount(c, r.columns):
		case n < 2:
			r.notes = append(r.notes, "left out "+r.sheet.Column(c)+": it has fewer than two values")
		case slices.Contains(sparse, c):
			r.notes = append(r.notes, "left out "+r.sheet.Column(c)+": most of its cells are empty")
		case n == len(r.sheet.Rows) && len(r.sheet.Names) > 2:
			r.notes = append(r.notes, "left out "+r.sheet.Column(c)+": it differs in every row")
		default:
			r.columns = append(r.columns, c)
		}
	}
	if n := len(r.columns); n < 2 || n > categorical.MostColumns {
		return fmt.Errorf("there are %d columns of categories, and the limits are 2 and %d; choose them with -columns",
			n, categorical.MostColumns)
	}
	return nil
}

// sparseColumns returns those that would cost most of the rows, such as remarks, if two others remain.
func (r *categoryReader) sparseColumns() (sparse []int) {
	for c := range r.sheet.Names {
		gaps := 0
		for _, row := range r.sheet.Rows {
			if r.missing(row.Cells[c], c) {
				gaps++
			}
		}
		if 2*gaps > len(r.sheet.Rows) {
			sparse = append(sparse, c)
		}
	}
	if len(r.sheet.Names)-len(sparse) < 2 {
		return nil
	}
	return sparse
}

// key is the same for the cells of one category.
func (r *categoryReader) key(cell string) string {
	if r.AsWritten {
		return datafile.Printable(cell)
	}
	return datafile.Fold(cell)
}

// rank puts numbers first, in their order.
func (r *categoryReader) rank(cell string) float64 {
	if v, ok := r.sheet.Number(cell); ok {
		return v
	}
	return math.Inf(1)
}

func (r *categoryReader) missing(cell string, column int) bool {
	literal := r.AsWritten || r.sheet.Kinds != nil && r.sheet.Kinds[column] == datafile.Nominal
	return cell == "" || !literal && datafile.IsMissing(cell) || slices.ContainsFunc(r.Missing, func(mark string) bool {
		return r.key(mark) == r.key(cell) || r.rank(mark) == r.rank(cell) && !math.IsInf(r.rank(mark), 1)
	})
}

// categories returns those of a column in order, as they were first typed. Rows that are left out have no part in them.
func (r *categoryReader) categories(column int) []string {
	shown, merged := map[string]string{}, ""
	for i, row := range r.sheet.Rows {
		cell := datafile.Printable(row.Cells[column])
		if r.counts != nil && r.counts[i] == 0 || r.missing(cell, column) {
			continue
		}
		first := cmp.Or(shown[r.key(cell)], cell)
		shown[r.key(cell)] = first
		if first != cell && merged == "" {
			merged = fmt.Sprintf("took %q for %q, and so on; -as-written keeps them apart", cell, first)
		}
	}
	if merged != "" && r.counts != nil {
		r.notes = append(r.notes, merged)
	}
	return slices.SortedFunc(maps.Values(shown), func(a, b string) int {
		return cmp.Or(cmp.Compare(r.rank(a), r.rank(b)), cmp.Compare(r.key(a), r.key(b)))
	})
}

// dropRows leaves out those that lack a value, and checks how many are left.
func (r *categoryReader) dropRows() error {
	lost, kept := 0, 0.0
	for i, row := range r.sheet.Rows {
		incomplete := slices.ContainsFunc(r.columns, func(c int) bool { return r.missing(row.Cells[c], c) })
		if incomplete && r.counts[i] > 0 {
			r.counts[i] = 0
			lost++
		}
		kept += r.counts[i]
	}
	if lost > 0 {
		r.notes = append(r.notes, fmt.Sprintf("left out %d of %d rows for missing values; "+
			"-as-written keeps a category such as NA", lost, len(r.sheet.Rows)))
	}
	switch {
	case kept < categorical.FewestRows:
		return fmt.Errorf("only %.0f rows have a value in every column, and at least %d must; add rows, "+
			"or choose other columns with -columns", kept, categorical.FewestRows)
	case kept > datafile.MaxRows:
		return fmt.Errorf("the counts add up to %.0f rows, past the limit of %d; scale them down", kept,
			datafile.MaxRows)
	}
	return nil
}
