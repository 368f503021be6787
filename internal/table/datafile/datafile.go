// Package datafile turns a user's file into a header and rows of cells. It reads
// delimited text as people really save it, LIBSVM, ARFF, KEEL and .xlsx, packed
// or not. What the cells mean is left to package data.
package datafile

import (
	"errors"
	"fmt"
	"iter"
	"strings"
)

// The limits of a table.
const (
	MaxBytes   = 256 << 20
	MaxRows    = 1_000_000
	MaxColumns = 20_000
	MaxCells   = 32_000_000
)

// Sheet is a rectangle of cells.
type Sheet struct {
	Names     []string // empty where a column has none
	HasHeader bool
	Rows      []Row
	// Classes names the classes 0, 1 and so on of the last column, if the file does.
	Classes []string
	// Kinds and Label are what the file itself declares: the kind of each column,
	// and the column of the class, counting from 1. Otherwise they are nil and zero.
	Kinds []Kind
	Label int
	// Weights has that of each row, unless the file gives none but 1.
	Weights []float64
	// Notes says what was guessed or left out.
	Notes []string
	// LeftOut names the rows that were left out, as those notes do.
	LeftOut []string
	// Faults is the lines that could not be read. The sheet holds the others, so
	// that all problems can be told at once.
	Faults []error

	mark byte // the decimal mark
	list bool // whether one column is enough
	// categories is set if all columns may be categories.
	categories *Extent
}

// Kind is what a file says that a column holds.
type Kind int

// The kinds.
const (
	Unknown Kind = iota
	Numeric
	Feature // numeric, and never an id
	Nominal // every cell is a category as written, and only an empty one is missing
	Unused  // neither an input nor the output
)

// Error is a fault in a file. Line is zero if it lies in no one line.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return e.Message }

// At returns an Error, with its message formatted as by fmt.Sprintf.
func At(line int, format string, args ...any) error {
	return &Error{line, fmt.Sprintf(format, args...)}
}

// ErrTooLarge is the error for a file of more than MaxBytes.
var ErrTooLarge = At(0, "the file is larger than the limit of %d MiB; take a sample of its rows", MaxBytes>>20)

// Parse reads a whole table, whose format it tells by the content. sheet names
// one in a workbook, and may be empty.
func Parse(raw []byte, sheet string) (*Sheet, error) { return new(Sheet).parse(raw, sheet) }

// ParseList is Parse for a table that needs no label, and so may have only one column.
func ParseList(raw []byte) (*Sheet, error) { return (&Sheet{list: true}).parse(raw, "") }

func (s *Sheet) parse(raw []byte, sheet string) (*Sheet, error) {
	if len(raw) > MaxBytes {
		return nil, ErrTooLarge
	}
	raw, kind, err := unpack(raw)
	if err != nil {
		return nil, err
	}
	s.mark = '.'
	if kind.Is("application/zip") || kind.Parent() != nil && kind.Parent().Is("application/zip") {
		return s, s.readWorkbook(raw, sheet)
	}
	if sheet != "" {
		return nil, At(0, "this is no .xlsx workbook; leave out -sheet")
	}
	text, err := decode(raw, kind)
	if err != nil {
		return nil, err
	}
	switch {
	case isARFF(text):
		err = s.readARFF(text)
	case isLIBSVM(text):
		err = s.readLIBSVM(text)
	default:
		err = s.readDelimited(text)
	}
	return s, err
}

// spareRows allows for titles, beyond MaxRows.
const spareRows = 1000

func (s *Sheet) readDelimited(text string) error {
	separator := findSeparator(text, s.categories == nil)
	if first, _, _ := strings.Cut(text, "\n"); len(first) == 5 && strings.HasPrefix(first, "sep=") { // Excel's hint
		separator, text = first[4], text[5:]
	}
	rows, err := split(text, separator, MaxRows+spareRows)
	if err != nil {
		return err
	}
	return s.readRows(rows, separator)
}

// readRows finds the table among the rows of a text file or a spreadsheet.
func (s *Sheet) readRows(rows []Row, separator byte) (err error) {
	if len(rows) == 0 {
		return At(1, "the file is empty; give a table with a row for each example")
	}
	frame := s.frame
	if s.categories != nil {
		frame = s.frameCategories
	}
	if len(rows) < MaxRows+spareRows {
		err = frame(rows)
	}
	switch {
	case len(rows) >= MaxRows+spareRows || len(s.Rows) > MaxRows:
		return At(rows[MaxRows].Line, "the table has more than the limit of %d rows; take a sample", MaxRows)
	case err != nil:
		return err
	}
	err = s.findMark(separator)
	if s.categories != nil { // they stay text, whatever the decimal mark
		return nil
	}
	if err == nil {
		s.dropTotals()
	}
	return err
}

// checkSize refuses a table before its cells are made.
func checkSize(line, rows, columns int) error {
	switch {
	case columns > MaxColumns:
		return At(line, "the table has more than the limit of %d columns; keep fewer features", MaxColumns)
	case rows > MaxRows:
		return At(line, "the table has more than the limit of %d rows; take a sample", MaxRows)
	case rows*columns > MaxCells:
		return At(line, "the table passes the limit of %d cells here, zeros included; take a sample of its rows",
			MaxCells)
	}
	return nil
}

// fault records a line that cannot be read. Only the first few are worth telling.
func (s *Sheet) fault(err error) {
	const most = 5
	if e, ok := errors.AsType[*Error](err); ok && len(s.Faults) == most {
		err = At(e.Line, "this line and perhaps others cannot be read either; mend those above first")
	}
	if len(s.Faults) <= most {
		s.Faults = append(s.Faults, err)
	}
}

// checkRows refuses a table without rows, by its first fault if it has one.
func (s *Sheet) checkRows(line int) error {
	switch {
	case len(s.Rows) > 0:
		return nil
	case len(s.Faults) > 0:
		return s.Faults[0]
	}
	return At(line, "there are no rows of data; give a table with a row for each example")
}

// numbered returns the lines of a text that are not blank, trimmed and counted from 1.
func numbered(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			line = strings.TrimSpace(line)
			if line != "" && !yield(number, line) {
				return
			}
		}
	}
}

func (s *Sheet) note(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

func (s *Sheet) noteLoss(what string) {
	s.note("left out %s", what)
	s.LeftOut = append(s.LeftOut, what)
}

// Column describes a column for a message, counting from 1.
func (s *Sheet) Column(c int) string {
	if s.Names[c] == "" {
		return fmt.Sprintf("column %d", c+1)
	}
	return fmt.Sprintf("column %d (%s)", c+1, Clip(s.Names[c]))
}
