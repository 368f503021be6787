package datafile

import (
	"slices"
	"strings"
)

// Row is a record of the file.
type Row struct {
	Line  int
	Cells []string // trimmed and unquoted
}

// used is the number of cells up to the last that is not empty.
func (r Row) used() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

func (r Row) filled() int {
	n := 0
	for _, cell := range r.Cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// scanner cuts text into rows. Unlike encoding/csv it allows spaces around
// quotes and runs of spaces as one separator, and it never lets a stray quote
// swallow lines in silence.
type scanner struct {
	text  string
	stops string // what ends a cell
	pad   string // what may stand before one
	line  int
}

func newScanner(text string, separator byte) *scanner {
	s := &scanner{text: text, stops: string(separator) + "\n", pad: " \t", line: 1}
	switch separator {
	case ' ':
		s.stops = " \t\n"
	case '\t':
		s.pad = " "
	}
	return s
}

// row returns the next row, which may be blank.
func (s *scanner) row(capacity int) (Row, error) {
	r := Row{Line: s.line, Cells: make([]string, 0, capacity)}
	for len(r.Cells) <= MaxColumns {
		cell, err := s.cell()
		if err != nil {
			return r, err
		}
		r.Cells = append(r.Cells, cell)
		if s.text == "" {
			return r, nil
		}
		stop := s.text[0]
		s.text = s.text[1:]
		if stop == '\n' {
			s.line++
			return r, nil
		}
	}
	return r, At(r.Line, "the line has more than the limit of %d columns; keep fewer features", MaxColumns)
}

func (s *scanner) cell() (string, error) {
	s.text = strings.TrimLeft(s.text, s.pad)
	quoted, opened := "", s.line
	if strings.HasPrefix(s.text, `"`) {
		end := 0
		for next := 1; end == 0; next += 2 {
			i := strings.IndexByte(s.text[next:], '"')
			if i < 0 {
				return "", At(opened, "a quote opens here and never closes; close or remove it")
			}
			next += i
			if !strings.HasPrefix(s.text[next:], `""`) {
				end = next
			}
		}
		quoted = strings.ReplaceAll(s.text[1:end], `""`, `"`)
		s.text = s.text[end+1:]
		s.line += strings.Count(quoted, "\n")
	}
	end := strings.IndexAny(s.text, s.stops)
	if end < 0 {
		end = len(s.text)
	}
	rest := s.text[:end]
	s.text = s.text[end:]
	if s.line > opened && strings.TrimSpace(rest) != "" {
		return "", At(opened, "a quote opens here and runs on to line %d; close or remove it", s.line)
	}
	cell := strings.TrimSpace(quoted + rest)
	if len(cell) >= 2 && cell[0] == '\'' && cell[len(cell)-1] == '\'' {
		cell = strings.TrimSpace(cell[1 : len(cell)-1])
	}
	return cell, nil
}

// split returns the rows that are not blank, up to a number.
func split(text string, separator byte, most int) ([]Row, error) {
	var rows []Row
	s := newScanner(text, separator)
	cells := 0
	width := 0
	for s.text != "" && len(rows) < most {
		if s.text[0] == '\n' {
			s.text, s.line = s.text[1:], s.line+1
			continue
		}
		r, err := s.row(width)
		if err != nil {
			return append(rows, r), err
		}
		width = len(r.Cells)
		if r.used() > 0 {
			rows = append(rows, r)
		}
		cells += width
		if cells > MaxCells {
			return rows, At(r.Line, "the table passes the limit of %d cells here; take a sample of its rows", MaxCells)
		}
	}
	return rows, nil
}

// commonest returns the most frequent measure of the rows; the larger in a tie.
func commonest(rows []Row, measure func(Row) int) int {
	counts, best := map[int]int{}, 0
	for _, r := range rows {
		m := measure(r)
		counts[m]++
		if counts[m] > counts[best] || (counts[m] == counts[best] && m > best) {
			best = m
		}
	}
	return best
}

// findSeparator returns the separator that cuts the first rows into the most
// numbers, or failing that the most cells, in rows of one length. In a table that need
// have no numbers, spaces are the last resort.
func findSeparator(text string, numbers bool) byte {
	const enoughRows = 500
	best := byte(',')
	bestScore := 0
	fitsHeader := false
	for _, separator := range []byte("\t;|,") {
		rows, _ := split(text, separator, enoughRows) // an error shows again in the full pass
		score := scoreSplit(rows)
		if score > bestScore {
			best, bestScore = separator, score
			fitsHeader = rows[0].used() == commonest(rows, Row.used) &&
				!slices.ContainsFunc(rows[0].Cells, looksNumeric)
		}
	}
	// Spaces also occur within cells, as in "61.2 kg", so they must be far ahead.
	rows, _ := split(text, ' ', enoughRows)
	if best != '\t' && !fitsHeader && (numbers || bestScore == 0) && scoreSplit(rows)/2 > bestScore {
		return ' '
	}
	return best
}

// scoreSplit counts the cells of the rows that have the commonest length, and their numbers above all.
func scoreSplit(rows []Row) int {
	const cellsPerNumber = 100
	width, score := commonest(rows, Row.used), 0
	if width < 2 { // the further columns may be mostly empty
		width = writtenWidth(rows)
	}
	for _, r := range rows {
		if width < 2 || r.used() != width {
			continue
		}
		for _, cell := range r.Cells {
			score++
			if looksNumeric(cell) {
				score += cellsPerNumber
			}
		}
	}
	return score
}
