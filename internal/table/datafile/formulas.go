package datafile

import "github.com/xuri/excelize/v2"

// mostComputed is the number of formulas that are computed to check a sheet. One program has written them all.
const mostComputed = 50

// checkFormula refuses a formula whose value the file does not store. A program that writes a workbook
// may store nothing or 0, and leave it to the spreadsheet to compute the values on loading.
func (w *worksheet) checkFormula(line int, place, stored string) error {
	if stored != "" && (stored != "0" || w.computed == mostComputed) {
		return nil
	}
	if formula, _ := w.book.GetCellFormula(w.name, place); formula == "" { // the sheet has been parsed
		return nil
	}
	w.computed = min(w.computed+1, mostComputed)
	value, err := w.book.CalcCellValue(w.name, place, excelize.Options{RawCellValue: true})
	kind, _ := w.book.GetCellType(w.name, place)
	properties, _ := w.book.GetCalcProps() // without them, nothing is asked for
	asked := properties.FullCalcOnLoad != nil && *properties.FullCalcOnLoad
	agrees := value == stored || stored == "0" && value == "FALSE"
	trusted := stored == "0" && !asked || stored == "" && kind == excelize.CellTypeFormula
	if err == nil && agrees || err != nil && trusted {
		return nil
	}
	return At(line, "the cell %s is a formula that was never computed; open the workbook in a spreadsheet, "+
		"recalculate it and save it", place)
}
