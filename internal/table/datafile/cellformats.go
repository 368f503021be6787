package datafile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// worksheet is one sheet of a workbook.
type worksheet struct {
	book     *excelize.File
	name     string
	from1904 bool
	// dates knows which styles show a date, and computed counts the formulas that have been checked.
	dates    map[int]bool
	computed int
}

func damagedSheet(line int, cause error) error {
	return At(line, "the sheet is damaged (%v), so rows or cells may be lost; get a sound copy, "+
		"or repair it in a spreadsheet and save it again", cause)
}

// completeCells refuses a damaged sheet, writes dates and truth values as text, and fills in merged cells.
// The rows all have one width.
func completeCells(book *excelize.File, name string, rows []Row) error {
	merges, err := book.GetMergeCells(name, true) // unlike the reader of rows, it notices a sheet that is cut short
	if err != nil {
		return damagedSheet(0, err)
	}
	properties, _ := book.GetWorkbookProps() // without them, dates count from 1900
	w := &worksheet{book: book, name: name, dates: map[int]bool{}}
	w.from1904 = properties.Date1904 != nil && *properties.Date1904
	for _, r := range rows {
		for c, stored := range r.Cells {
			place, _ := excelize.CoordinatesToCellName(c+1, r.Line) // both count from 1
			r.Cells[c], err = w.show(place, stored)
			if err != nil {
				return damagedSheet(r.Line, err)
			}
			if err := w.checkFormula(r.Line, place, stored); err != nil {
				return err
			}
		}
	}
	fillMerged(rows, merges)
	return nil
}

// show writes a date or a truth value as text, as a CSV file has it. A workbook stores both as numbers.
func (w *worksheet) show(place, stored string) (string, error) {
	if stored == "" { // the reader of rows also skips a cell that it cannot read
		_, err := w.book.GetCellValue(w.name, place)
		return "", err
	}
	value, isNumber := parsePlain(stored, '.')
	style, err := w.book.GetCellStyle(w.name, place)
	if err != nil || !isNumber || !w.isDate(style) && value != 0 && value != 1 {
		return stored, err
	}
	kind, err := w.book.GetCellType(w.name, place)
	date, notDate := excelize.ExcelDateToTime(value, w.from1904)
	switch {
	case kind == excelize.CellTypeBool:
		return strings.ToUpper(strconv.FormatBool(value != 0)), nil
	case (kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber) && w.isDate(style) && notDate == nil:
		return date.Format(time.DateTime), nil
	}
	return stored, err
}

func (w *worksheet) isDate(index int) bool {
	if known, seen := w.dates[index]; seen {
		return known
	}
	style, err := w.book.GetStyle(index)
	switch {
	case err != nil: // a workbook needs no styles
		w.dates[index] = false
	case style.CustomNumFmt != nil:
		w.dates[index] = isDateCode(*style.CustomNumFmt)
	default:
		id := style.NumFmt // these are the built-in dates of ECMA-376, Part 1, 18.8.30
		w.dates[index] = id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58
	}
	return w.dates[index]
}

// literal matches what a format's code shows as it is: quoted or escaped text, padding,
// and colours or locales in brackets.
var literal = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|am/pm`)

var decimalsOfSeconds = regexp.MustCompile(`s[.,]0+`)

// isDateCode reports whether a format shows a day, a month or a year. A time alone stays a number.
func isDateCode(code string) bool {
	code = decimalsOfSeconds.ReplaceAllString(strings.ToLower(code), "s")
	elapsed := strings.Contains(code, "[h") || strings.Contains(code, "[m]") || strings.Contains(code, "[mm]")
	code, _, _ = strings.Cut(literal.ReplaceAllString(code, ""), ";")
	if elapsed || strings.ContainsAny(code, "0#?") || strings.Contains(code, "general") {
		return false
	}
	return strings.ContainsAny(code, "dy") || strings.Contains(code, "m") && !strings.ContainsAny(code, "hs")
}

// fillMerged gives the value of each merged cell to all that it covers.
func fillMerged(rows []Row, merges []excelize.MergeCell) {
	for _, merge := range merges {
		left, top, fromErr := excelize.CellNameToCoordinates(merge.GetStartAxis())
		right, bottom, toErr := excelize.CellNameToCoordinates(merge.GetEndAxis())
		first, found := slices.BinarySearchFunc(rows, top, func(r Row, line int) int { return r.Line - line })
		if fromErr != nil || toErr != nil || !found || left > len(rows[first].Cells) {
			continue
		}
		if right > left && rows[first].filled() == 1 { // a title or a remark
			continue
		}
		value := rows[first].Cells[left-1]
		for i := first; i < len(rows) && rows[i].Line <= bottom; i++ {
			for c := left - 1; c < min(right, len(rows[i].Cells)); c++ {
				rows[i].Cells[c] = value
			}
		}
	}
}
