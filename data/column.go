package data

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// column is one column of a sheet, with what is known of its values.
type column struct {
	sheet       *datafile.Sheet
	index       int
	name, title string
	kind        datafile.Kind
	// literal is set if the cells are categories as written, and dated if they are dates.
	literal, dated bool
	origin         string // the earliest date
	doubt          error  // about the order of day and month

	marks   []string          // the user's marks for a missing value, as loose keys
	affixes *datafile.Affixes // the text around its numbers, if they are read without it
	isID    bool

	numbers        []float64 // NaN where a cell is no number
	present        int       // cells that are not missing
	numeric, whole bool      // most of those are numbers; all numbers are integers
	levels         []level   // the distinct values, up to one more than mostLevels
}

// level is a distinct value of a column.
type level struct {
	key, shown  string
	count, line int
}

// mostLevels is the most categories of a text feature.
const mostLevels = 100

func newColumn(s *datafile.Sheet, index int) *column {
	c := &column{
		sheet: s, index: index, name: s.Names[index], title: s.Column(index), numbers: make([]float64, len(s.Rows)),
	}
	if s.Kinds != nil {
		c.kind = s.Kinds[index]
	}
	return c
}

func (c *column) setMarks(marks []string) {
	for _, mark := range marks {
		c.marks = append(c.marks, c.looseKey(strings.TrimSpace(mark)))
	}
}

// survey finds out what the column holds. Marks such as a dash do not count against its being numbers.
func (c *column) survey(literal bool) {
	c.literal = literal
	c.whole = true
	parsed, words := 0, 0
	for i, row := range c.sheet.Rows {
		cell := row.Cells[c.index]
		c.numbers[i] = math.NaN()
		v, ok := c.number(cell)
		switch {
		case c.absent(cell):
		case ok && !literal:
			c.numbers[i] = v
			c.whole = c.whole && v == math.Floor(v)
			parsed++
		case !datafile.IsBlank(cell):
			words++
		}
	}
	c.numeric = parsed > words || !literal && (c.kind == datafile.Numeric || c.kind == datafile.Feature)
	c.countLevels()
}

func (c *column) countLevels() {
	c.present = 0
	c.levels = nil
	places := map[string]int{}
	for i, row := range c.sheet.Rows {
		if c.missing(i) {
			continue
		}
		c.present++
		if len(c.levels) > mostLevels {
			continue
		}
		key := c.key(c.cell(i))
		if _, seen := places[key]; !seen {
			places[key] = len(c.levels)
			c.levels = append(c.levels, level{key: key, shown: datafile.Printable(c.cell(i)), line: row.Line})
		}
		c.levels[places[key]].count++
	}
}

// number reads a cell, which may have the column's affixes.
func (c *column) number(cell string) (float64, bool) { return c.sheet.NumberWith(cell, c.affixes) }

func (c *column) absent(cell string) bool {
	return cell == "" || !c.literal && datafile.IsMissing(cell) ||
		c.marks != nil && slices.Contains(c.marks, c.looseKey(cell))
}

func (c *column) cell(row int) string { return c.sheet.Rows[row].Cells[c.index] }

// key is the same for cells that differ only in case, spaces or the spelling of a number.
// Literal cells must be equal, but their keys sort in the same order.
func (c *column) key(cell string) string {
	if c.literal {
		return c.looseKey(cell) + "\x00" + cell
	}
	return c.looseKey(cell)
}

func (c *column) looseKey(cell string) string {
	if v, ok := c.number(cell); ok {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return fold(cell)
}

var fold = datafile.Fold

// missing reports whether a row has no value. Among numbers a dash or a dot means that too.
func (c *column) missing(row int) bool {
	cell := c.cell(row)
	return math.IsNaN(c.numbers[row]) && (c.absent(cell) || c.numeric && datafile.IsBlank(cell))
}

// distinct returns the share of the column's values that are different.
func (c *column) distinct() float64 {
	seen := map[string]bool{}
	for i := range c.numbers {
		if !c.missing(i) {
			seen[strings.ToLower(c.cell(i))] = true
		}
	}
	return float64(len(seen)) / float64(c.present)
}

// describeLevels lists the first values with their counts.
func (c *column) describeLevels() string {
	var items []string
	for _, l := range c.levels {
		if l.count == 1 {
			items = append(items, fmt.Sprintf("%q (only line %d)", datafile.Clip(l.shown), l.line))
		} else {
			items = append(items, fmt.Sprintf("%q (%d rows)", datafile.Clip(l.shown), l.count))
		}
	}
	return datafile.List(items)
}
