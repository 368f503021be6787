package datafile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Extent settles where a table of categories lies in its file. What is zero is found.
type Extent struct {
	// Header is the line of the names, or NoHeader. Last is the last line of data.
	Header, Last int `json:",omitzero"`
}

// NoHeader is the header of a table whose columns have no names.
const NoHeader = -1

// ParseCategories is Parse for a table that may have no numbers to go by.
func ParseCategories(raw []byte, sheet string, extent Extent) (*Sheet, error) {
	return (&Sheet{categories: &extent}).parse(raw, sheet)
}

// census knows a row of data by its values: they stand in other rows too.
type census struct {
	shape
	// copies counts each whole row, and cells each value in each column.
	copies map[string]int
	cells  []map[string]int
}

func (r Row) text() string { return Fold(strings.Join(r.Cells[:r.used()], " , ")) }

// writtenWidth is the number of columns that any row fills, among the rows with the commonest number of separators.
// A column may be empty in most rows.
func writtenWidth(rows []Row) (width int) {
	written := commonest(rows, func(r Row) int { return len(r.Cells) })
	for _, r := range rows {
		if len(r.Cells) == written {
			width = max(width, r.used())
		}
	}
	return width
}

func newCensus(rows []Row) census {
	c := census{shape: shapeOf(rows), copies: map[string]int{}}
	c.width = max(c.width, writtenWidth(rows))
	c.numeric = append(c.numeric, make([]bool, c.width-len(c.numeric))...)
	for range c.width {
		c.cells = append(c.cells, map[string]int{})
	}
	for _, r := range rows {
		c.copies[r.text()]++
		for i, cell := range r.Cells[:min(len(r.Cells), c.width)] {
			c.cells[i][Fold(cell)]++
		}
	}
	return c
}

// familiar reports whether a row has a number among numbers, or a value that a different row has too.
func (c census) familiar(r Row) bool {
	for i, cell := range r.Cells[:min(len(r.Cells), c.width)] {
		shared := cell != "" && c.cells[i][Fold(cell)] > c.copies[r.text()]
		if r.used() <= c.width && (shared || c.numeric[i] && looksNumeric(cell) && !c.isRemark(r)) {
			return true
		}
	}
	return false
}

// remark matches what titles and footers have and categories seldom do: a label with a colon, or a year or a date.
var remark = regexp.MustCompile(`^#|\pL: |:$|©|\pL.*\b(19|20)\d\d\b|\b(19|20)\d\d\b.*\pL|\d+[-/.]\d+[-/.]\d+`)

func (c census) isRemark(r Row) bool {
	return r.used() != c.width || remark.MatchString(strings.Join(r.Cells, " "))
}

// isTotal reports whether a row has a word such as Total, and beside it only numbers that are no categories.
func (c census) isTotal(r Row) bool {
	named, counted := false, false
	for i, cell := range r.Cells[:min(len(r.Cells), c.width)] {
		first, _, _ := strings.Cut(cell, " ")
		switch {
		case NamesTotal(cell) || NamesTotal(first) && c.cells[i][Fold(cell)] == 1:
			named = true
		case cell == "", looksNumeric(first) && (!c.numeric[i] || c.cells[i][Fold(cell)] == 1):
			counted = true
		default:
			return false
		}
	}
	return named && (counted || c.copies[r.text()] == 1 && !c.familiar(r))
}

// NamesTotal reports whether a cell is a word such as Total.
func NamesTotal(cell string) bool { return totalName.MatchString(cell) }

// frameCategories is frame for a table of categories.
func (s *Sheet) frameCategories(rows []Row) error {
	c, extent := newCensus(rows), *s.categories
	if c.width < 2 {
		return At(rows[0].Line, "there is only one column; separate the columns by commas, semicolons or tabs")
	}
	header, first, err := c.findHeader(rows, extent.Header)
	if err != nil {
		return err
	}
	end, err := c.findEnd(rows, first, extent.Last)
	if err != nil {
		return err
	}
	var skipped []int
	for i, r := range rows {
		repeated := slices.ContainsFunc(rows[:first], func(above Row) bool { return above.text() == r.text() })
		stray := r.used() < c.width && !c.familiar(r) && strings.HasPrefix(r.Cells[0], "#")
		switch {
		case r.Line == header.Line:
		case i >= end || repeated || stray || c.isTotal(r) && r.Line != extent.Last:
			skipped = append(skipped, r.Line)
		default:
			s.Rows = append(s.Rows, r)
		}
	}
	if len(skipped) > 0 {
		s.noteLoss(fmt.Sprintf("%s: a title, a total, a remark or a second header", Lines(skipped)))
	}
	if err := s.checkRows(rows[len(rows)-1].Line); err != nil {
		return err
	}
	return s.align(header, c.width)
}

// findHeader returns the row of the names, if there is one, and the place of the first row of data.
func (c census) findHeader(rows []Row, line int) (header Row, first int, _ error) {
	if line == NoHeader {
		return header, 0, nil
	}
	if line != 0 {
		i := slices.IndexFunc(rows, func(r Row) bool { return r.Line == line })
		if i < 0 {
			return header, 0, At(line, "this line holds no row; give -header the line with the columns' names")
		}
		return rows[i], i + 1, nil
	}
	const rarely = 10 // a header that repeats stands in at most one of so many rows
	var candidates []int
	for i, r := range rows[:len(rows)-1] {
		copies := c.copies[r.text()]
		if c.familiar(r) || copies > 2 && (rarely*copies > len(rows) || r.text() == rows[i+1].text()) {
			break
		}
		first = i + 1
		if r.used() == c.width || r.used() == c.width-1 && r.used() > 1 && !remark.MatchString(r.text()) {
			candidates = append(candidates, i)
		}
	}
	for len(candidates) > 1 && c.isTitle(rows, candidates[0]) {
		candidates = candidates[1:]
	}
	switch len(candidates) {
	case 0:
		return header, first, nil
	case 1:
		return rows[candidates[0]], first, nil
	}
	a, b := rows[candidates[0]].Line, rows[candidates[1]].Line
	return header, 0, At(a, "the columns' names could be in this line or in line %d, since no other row shares a "+
		"value with either; give -header %d or -header %[1]d, or -header 0 if there are none", b, a)
}

// isTitle reports whether a row reads like one, or stands apart from the next.
func (c census) isTitle(rows []Row, i int) bool {
	return c.isRemark(rows[i]) || rows[i+1].Line > rows[i].Line+1
}

// findEnd returns the place after the last row of data.
func (c census) findEnd(rows []Row, first, line int) (end int, _ error) {
	for end = len(rows); end > first+1; end-- {
		r := rows[end-1]
		switch {
		case line != 0 && r.Line <= line:
			return end, nil
		case line != 0, c.isTotal(r):
		case c.familiar(r) || c.copies[r.text()] > 1:
			return end, nil
		case c.isRemark(r) || r.Line > rows[end-2].Line+1 || slices.ContainsFunc(r.Cells, looksNumeric):
		case strings.Contains(strings.Join(r.Cells, ""), " ") && len(c.cells[0]) < len(rows)/2:
			return 0, At(r.Line, "this line could be a footer or a rare row, since no other row shares a value "+
				"with it; give -last-line %d to leave it out, or -last-line %d to keep it", r.Line-1, r.Line)
		default:
			return end, nil
		}
	}
	return end, nil
}
