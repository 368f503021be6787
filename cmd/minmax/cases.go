package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// The limits of -y-cases. A check faces every case.
const mostCases, mostCaseColumns = 100_000, 1000

// caseList is the file of -y-cases. The zero value is no list.
type caseList struct {
	names []string    // of the columns of numbers
	rows  [][]float64 // without repeats
	// origins is the number of each row among the file's rows of data, from 1, and labels its text.
	origins     []int
	labels      []string
	textColumns []string
	notes       []string
}

// readLimited reads a file of at most so many bytes.
func readLimited(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w; check the path", err)
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, fmt.Errorf("%w; name a file", err)
	}
	if int64(len(text)) > limit {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB; make it smaller", path, limit>>20)
	}
	return text, nil
}

func readCases(path string) (caseList, error) {
	raw, err := readLimited(path, datafile.MaxBytes)
	if err != nil {
		return caseList{}, fmt.Errorf("-y-cases: %w", err)
	}
	list, err := parseCases(raw)
	if _, several := errors.AsType[*datafile.SheetError](err); several {
		return list, fmt.Errorf("-y-cases: %s has cells on several sheets; save the one with the cases as a file "+
			"of its own", path)
	}
	if e, ok := errors.AsType[*datafile.Error](err); ok && e.Line > 0 {
		return list, fmt.Errorf("-y-cases: %s: line %d: %w", path, e.Line, err)
	}
	if err != nil {
		return list, fmt.Errorf("-y-cases: %s: %w", path, err)
	}
	return list, nil
}

func parseCases(raw []byte) (list caseList, err error) {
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
	list.notes = sheet.Notes
	var numbers, texts []int
	for c, name := range sheet.Names {
		switch {
		case name != "" && holdsNumbers(sheet, c):
			numbers = append(numbers, c)
			list.names = append(list.names, name)
		case slices.ContainsFunc(sheet.Rows, func(r datafile.Row) bool { return r.Cells[c] != "" }):
			texts = append(texts, c)
			list.textColumns = append(list.textColumns, name)
			list.notes = append(list.notes, sheet.Column(c)+" is text or has no name, so it only labels the cases")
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
		case plain || affixed && around.Prefix == "": // one with a unit is refused, not lost
			votes++
		case !datafile.IsMissing(cell) && !datafile.IsBlank(cell):
			votes--
		}
	}
	return votes > 0
}

func (l *caseList) addRows(sheet *datafile.Sheet, numbers, texts []int) error {
	seen := map[string]bool{}
	for i, r := range sheet.Rows {
		var row []float64
		for _, c := range numbers {
			v, ok := sheet.Number(r.Cells[c])
			if !ok {
				return datafile.At(r.Line, "%s has %q; give every case a plain number there",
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
		l.rows = append(l.rows, row)
		l.origins = append(l.origins, i+1)
		l.labels = append(l.labels, datafile.Clip(datafile.Printable(strings.Join(words, " "))))
	}
	return nil
}

// checksum is empty for no list.
func (l caseList) checksum() string {
	if l.rows == nil {
		return ""
	}
	return fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(nil, l.names, l.rows)))
}

// place returns the place in the list of the case with which y ends, or -1.
func (l caseList) place(y []float64) int {
	return slices.IndexFunc(l.rows, func(row []float64) bool {
		return len(y) >= len(row) && slices.Equal(row, y[len(y)-len(row):])
	})
}
