package datafile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// shape is what the rows of data look like.
type shape struct {
	width, filled int
	numeric       []bool
	// counts holds how often each value, in lower case, stands in each column of the first rows.
	counts  []map[string]int
	counted int
	// list is set if a row may have a unit where the others have none.
	list bool
}

func shapeOf(rows []Row) shape {
	first := rows[:min(len(rows), 5000)]
	rows = rows[len(rows)/4:] // past any title
	rows = rows[:min(len(rows), 1000)]
	s := shape{width: commonest(rows, Row.used), filled: commonest(rows, Row.filled)}
	for c := range s.width {
		votes := 0
		for _, r := range rows {
			switch {
			case c >= len(r.Cells) || IsMissing(r.Cells[c]):
			case looksNumeric(r.Cells[c]):
				votes++
			default:
				votes--
			}
		}
		s.numeric = append(s.numeric, votes > 0)
		s.counts = append(s.counts, map[string]int{})
		for _, r := range first {
			if c < len(r.Cells) && (votes <= 0 || c == s.width-1) && !IsMissing(r.Cells[c]) {
				s.counts[c][strings.ToLower(r.Cells[c])]++
			}
		}
	}
	s.counted = len(first)
	return s
}

// isProse reports whether a row is a title or a remark: words that fill few cells.
func (s shape) isProse(r Row) bool {
	first := r.Cells[slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })]
	numbers := 0
	for _, cell := range r.Cells {
		if looksNumeric(cell) {
			numbers++
		}
	}
	remark := strings.IndexAny(first, "#%@") == 0 && !IsMissing(first) && r.used() < s.width-1
	return remark || (2*r.filled() <= s.filled && 2*numbers <= r.filled() && !looksNumeric(first) && !s.isSparse(r))
}

// isSparse reports whether a row with few cells is data all the same: whether it
// has its place for every column, and a category or a class that other rows have too.
func (s shape) isSparse(r Row) bool {
	for c := 0; c < s.width && len(r.Cells) >= s.width; c++ {
		if n := s.counts[c][strings.ToLower(r.Cells[c])]; n > 2 || n == 2 && c > 0 { // a title may stand twice
			return true
		}
	}
	return false
}

// unit matches text in brackets, a quotient or a power, a usual symbol with its prefix, or a unit in words.
var unit = regexp.MustCompile(`^([(\[].*[)\]]|[%‰°$€£].{0,3}|\S{1,8}(/\S{1,8}|\^?[-⁻]?[²³¹]|\^-?\d)|` +
	`[kMGcdmµμunp]?(m[23]?|g|s|N|Nm|Pa|J|W|Wh|V|A|K|Hz|[lL]|mol|bar|Ω|eV|B)|` +
	`(?i:h|hrs?|min|sec|d|yrs?|t|lbs?|oz|in|ft|mi|mph|rpm|bpm|psi|ppm|ppb|db|mmhg|kcal|deg ?[cf]?|rad|usd|eur|gbp|` +
	`(year|month|week|day|hour|minute|second|met(er|re)|gram|kilogram|degree|count|unit|point|dollar|lit(er|re))s?|` +
	`percent|celsius|kelvin|inches|none|unitless))$`)

// quantity matches a number with a unit, such as 60 kN.
var quantity = regexp.MustCompile(`^[+−-]?[\d.,]*\d([eE][+-]?\d+)? ?[^\d\s_]\S{0,11}$`)

// isUnits reports whether most of what a row has above the numbers is units.
func (s shape) isUnits(r Row) bool {
	votes := 0
	for c, cell := range r.Cells[:min(len(r.Cells), s.width)] {
		switch {
		case !s.numeric[c] || cell == "" || IsBlank(cell):
		case looksNumeric(cell):
			votes -= 2
		case unit.MatchString(cell):
			votes++
		default:
			votes--
		}
	}
	return votes > 0
}

// hasNames reports whether rows[0] names the columns of the other rows.
func (s shape) hasNames(rows []Row) bool {
	var words, numbers, known, novel, foreign, blanks int
	var values []float64
	for c, cell := range rows[0].Cells[:min(len(rows[0].Cells), s.width)] {
		switch {
		case IsMissing(cell):
		case s.numeric[c] && IsBlank(cell):
			blanks++
		case looksNumeric(cell):
			v, _ := parse(cell, '.')
			numbers, values = numbers+1, append(values, v)
		case s.list && quantity.MatchString(cell):
			numbers++
		case s.numeric[c]:
			words++
		case slices.ContainsFunc(rows[1:min(len(rows), 5000)], func(r Row) bool {
			return c < len(r.Cells) && strings.EqualFold(r.Cells[c], cell)
		}):
			known++
		default:
			novel++
			if 4*len(s.counts[c]) <= s.counted {
				foreign++ // among categories that repeat
			}
		}
	}
	// Names may be numbers in order: years, wavelengths, or pandas' 0, 1, 2.
	rising := len(values) >= 3 && slices.IsSorted(values) && len(slices.Compact(slices.Clone(values))) == len(values)
	counting := rising && values[0]*(values[0]-1) == 0 && values[len(values)-1]-values[0] == float64(len(values)-1)
	if known > 0 {
		return words+foreign > max(numbers, known) && (words > 0 || numbers == 0) || words > 0 && numbers == 0
	}
	words += blanks // with no value that other rows have, dashes are a row of units
	return words > numbers || (words+novel > 0 && (rising || words+novel > numbers)) || (counting && len(values) >= 4)
}

// sklearnClasses returns the class names in a first line such as
// "569,30,malignant,benign": rows, features and names, as scikit-learn writes it.
func (s shape) sklearnClasses(r Row) []string {
	if _, err := strconv.Atoi(r.Cells[0]); err != nil || r.used() < 4 || r.Cells[1] != strconv.Itoa(s.width-1) {
		return nil
	}
	if names := r.Cells[2:r.used()]; !slices.ContainsFunc(names, looksNumeric) && !slices.Contains(s.numeric, false) {
		return names
	}
	return nil
}

// frame finds the header and the rows of data among all rows.
func (s *Sheet) frame(rows []Row) error {
	form := shapeOf(rows)
	form.list = s.list
	last := rows[len(rows)-1].Line
	if form.width < 2 && !s.list {
		return At(rows[0].Line,
			"there is only one column; separate the features and the label by commas, semicolons, tabs or spaces")
	}
	var header Row
	var skipped []int
top:
	for ; len(rows) > 0; rows = rows[1:] {
		r := rows[0]
		if r.Cells[0] == "#" && r.used() == form.width+1 { // NumPy's header, with spaces
			r.Cells = r.Cells[1:]
		}
		switch names := form.sklearnClasses(r); {
		case names != nil:
			s.Classes = names
			s.note("took the class names from line %d", r.Line)
		case header.Line > 0 && form.isUnits(r) && fit(header, form) > 1 && !form.isUnits(header):
			s.note("took line %d for units: %s", r.Line, Clip(Printable(strings.Join(r.Cells, " "))))
		case form.isProse(r):
			skipped = append(skipped, r.Line)
		case (header.Line > 0 && !slices.Contains(form.numeric, true)) || !form.hasNames(rows):
			break top
		case fit(r, form) >= fit(header, form):
			header, skipped = r, append(skipped, header.Line)
		default:
			skipped = append(skipped, r.Line)
		}
	}
	end := len(rows)
	for end > 0 && form.isProse(rows[end-1]) {
		end--
	}
	for i, r := range rows {
		comment := strings.HasPrefix(r.Cells[0], "#") && form.isProse(r)
		if i >= end || comment || slices.Equal(r.Cells, header.Cells) {
			skipped = append(skipped, r.Line)
		} else {
			s.Rows = append(s.Rows, r)
		}
	}
	skipped = slices.DeleteFunc(skipped, func(line int) bool { return line == 0 })
	if len(skipped) > 0 {
		slices.Sort(skipped)
		s.noteLoss(fmt.Sprintf("%s: a title, a remark or a second header", Lines(skipped)))
	}
	if err := s.checkRows(last); err != nil {
		return err
	}
	return s.align(header, form.width)
}

// fit scores a row as a header by its distinct names, so that a title or a row of units loses.
func fit(r Row, form shape) int {
	if r.Line == 0 || r.used() < form.width-1 {
		return min(r.Line, 1) - 2
	}
	return min(len(slices.Compact(slices.Sorted(slices.Values(r.Cells[:r.used()])))), form.width)
}

// align names the columns and gives every row that many cells.
func (s *Sheet) align(header Row, filled int) error {
	names := header.Cells[:header.used()]
	written := commonest(s.Rows, func(r Row) int { return len(r.Cells) })
	switch {
	case header.Line == 0:
	case len(names) == filled-1 && len(header.Cells) < written && s.distinct(0):
		names = append([]string{""}, names...) // R gives its row names no header
	case len(header.Cells) < filled || len(names) > written:
		return At(header.Line, "the header has %d names, but the rows have %d cells; make them agree",
			len(names), filled)
	}
	width := max(filled, len(names))
	s.Names = make([]string, width)
	s.HasHeader = header.Line > 0
	for c, name := range names {
		s.Names[c] = Printable(strings.TrimPrefix(name, "# "))
	}
	rows := s.Rows
	s.Rows = rows[:0]
	for _, r := range rows {
		if r.used() > width || len(r.Cells) < filled {
			s.fault(At(r.Line, "the row has %d cells, but the others have %d; mend or remove it", r.used(), width))
			continue
		}
		s.Rows = append(s.Rows, Row{r.Line, append(r.Cells, make([]string, max(width-len(r.Cells), 0))...)[:width]})
	}
	return s.checkRows(header.Line)
}

func (s *Sheet) distinct(column int) bool {
	seen := map[string]bool{}
	for _, r := range s.Rows {
		seen[r.Cells[column]] = true
	}
	return len(seen) == len(s.Rows)
}
