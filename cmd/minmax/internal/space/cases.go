package space

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// The limits of -y-cases. A check faces every case.
const mostCases, mostCaseColumns = 100_000, 1000

// Cases is the file of -y-cases. The zero value is no list.
type Cases struct {
	Names []string    // of the columns of numbers
	Rows  [][]float64 // without repeats
	// Origins is the number of each row among the file's rows of data, from 1, and Labels its text.
	Origins     []int
	Labels      []string
	TextColumns []string
	Notes       []string
}

// ReadCases reads a table in any format that -data takes.
func ReadCases(path string) (Cases, error) {
	raw, err := datafile.ReadLimited(path, datafile.MaxBytes)
	if err != nil {
		return Cases{}, fmt.Errorf("-y-cases: %w", err)
	}
	list, err := parseCases(raw)
	if _, several := errors.AsType[*datafile.SheetError](err); several {
		return list, fmt.Errorf("-y-cases: %s has cells on several sheets; save the one with the cases as a file "+
			"of its own", path)
	}
	if err != nil {
		return list, fmt.Errorf("-y-cases: %w", datafile.In(path, err))
	}
	return list, nil
}

func parseCases(raw []byte) (list Cases, err error) {
	sheet, err := datafile.ParseList(raw)
	switch {
	case err != nil:
		return list, err
	case len(sheet.Faults) > 0:
		return list, sheet.Faults[0]
	case !sheet.HasHeader:
		return list, errors.New("it has no header; put a name for each column on its first line")
	case len(sheet.Rows) > mostCases || len(sheet.Names) > mostCaseColumns:
		return list, fmt.Errorf("it passes the limit of %d cases or %d columns; keep those that matter",
			mostCases, mostCaseColumns)
	}
	list.Notes = sheet.Notes
	var numbers, texts []int
	for c, name := range sheet.Names {
		switch {
		case name != "" && holdsNumbers(sheet, c):
			numbers = append(numbers, c)
			list.Names = append(list.Names, name)
		case slices.ContainsFunc(sheet.Rows, func(r datafile.Row) bool { return r.Cells[c] != "" }):
			texts = append(texts, c)
			list.TextColumns = append(list.TextColumns, name)
			list.Notes = append(list.Notes, sheet.Column(c)+" is text or has no name, so it only labels the cases")
		}
	}
	if len(numbers) == 0 {
		return list, errors.New("it has no named column of numbers; give each case as numbers, " +
			"with the units in the header")
	}
	err = list.addRows(sheet, numbers, texts)
	return list, err
}

func holdsNumbers(sheet *datafile.Sheet, c int) bool {
	votes := 0
	for _, r := range sheet.Rows {
		cell := r.Cells[c]
		_, plain := sheet.Number(cell)
		around, _, _, affixed := sheet.Affixed(cell)
		switch {
		case plain || affixed && isQuantity(around):
			votes++
		case !datafile.IsMissing(cell) && !datafile.IsBlank(cell):
			votes--
		}
	}
	return votes > 0
}

// isQuantity tells 10 kN and USD 5 from a label such as storm 2.
func isQuantity(around datafile.Affixes) bool {
	spaced := strings.HasSuffix(around.Prefix, " ")
	return !strings.ContainsFunc(around.Prefix, unicode.IsLetter) && !strings.Contains(around.Prefix, "#") ||
		spaced && around.Trimmed().IsCurrency()
}

// unitOf returns the text around the first number of a column that has any, or nil.
func unitOf(sheet *datafile.Sheet, c int) *datafile.Affixes {
	for _, r := range sheet.Rows {
		_, plain := sheet.Number(r.Cells[c])
		if around, _, _, ok := sheet.Affixed(r.Cells[c]); ok && !plain && !around.HoldsNumber() {
			return new(around.Trimmed())
		}
	}
	return nil
}

func (l *Cases) addRows(sheet *datafile.Sheet, numbers, texts []int) error {
	units := map[int]*datafile.Affixes{}
	for _, c := range numbers {
		units[c] = unitOf(sheet, c)
		if units[c] != nil {
			l.Notes = append(l.Notes, fmt.Sprintf("read %s as numbers, without the text %q", sheet.Column(c), units[c]))
		}
	}
	seen := map[string]bool{}
	for i, r := range sheet.Rows {
		var row []float64
		for _, c := range numbers {
			v, ok := sheet.NumberWith(r.Cells[c], units[c])
			if !ok {
				return datafile.At(r.Line, "%s has %q; give every case a number there, in one unit",
					sheet.Column(c), datafile.Clip(r.Cells[c]))
			}
			row = append(row, v)
		}
		if seen[fmt.Sprint(row)] {
			continue
		}
		seen[fmt.Sprint(row)] = true
		var words []string
		for _, c := range texts {
			words = append(words, r.Cells[c])
		}
		l.Rows = append(l.Rows, row)
		l.Origins = append(l.Origins, i+1)
		l.Labels = append(l.Labels, datafile.Clip(datafile.Printable(strings.Join(words, " "))))
	}
	return nil
}

// Checksum is empty for no list.
func (l Cases) Checksum() string {
	if l.Rows == nil {
		return ""
	}
	return fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(nil, l.Names, l.Rows)))
}

// Place returns the place in the list of the case with which y ends, or -1.
func (l Cases) Place(y []float64) int {
	return slices.IndexFunc(l.Rows, func(row []float64) bool {
		return len(y) >= len(row) && slices.Equal(row, y[len(y)-len(row):])
	})
}
