package table

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// MostLevels is the number of categories that a column of Pairs may have.
const MostLevels = 51

// Pairs is the joint counts of two categorical columns.
type Pairs struct {
	Names  [2]string
	Levels [2][]string
	// Counts has a row for each category of the first column.
	Counts   [][]float64
	Rows     int
	Checksum string
	Notes    []string `json:",omitzero"`
}

// PairOptions settles what a file leaves open.
type PairOptions struct {
	Sheet string
	// Columns names the two columns. Missing lists further marks for a missing value.
	Columns, Missing []string
}

// ReadPairs counts the pairs in two columns of a file. A row that lacks either value is left out.
func ReadPairs(path string, o PairOptions) (Pairs, error) {
	sheet, err := datafile.ReadFile(path, func(raw []byte) (*datafile.Sheet, error) {
		return datafile.Parse(raw, o.Sheet)
	})
	if err != nil {
		return Pairs{}, err
	}
	columns, err := o.choose(sheet)
	if err != nil {
		return Pairs{}, fmt.Errorf("%s: %w", path, err)
	}
	p := Pairs{Notes: sheet.Notes}
	var places [2]map[string]int
	for side, c := range columns {
		p.Names[side] = cmp.Or(sheet.Names[c], sheet.Column(c))
		p.Levels[side], places[side] = o.levels(sheet, c)
	}
	for range p.Levels[0] {
		p.Counts = append(p.Counts, make([]float64, len(p.Levels[1])))
	}
	for _, row := range sheet.Rows {
		i, first := places[0][categoryKey(sheet, row.Cells[columns[0]])]
		j, second := places[1][categoryKey(sheet, row.Cells[columns[1]])]
		if first && second {
			p.Counts[i][j]++
			p.Rows++
		}
	}
	if p.Rows == 0 {
		return p, fmt.Errorf("%s: no row has a value in both columns; name two others with -columns", path)
	}
	if lost := len(sheet.Rows) - p.Rows; lost > 0 {
		p.Notes = append(p.Notes, fmt.Sprintf("left out %d of %d rows for missing values", lost, len(sheet.Rows)))
	}
	p.Checksum = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, p.Names, p.Levels, p.Counts)))
	return p, nil
}

// categoryKey is the same for cells that differ only in case, spaces or the spelling of a number.
func categoryKey(sheet *datafile.Sheet, cell string) string {
	if v, ok := sheet.Number(cell); ok {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return datafile.Fold(cell)
}

// levels returns a column's categories in order, numbers first, and the place of each by its key.
func (o PairOptions) levels(sheet *datafile.Sheet, column int) (levels []string, places map[string]int) {
	shown := map[string]string{}
	for _, row := range slices.Backward(sheet.Rows) {
		if cell := row.Cells[column]; !datafile.IsMissing(cell) {
			shown[categoryKey(sheet, cell)] = datafile.Printable(cell)
		}
	}
	for _, mark := range o.Missing {
		delete(shown, categoryKey(sheet, mark))
	}
	rank := func(key string) float64 {
		if v, ok := sheet.Number(shown[key]); ok {
			return v
		}
		return math.Inf(1)
	}
	places = map[string]int{}
	for _, key := range slices.SortedFunc(maps.Keys(shown), func(a, b string) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a, b))
	}) {
		places[key] = len(levels)
		levels = append(levels, shown[key])
	}
	return levels, places
}

// choose returns the columns that were asked for, or the only two that are categorical.
func (o PairOptions) choose(sheet *datafile.Sheet) (columns []int, _ error) {
	var categorical []int
	var titles []string
	counts := make([]int, len(sheet.Names))
	for c := range sheet.Names {
		levels, _ := o.levels(sheet, c)
		counts[c] = len(levels)
		if len(levels) > 1 && len(levels) <= MostLevels && (len(levels) < len(sheet.Rows) || len(sheet.Names) == 2) {
			categorical, titles = append(categorical, c), append(titles, sheet.Column(c))
		}
	}
	switch {
	case o.Columns != nil:
	case len(categorical) == 2:
		return categorical, nil
	case len(categorical) > 2:
		return nil, fmt.Errorf("%s could each be categorical; choose two, such as with -columns %d,%d",
			datafile.List(titles), categorical[0]+1, categorical[1]+1)
	default:
		return nil, fmt.Errorf("fewer than two columns have from 2 to %d categories; merge the rare ones, "+
			"or round the numbers", MostLevels)
	}
	for _, name := range o.Columns {
		c := slices.IndexFunc(sheet.Names, func(own string) bool { return strings.EqualFold(own, name) })
		if n, err := strconv.Atoi(name); c < 0 && err == nil && n >= 1 && n <= len(sheet.Names) {
			c = n - 1
		}
		switch {
		case c < 0:
			return nil, fmt.Errorf("-columns: there is no column %q; choose from %s", name, datafile.List(titles))
		case counts[c] < 2 || counts[c] > MostLevels:
			return nil, fmt.Errorf("-columns: %s has %d categories; it needs from 2 to %d, so merge the rare ones or "+
				"name another", sheet.Column(c), counts[c], MostLevels)
		case slices.Contains(columns, c):
			return nil, fmt.Errorf("-columns names %s twice; name two different ones", sheet.Column(c))
		}
		columns = append(columns, c)
	}
	return columns, nil
}

// Independent returns the counts that the same columns would have if they were independent.
func (p Pairs) Independent() [][]float64 {
	down := make([]float64, len(p.Levels[1]))
	for _, row := range p.Counts {
		portable.AddScaled(down, 1, row)
	}
	var counts [][]float64
	for _, row := range p.Counts {
		own := slices.Clone(down)
		portable.Scale(own, stats.Mean(row)*float64(len(row))/float64(p.Rows))
		counts = append(counts, own)
	}
	return counts
}
