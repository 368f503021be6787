package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// SheetError is the error for a workbook in which the sheet to read is not clear.
type SheetError struct {
	Asked string
	// Filled is the sheets that have cells.
	Filled []string
}

func (e *SheetError) Error() string {
	var quoted []string
	for _, name := range e.Filled {
		quoted = append(quoted, strconv.Quote(Printable(name)))
	}
	if e.Asked != "" {
		return fmt.Sprintf("-sheet: there is no sheet %q; use %s", e.Asked, List(quoted))
	}
	return fmt.Sprintf("the table could be on the sheets %s; name one with -sheet", List(quoted))
}

// readWorkbook reads a sheet of an .xlsx file. A line is a row's number there.
func (s *Sheet) readWorkbook(raw []byte, asked string) (err error) {
	damaged := func(cause string) error {
		return At(0, "this is a zip archive, or a spreadsheet that cannot be read as .xlsx (%s); unpack it, "+
			"or save the sheet as .xlsx or CSV", cause)
	}
	defer func() {
		if cause := recover(); cause != nil { // the library's, on a damaged file
			err = damaged(fmt.Sprint(cause))
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(raw),
		excelize.Options{UnzipSizeLimit: MaxBytes, UnzipXMLSizeLimit: MaxBytes})
	if err != nil {
		return damaged(err.Error())
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	name, err := chooseSheet(book, asked)
	if err != nil {
		return err
	}
	rows, err := cellsOf(book, name, MaxRows+spareRows)
	if err != nil {
		return err
	}
	left := square(rows)
	if err := completeCells(book, name, rows); err != nil {
		return err
	}
	for i := range rows {
		rows[i].Cells = rows[i].Cells[left:]
	}
	s.note("read the sheet %q", Printable(name))
	return s.readRows(rows, ',')
}

func chooseSheet(book *excelize.File, asked string) (string, error) {
	names := book.GetSheetList()
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, asked) }); i >= 0 {
		return names[i], nil
	}
	if n, err := strconv.Atoi(asked); err == nil && n >= 1 && n <= len(names) {
		return names[n-1], nil
	}
	filled := slices.DeleteFunc(names, func(name string) bool {
		rows, _ := cellsOf(book, name, 1) // a sheet that holds a chart has no cells
		return len(rows) == 0
	})
	switch {
	case len(filled) == 0:
		return "", At(0,
			"this is a zip archive, or a spreadsheet with no cells; unpack it, or save the sheet as .xlsx or CSV")
	case len(filled) > 1 || asked != "":
		return "", &SheetError{asked, filled}
	}
	return filled[0], nil
}

// cellsOf returns the rows that are not blank, up to a number, with all their digits.
func cellsOf(book *excelize.File, name string, most int) (rows []Row, err error) {
	reader, err := book.Rows(name)
	if err != nil {
		return nil, At(0, "the sheet cannot be read (%v); save it as CSV", err)
	}
	defer func() { err = errors.Join(err, reader.Close()) }()
	for line, width := 1, 0; len(rows) < most && reader.Next(); line++ {
		cells, err := reader.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, At(line, "the row cannot be read (%v); save the sheet as CSV", err)
		}
		for c, cell := range cells {
			cells[c] = strings.TrimSpace(cell)
		}
		if r := (Row{line, cells}); r.used() > 0 {
			rows = append(rows, r)
			width = max(width, len(cells))
			if err := checkSize(line, min(len(rows), MaxRows), width); err != nil {
				return nil, err
			}
		}
	}
	return rows, reader.Error()
}

// square gives all rows one width. It returns the number of empty columns on the left.
func square(rows []Row) int {
	left, width := MaxColumns, 0
	for _, r := range rows {
		left = min(left, slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" }))
		width = max(width, len(r.Cells))
	}
	for i, r := range rows {
		rows[i].Cells = append(rows[i].Cells, make([]string, width-len(r.Cells))...)
	}
	return left
}
