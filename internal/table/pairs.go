package table

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// MostLevels is the number of categories that a column of Pairs may have.
const MostLevels = 51

// Pairs is the joint counts of two categorical columns.
type Pairs struct {
	Names  [2]string
	Levels [2][]string
	// Ordered marks the columns whose categories the user has declared to be in order.
	Ordered [2]bool `json:",omitzero"`
	// Counts has a row for each category of the first column.
	Counts   [][]float64
	Rows     int
	Checksum string
	Notes    []string `json:",omitzero"`
}

// ReadPairs counts the pairs in two columns of a file. A row that lacks either value is left out.
func ReadPairs(path string, o PairOptions) (p Pairs, _ error) {
	sheet, err := datafile.ReadFile(path, func(raw []byte) (*datafile.Sheet, error) {
		sheet, err := datafile.ParseCategories(raw, o.Sheet, o.Extent)
		if err == nil && sheet.Faults != nil {
			err = sheet.Faults[0]
		}
		return sheet, err
	})
	if err != nil {
		return p, err
	}
	if err := p.count(sheet, o); err != nil {
		return p, fmt.Errorf("%s: %w", path, err)
	}
	p.Checksum = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, p.Names, p.Levels, p.Counts)))
	return p, nil
}

func (p *Pairs) count(sheet *datafile.Sheet, o PairOptions) error {
	columns, err := o.choose(sheet)
	if err != nil {
		return err
	}
	weights, err := o.weights(sheet, columns)
	if err != nil {
		return err
	}
	p.Notes = sheet.Notes
	for side, c := range columns {
		p.Names[side] = cmp.Or(sheet.Names[c], sheet.Column(c))
		p.Levels[side] = o.levels(sheet, c)
		p.noteSpellings(sheet, o, c)
		if o.Counts != "" && o.Counts != noCounts {
			p.dropMargin(sheet, weights, side, c)
		}
	}
	if err := p.order(sheet, o, columns); err != nil {
		return err
	}
	var places [2]map[string]int
	for side, levels := range p.Levels {
		places[side] = map[string]int{}
		for i, level := range levels {
			places[side][o.key(level)] = i
		}
	}
	for range p.Levels[0] {
		p.Counts = append(p.Counts, make([]float64, len(p.Levels[1])))
	}
	lost := 0
	for r, row := range sheet.Rows {
		i, first := places[0][o.key(row.Cells[columns[0]])]
		j, second := places[1][o.key(row.Cells[columns[1]])]
		if first && second {
			p.Counts[i][j] += weights[r]
			p.Rows += int(weights[r])
		} else if weights[r] > 0 {
			lost++
		}
	}
	if p.Rows == 0 {
		return errors.New("no row has a value in both columns; name two others with -columns")
	}
	if lost > 0 {
		p.Notes = append(p.Notes, fmt.Sprintf("left out %d of %d rows for missing values; "+
			"-as-written keeps a category such as NA", lost, len(sheet.Rows)))
	}
	return nil
}

// key is the same for the cells of one category.
func (o PairOptions) key(cell string) string {
	if o.AsWritten {
		return datafile.Printable(cell)
	}
	return datafile.Fold(cell)
}

// levels returns a column's categories in order, numbers first.
func (o PairOptions) levels(sheet *datafile.Sheet, column int) []string {
	shown := map[string]string{}
	nominal := o.AsWritten || sheet.Kinds != nil && sheet.Kinds[column] == datafile.Nominal
	for _, row := range slices.Backward(sheet.Rows) {
		if cell := row.Cells[column]; cell != "" && (nominal || !datafile.IsMissing(cell)) {
			shown[o.key(cell)] = datafile.Printable(cell)
		}
	}
	rank := func(cell string) float64 {
		if v, ok := sheet.Number(cell); ok {
			return v
		}
		return math.Inf(1)
	}
	for _, mark := range o.Missing {
		if _, typed := shown[o.key(mark)]; !typed && !math.IsInf(rank(mark), 1) { // it is spelt otherwise there
			maps.DeleteFunc(shown, func(_, cell string) bool { return rank(cell) == rank(mark) })
		}
		delete(shown, o.key(mark))
	}
	return slices.SortedFunc(maps.Values(shown), func(a, b string) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(o.key(a), o.key(b)))
	})
}

// noteSpellings says so if categories that differ in case have been merged.
func (p *Pairs) noteSpellings(sheet *datafile.Sheet, o PairOptions, column int) {
	first := map[string]string{}
	for _, row := range sheet.Rows {
		cell := datafile.Printable(row.Cells[column])
		first[o.key(cell)] = cmp.Or(first[o.key(cell)], cell)
		if other := first[o.key(cell)]; other != cell {
			p.Notes = append(p.Notes, fmt.Sprintf("took %q for %q, and so on; -as-written keeps them apart", cell,
				other))
			return
		}
	}
}

// dropMargin takes away a category such as Total, if it counts as many examples as all others together.
func (p *Pairs) dropMargin(sheet *datafile.Sheet, weights []float64, side, column int) {
	i := slices.IndexFunc(p.Levels[side], datafile.NamesTotal)
	if i < 0 {
		return
	}
	margin := func(row datafile.Row) bool { return datafile.Printable(row.Cells[column]) == p.Levels[side][i] }
	excess := 0.0
	for r, row := range sheet.Rows {
		switch inOtherMargin := slices.ContainsFunc(row.Cells, datafile.NamesTotal); {
		case margin(row):
			excess += weights[r]
		case !inOtherMargin:
			excess -= weights[r]
		}
	}
	if excess != 0 {
		return
	}
	for r, row := range sheet.Rows {
		if margin(row) {
			weights[r] = 0
		}
	}
	p.Notes = append(p.Notes, fmt.Sprintf("left out the rows of %q, which sum up the others", p.Levels[side][i]))
	p.Levels[side] = slices.Delete(p.Levels[side], i, i+1)
}

// order marks the columns that -ordered names, and sorts their categories as it lists them.
func (p *Pairs) order(sheet *datafile.Sheet, o PairOptions, columns []int) error {
	for _, entry := range o.Ordered {
		name, list, listed := strings.Cut(entry, "=")
		side := slices.Index(columns, find(sheet, name))
		if side < 0 {
			return fmt.Errorf("-ordered: %q is not one of the two columns; name %s or %s", name, p.Names[0], p.Names[1])
		}
		place := func(level string) int {
			return slices.IndexFunc(strings.Split(list, ":"), func(item string) bool {
				return o.key(item) == o.key(level)
			})
		}
		for _, level := range p.Levels[side] {
			if _, number := sheet.Number(level); place(level) < 0 && (listed || !number) {
				return fmt.Errorf("-ordered: %q has no place; list all categories in their order, as in -ordered "+
					"'%s=%s'",
					level, name, strings.Join(p.Levels[side], ":"))
			}
		}
		slices.SortStableFunc(p.Levels[side], func(a, b string) int { return place(a) - place(b) })
		p.Ordered[side] = true
	}
	return nil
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
