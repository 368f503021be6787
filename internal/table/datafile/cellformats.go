package datafile

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// formats knows which styles of a workbook show a date.
type formats struct {
	book     *excelize.File
	from1904 bool
	dates    map[int]bool
}

func newFormats(book *excelize.File) *formats {
	properties, _ := book.GetWorkbookProps() // without them, dates count from 1900
	return &formats{book: book, from1904: properties.Date1904 != nil && *properties.Date1904, dates: map[int]bool{}}
}

// show writes a date or a truth value as text, as a CSV file has it. A workbook stores both as numbers.
func (f *formats) show(c cellXML, text string) string {
	if c.kind != "" && c.kind != "n" && c.kind != "b" || c.kind != "b" && !f.isDate(c.style) {
		return text
	}
	value, ok := parsePlain(text, '.')
	if !ok {
		return text
	}
	if c.kind == "b" {
		return strings.ToUpper(strconv.FormatBool(value != 0))
	}
	date, err := excelize.ExcelDateToTime(value, f.from1904)
	if err != nil { // a negative number is no date
		return text
	}
	return date.Format(time.DateTime)
}

func (f *formats) isDate(index int) bool {
	if known, seen := f.dates[index]; seen {
		return known
	}
	style, err := f.book.GetStyle(index)
	switch {
	case err != nil: // a workbook needs no styles
		f.dates[index] = false
	case style.CustomNumFmt != nil:
		f.dates[index] = isDateCode(*style.CustomNumFmt)
	default:
		id := style.NumFmt // these are the built-in dates of ECMA-376, Part 1, 18.8.30
		f.dates[index] = id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58
	}
	return f.dates[index]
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
func fillMerged(rows []Row, merges []string) error {
	width, filled := 0, 0
	for _, r := range rows {
		width = max(width, len(r.Cells))
	}
	for _, merge := range merges {
		from, to, _ := strings.Cut(merge, ":")
		left, top, fromErr := excelize.CellNameToCoordinates(from)
		right, bottom, toErr := excelize.CellNameToCoordinates(to)
		first, found := findLine(rows, top)
		if fromErr != nil || toErr != nil || !found || left > len(rows[first].Cells) {
			continue
		}
		if right > left && rows[first].filled() == 1 { // a title or a remark
			continue
		}
		right = min(right, width)
		value := rows[first].Cells[left-1]
		for i := first; i < len(rows) && rows[i].Line <= bottom; i++ {
			rows[i].Cells = append(rows[i].Cells, make([]string, max(right-len(rows[i].Cells), 0))...)
			for c := left - 1; c < right; c++ {
				rows[i].Cells[c] = value
			}
			filled += max(right-left+1, 1)
		}
		if filled > MaxCells {
			return damagedSheet(top, errors.New("its merged cells overlap"))
		}
	}
	return nil
}
