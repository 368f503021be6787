package datafile

import "github.com/xuri/excelize/v2"

// formulas is what a sheet stores for its formulas. A program that writes a workbook may store 0
// for each, and leave it to the spreadsheet to compute them on loading.
type formulas struct {
	zeros     []cellXML // the first few
	anyNumber bool      // whether some formula has another value
}

func (f *formulas) add(c cellXML) {
	const mostComputed = 50
	switch v, ok := parsePlain(c.value, '.'); {
	case !ok || v != 0:
		f.anyNumber = true
	case len(f.zeros) < mostComputed:
		f.zeros = append(f.zeros, c)
	}
}

// check refuses a zero that its formula does not give. It trusts a sheet that has other values and asks for nothing.
func (f *formulas) check(book *excelize.File, sheet string) error {
	properties, _ := book.GetCalcProps() // without them, nothing is asked for
	asked := properties.FullCalcOnLoad != nil && *properties.FullCalcOnLoad
	if f.anyNumber && !asked {
		return nil
	}
	for _, c := range f.zeros {
		place, _ := excelize.CoordinatesToCellName(c.column, c.line) // it has been read from such a name, or counted
		computed, err := book.CalcCellValue(sheet, place, excelize.Options{RawCellValue: true})
		v, isNumber := parsePlain(computed, '.')
		zero := isNumber && v == 0 || computed == "FALSE"
		if err == nil && !zero || err != nil && asked {
			return At(c.line,
				"the cell %s is a formula that was never computed, and is stored as 0; open the workbook "+
					"in a spreadsheet, recalculate it and save it", place)
		}
	}
	return nil
}
